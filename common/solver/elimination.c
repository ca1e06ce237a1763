#include "common/solver/elimination.h"

#include "common/solver/tolerances.h"

#include <suitesparse/klu.h>

/* Equations that share no dependent variable with the rest, such as those of one hour. KLU holds
 * the transpose of their D, as it reads a matrix by columns and the program stores rows. */
typedef struct {
    int first; /* its place in `rows` and in `vars` */
    int size;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    bool repeats; /* its D is that of the block before, whose factors it borrows */
} Block;

struct Elimination {
    int size;
    Row *rows; /* block by block, as are the variables */
    Var *vars;
    int *places; /* for each variable of the model: its place in `vars`, or -1 */
    int var_count;
    double *vector;
    Term *others;      /* the rows' terms in other variables: N */
    int *other_starts; /* where each row's begin, and the last one's end */
    GArray *blocks;    /* Block */
    klu_common settings;
};

static int place_of(const Elimination *self, Var var)
{
    return var < self->var_count ? self->places[var] : -1;
}

static Block *block_at(const Elimination *self, guint index)
{
    return &g_array_index(self->blocks, Block, index);
}

/* Whether two equations have the same terms in the dependent variables of their blocks. */
static bool same_equation(const Elimination *self, Terms left, Terms right, int shift)
{
    for (int i = 0, k = 0;; i++, k++) {
        while (i < left.count && place_of(self, left.items[i].var) < 0)
            i++;
        while (k < right.count && place_of(self, right.items[k].var) < 0)
            k++;
        if (i == left.count || k == right.count)
            return i == left.count && k == right.count;
        if (place_of(self, left.items[i].var) + shift != place_of(self, right.items[k].var) ||
            left.items[i].coefficient != right.items[k].coefficient)
            return false;
    }
}

/* Every hour of a day has the same network. */
static bool borrow_factors(const Elimination *self, const Lp *lp, const Block *before, Block *block)
{
    if (before->size != block->size)
        return false;
    for (int i = 0; i < block->size; i++)
        if (!same_equation(self, lp_row_terms(lp, self->rows[before->first + i]),
                           lp_row_terms(lp, self->rows[block->first + i]), block->size))
            return false;
    *block = (Block){block->first, block->size, before->symbolic, before->numeric, true};
    return true;
}

static bool factorise(Elimination *self, const Lp *lp, Block *block)
{
    g_autofree int *starts = g_new0(int, (gsize)block->size + 1);
    g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) elements = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < block->size; i++) {
        Terms terms = lp_row_terms(lp, self->rows[block->first + i]);
        for (int k = 0; k < terms.count; k++) {
            int place = place_of(self, terms.items[k].var) - block->first;
            if (place < 0)
                continue;
            g_array_append_val(indices, place);
            g_array_append_vals(elements, &terms.items[k].coefficient, 1);
        }
        starts[i + 1] = (int)indices->len;
    }
    block->symbolic =
        klu_analyze(block->size, starts, (int *)(void *)indices->data, &self->settings);
    if (block->symbolic)
        block->numeric =
            klu_factor(starts, (int *)(void *)indices->data, (double *)(void *)elements->data,
                       block->symbolic, &self->settings);
    return block->numeric && klu_rcond(block->symbolic, block->numeric, &self->settings) &&
           self->settings.rcond > SINGULAR_PIVOT_RATIO;
}

/* An equation, and the places of the first and the last dependent variable in it. */
typedef struct {
    Row row;
    int first;
    int last;
} Span;

static int by_first(const void *left, const void *right)
{
    const Span *a = left;
    const Span *b = right;
    return a->first != b->first ? a->first - b->first : a->row - b->row;
}

static GArray *defining_rows(const Elimination *self, const Lp *lp)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(Span));
    for (Row row = 0; row < lp_row_count(lp); row++) {
        if (lp_row_at(lp, row)->kind != ROW_DEFINING)
            continue;
        Span span = {row, self->size, -1};
        Terms terms = lp_row_terms(lp, row);
        for (int k = 0; k < terms.count; k++) {
            int place = place_of(self, terms.items[k].var);
            span.first = place >= 0 ? MIN(span.first, place) : span.first;
            span.last = MAX(span.last, place);
        }
        g_array_append_val(spans, span);
    }
    g_array_sort(spans, by_first);
    return spans;
}

/* A block ends where no equation reaches across. Returns whether they determine the variables. */
static bool find_blocks(Elimination *self, const Lp *lp)
{
    g_autoptr(GArray) rows = defining_rows(self, lp);
    const Span *spans = (const void *)rows->data;
    if ((int)rows->len != self->size)
        return false;
    for (int first = 0, last = -1, i = 0; i < self->size; i++) {
        self->rows[i] = spans[i].row;
        last = MAX(last, spans[i].last);
        if (i + 1 < self->size && spans[i + 1].first <= last)
            continue;
        if (last != i)
            return false;
        Block block = {first, i + 1 - first, NULL, NULL, false};
        g_array_append_val(self->blocks, block);
        first = i + 1;
    }
    klu_defaults(&self->settings);
    self->settings.tol = 0.1;
    for (guint i = 0; i < self->blocks->len; i++)
        if (!(i > 0 && borrow_factors(self, lp, block_at(self, i - 1), block_at(self, i))) &&
            !factorise(self, lp, block_at(self, i)))
            return false;
    return true;
}

static void add_other_terms(const Elimination *self, Terms terms, GArray *result)
{
    for (int i = 0; i < terms.count; i++)
        if (place_of(self, terms.items[i].var) < 0)
            terms_append(result, terms.items[i].var, terms.items[i].coefficient);
}

static void gather_others(Elimination *self, const Lp *lp)
{
    GArray *others = g_array_new(FALSE, FALSE, sizeof(Term));
    self->other_starts = g_new0(int, (gsize)self->size + 1);
    for (int i = 0; i < self->size; i++) {
        add_other_terms(self, lp_row_terms(lp, self->rows[i]), others);
        self->other_starts[i + 1] = (int)others->len;
    }
    self->others = (Term *)(void *)g_array_free(others, FALSE);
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
    self->blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    for (Var var = 0; var < self->var_count; var++)
        if (self->places[var] >= 0)
            self->vars[self->places[var]] = var;
    if (self->size == 0 || !find_blocks(self, lp))
        g_clear_pointer(&self, elimination_destroy);
    else
        gather_others(self, lp);
    return self;
}

void elimination_destroy(Elimination *self)
{
    if (!self)
        return;
    for (guint i = 0; i < self->blocks->len; i++) {
        if (block_at(self, i)->repeats)
            continue;
        klu_free_numeric(&block_at(self, i)->numeric, &self->settings);
        klu_free_symbolic(&block_at(self, i)->symbolic, &self->settings);
    }
    g_array_unref(self->blocks);
    g_free(self->places);
    g_free(self->vars);
    g_free(self->rows);
    g_free(self->vector);
    g_free(self->others);
    g_free(self->other_starts);
    g_free(self);
}

/* Turns a block's part of `vector` from coefficients of its variables into multiples of its rows.
 */
static void solve_transposed(Elimination *self, const Block *block)
{
    klu_solve(block->symbolic, block->numeric, block->size, 1, self->vector + block->first,
              &self->settings);
}

/* Substitutes for those of the terms that are in one block. */
static double substitute_block(Elimination *self, const Lp *lp, const Block *block, Terms terms,
                               GArray *result)
{
    int end = block->first + block->size;
    double largest = 0;
    for (int i = 0; i < terms.count; i++) {
        int place = place_of(self, terms.items[i].var);
        if (place < block->first || place >= end)
            continue;
        if (largest == 0)
            memset(self->vector + block->first, 0, sizeof(double) * (size_t)block->size);
        self->vector[place] = terms.items[i].coefficient;
        largest = MAX(largest, fabs(terms.items[i].coefficient));
    }
    if (largest == 0)
        return 0;
    solve_transposed(self, block);
    double constant = 0;
    guint count = result->len;
    g_array_set_size(result,
                     count + (guint)(self->other_starts[end] - self->other_starts[block->first]));
    for (int i = block->first; i < end; i++) {
        if (fabs(self->vector[i]) <= ROUNDING_NOISE * largest)
            continue;
        constant += self->vector[i] * lp_row_at(lp, self->rows[i])->lower;
        for (int k = self->other_starts[i]; k < self->other_starts[i + 1]; k++)
            g_array_index(result, Term, count++) =
                (Term){self->others[k].var, -self->vector[i] * self->others[k].coefficient};
    }
    g_array_set_size(result, count);
    return constant;
}

double elimination_substitute(Elimination *self, const Lp *lp, Terms terms, GArray *result)
{
    add_other_terms(self, terms, result);
    double constant = 0;
    for (guint i = 0; i < self->blocks->len; i++)
        constant += substitute_block(self, lp, block_at(self, i), terms, result);
    return constant;
}

void elimination_values(Elimination *self, const Lp *lp, double *values)
{
    for (int i = 0; i < self->size; i++) {
        double sum = 0;
        for (int k = self->other_starts[i]; k < self->other_starts[i + 1]; k++)
            sum += self->others[k].coefficient * values[self->others[k].var];
        self->vector[i] = lp_row_at(lp, self->rows[i])->lower - sum;
    }
    for (guint i = 0; i < self->blocks->len; i++) {
        const Block *block = block_at(self, i);
        klu_tsolve(block->symbolic, block->numeric, block->size, 1, self->vector + block->first,
                   &self->settings);
    }
    for (int i = 0; i < self->size; i++)
        values[self->vars[i]] = self->vector[i];
}

void elimination_duals(Elimination *self, Lp *lp)
{
    for (int i = 0; i < self->size; i++)
        self->vector[i] = lp_column_at(lp, self->vars[i])->reduced_cost;
    for (guint i = 0; i < self->blocks->len; i++)
        solve_transposed(self, block_at(self, i));
    for (int i = 0; i < self->size; i++)
        lp_price_row(lp, self->rows[i], self->vector[i]);
}
