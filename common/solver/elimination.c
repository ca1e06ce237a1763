#include "common/solver/elimination.h"

#include "common/solver/tolerances.h"

#include <suitesparse/klu.h>

/* KLU holds the transpose of D, as it reads a matrix by columns and the program stores rows. */
struct Elimination {
    int size;
    Row *rows;
    Var *vars;
    int *places; /* for each variable of the model: its place in `vars`, or -1 */
    int var_count;
    double *vector;
    klu_common settings;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
};

static int place_of(const Elimination *self, Var var)
{
    return var < self->var_count ? self->places[var] : -1;
}

static bool factorise(Elimination *self, const Lp *lp)
{
    g_autofree int *starts = g_new0(int, (gsize)self->size + 1);
    g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) elements = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < self->size; i++) {
        Terms terms = lp_row_terms(lp, self->rows[i]);
        for (int k = 0; k < terms.count; k++) {
            int place = place_of(self, terms.items[k].var);
            if (place < 0)
                continue;
            g_array_append_val(indices, place);
            g_array_append_vals(elements, &terms.items[k].coefficient, 1);
        }
        starts[i + 1] = (int)indices->len;
    }
    klu_defaults(&self->settings);
    self->settings.tol = 0.1;
    self->symbolic = klu_analyze(self->size, starts, (int *)(void *)indices->data, &self->settings);
    if (self->symbolic)
        self->numeric =
            klu_factor(starts, (int *)(void *)indices->data, (double *)(void *)elements->data,
                       self->symbolic, &self->settings);
    return self->numeric && klu_rcond(self->symbolic, self->numeric, &self->settings) &&
           self->settings.rcond > SINGULAR_PIVOT_RATIO;
}

Elimination *elimination_new(const Lp *lp)
{
    Elimination *self = g_new0(Elimination, 1);
    self->var_count = lp_var_count(lp);
    self->places = g_new(int, (gsize)self->var_count + 1);
    for (Var var = 0; var < self->var_count; var++)
        self->places[var] = lp_column_at(lp, var)->kind == VAR_DEPENDENT ? self->size++ : -1;
    self->vars = g_new(Var, (gsize)self->size + 1);
    self->rows = g_new(Row, (gsize)self->size + 1);
    self->vector = g_new(double, (gsize)self->size + 1);
    for (Var var = 0; var < self->var_count; var++)
        if (self->places[var] >= 0)
            self->vars[self->places[var]] = var;
    int equations = 0;
    for (Row row = 0; row < lp_row_count(lp) && equations <= self->size; row++)
        if (lp_row_at(lp, row)->kind == ROW_DEFINING)
            self->rows[equations++] = row;
    if (self->size == 0 || equations != self->size || !factorise(self, lp))
        g_clear_pointer(&self, elimination_destroy);
    return self;
}

void elimination_destroy(Elimination *self)
{
    if (!self)
        return;
    if (self->numeric)
        klu_free_numeric(&self->numeric, &self->settings);
    if (self->symbolic)
        klu_free_symbolic(&self->symbolic, &self->settings);
    g_free(self->places);
    g_free(self->vars);
    g_free(self->rows);
    g_free(self->vector);
    g_free(self);
}

/* Turns `vector` from coefficients of the dependent variables into multiples of the rows. */
static void solve_transposed(Elimination *self)
{
    klu_solve(self->symbolic, self->numeric, self->size, 1, self->vector, &self->settings);
}

static void add_other_terms(const Elimination *self, Terms terms, double multiple, GArray *result)
{
    for (int i = 0; i < terms.count; i++)
        if (place_of(self, terms.items[i].var) < 0)
            terms_append(result, terms.items[i].var, multiple * terms.items[i].coefficient);
}

double elimination_substitute(Elimination *self, const Lp *lp, Terms terms, GArray *result)
{
    memset(self->vector, 0, sizeof(double) * (size_t)self->size);
    double largest = 0;
    for (int i = 0; i < terms.count; i++) {
        int place = place_of(self, terms.items[i].var);
        if (place >= 0) {
            self->vector[place] = terms.items[i].coefficient;
            largest = MAX(largest, fabs(terms.items[i].coefficient));
        }
    }
    add_other_terms(self, terms, 1, result);
    solve_transposed(self);
    double constant = 0;
    for (int i = 0; i < self->size; i++) {
        if (fabs(self->vector[i]) <= ROUNDING_NOISE * largest)
            continue;
        constant += self->vector[i] * lp_row_at(lp, self->rows[i])->lower;
        add_other_terms(self, lp_row_terms(lp, self->rows[i]), -self->vector[i], result);
    }
    return constant;
}

void elimination_values(Elimination *self, const Lp *lp, double *values)
{
    for (int i = 0; i < self->size; i++)
        values[self->vars[i]] = 0;
    for (int i = 0; i < self->size; i++)
        self->vector[i] = lp_row_at(lp, self->rows[i])->lower -
                          terms_value(lp_row_terms(lp, self->rows[i]), values);
    klu_tsolve(self->symbolic, self->numeric, self->size, 1, self->vector, &self->settings);
    for (int i = 0; i < self->size; i++)
        values[self->vars[i]] = self->vector[i];
}

void elimination_duals(Elimination *self, Lp *lp)
{
    for (int i = 0; i < self->size; i++)
        self->vector[i] = lp_column_at(lp, self->vars[i])->reduced_cost;
    solve_transposed(self);
    for (int i = 0; i < self->size; i++)
        lp_price_row(lp, self->rows[i], self->vector[i]);
}
