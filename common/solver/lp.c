#include "common/solver/lp.h"

#include "common/solver/scaling.h"
#include "common/solver/simplex.h"

#include <float.h>

static const double ROW_SPREAD = 1e4;
static const double COST_SPREAD = 1e8;

enum { CLP_BASIC = 1 };

typedef struct {
    double lower;
    double upper;
    double cost;
    double unit;
} Column;

typedef struct {
    double lower;
    double upper;
    double factor;
    int tag;
} LpRow;

struct Lp {
    Clp_Simplex *clp;
    GArray *columns; /* Column */
    GArray *rows;    /* LpRow */
    GArray *values;  /* double */
    /* The scaled entries of the rows that Clp does not have yet. */
    GArray *starts;
    GArray *indices;
    GArray *elements;
    GArray *places; /* int: where each variable stands in the row being added, or -1 */
    double cost_factor;
    double objective;
    double work;
    bool only_costs_changed;
};

static Column *column_at(const Lp *lp, Var var)
{
    return &g_array_index(lp->columns, Column, var);
}

static LpRow *row_at(const Lp *lp, Row row)
{
    return &g_array_index(lp->rows, LpRow, row);
}

static void load_model(Lp *lp, const Model *model)
{
    g_autofree double *units = g_new(double, model->vars->len + 1);
    scaling_units(model, units);
    for (Var var = 0; var < (int)model->vars->len; var++)
        lp_add_var(lp, model_var_at(model, var)->lower, model_var_at(model, var)->upper, 0,
                   units[var]);

    g_autofree int *ends = g_new0(int, model->rows->len + 2);
    g_autofree Term *by_row = g_new(Term, model->entries->len + 1);
    const ModelEntry *entries = (const void *)model->entries->data;
    for (guint i = 0; i < model->entries->len; i++)
        ends[entries[i].row + 2]++;
    for (guint row = 0; row < model->rows->len; row++)
        ends[row + 2] += ends[row + 1];
    for (guint i = 0; i < model->entries->len; i++)
        by_row[ends[entries[i].row + 1]++] = entries[i].term;
    for (Row row = 0; row < (int)model->rows->len; row++)
        lp_add_row(lp, model_row_at(model, row)->lower, model_row_at(model, row)->upper,
                   (Terms){by_row + ends[row], ends[row + 1] - ends[row]}, 0);
}

Lp *lp_new(const Model *model)
{
    Lp *lp = g_new0(Lp, 1);
    lp->clp = simplex_new();
    lp->columns = g_array_new(FALSE, FALSE, sizeof(Column));
    lp->rows = g_array_new(FALSE, FALSE, sizeof(LpRow));
    lp->values = g_array_new(FALSE, TRUE, sizeof(double));
    lp->starts = g_array_new(FALSE, TRUE, sizeof(CoinBigIndex));
    lp->indices = g_array_new(FALSE, FALSE, sizeof(int));
    lp->elements = g_array_new(FALSE, FALSE, sizeof(double));
    lp->places = g_array_new(FALSE, FALSE, sizeof(int));
    g_array_set_size(lp->starts, 1);
    if (model)
        load_model(lp, model);
    return lp;
}

void lp_destroy(Lp *lp)
{
    if (!lp)
        return;
    Clp_deleteModel(lp->clp);
    GArray *arrays[] = {lp->columns, lp->rows,     lp->values, lp->starts,
                        lp->indices, lp->elements, lp->places};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
    g_free(lp);
}

Var lp_add_var(Lp *lp, double lower, double upper, double cost, double unit)
{
    Column column = {lower, upper, cost, 1 / scaling_factor(unit, unit, 1)};
    int nowhere = -1;
    g_array_append_val(lp->columns, column);
    g_array_append_val(lp->places, nowhere);
    g_array_set_size(lp->values, lp->columns->len);
    return (Var)lp->columns->len - 1;
}

/* Appends the terms to the pending entries, adding up those of one variable. */
static void merge_terms(Lp *lp, Terms terms)
{
    for (int i = 0; i < terms.count; i++) {
        Var var = terms.items[i].var;
        int *place = &g_array_index(lp->places, int, var);
        double element = terms.items[i].coefficient * column_at(lp, var)->unit;
        if (*place >= 0) {
            g_array_index(lp->elements, double, *place) += element;
        } else if (element != 0) {
            *place = (int)lp->elements->len;
            g_array_append_val(lp->indices, var);
            g_array_append_val(lp->elements, element);
        }
    }
}

Row lp_add_row(Lp *lp, double lower, double upper, Terms terms, int tag)
{
    guint first = lp->elements->len;
    merge_terms(lp, terms);
    double smallest = INFINITY;
    double largest = 0;
    for (guint i = first; i < lp->elements->len; i++) {
        g_array_index(lp->places, int, g_array_index(lp->indices, int, i)) = -1;
        smallest = fmin(smallest, fabs(g_array_index(lp->elements, double, i)));
        largest = fmax(largest, fabs(g_array_index(lp->elements, double, i)));
    }
    LpRow row = {lower, upper, scaling_factor(smallest, largest, ROW_SPREAD), tag};
    for (guint i = first; i < lp->elements->len; i++)
        g_array_index(lp->elements, double, i) *= row.factor;
    CoinBigIndex end = (CoinBigIndex)lp->elements->len;
    g_array_append_val(lp->starts, end);
    g_array_append_val(lp->rows, row);
    lp->only_costs_changed = false;
    return (Row)lp->rows->len - 1;
}

/* Gives Clp the new columns and rows. Their bounds and costs follow in send_numbers. */
static void send_structure(Lp *lp)
{
    int columns = lp_var_count(lp) - Clp_numberColumns(lp->clp);
    if (columns > 0) {
        g_autofree CoinBigIndex *empty = g_new0(CoinBigIndex, (guint)columns + 1);
        Clp_addColumns(lp->clp, columns, NULL, NULL, NULL, empty, NULL, NULL);
    }
    int rows = (int)lp->starts->len - 1;
    if (rows > 0) {
        Clp_addRows(lp->clp, rows, NULL, NULL, (const void *)lp->starts->data,
                    (const void *)lp->indices->data, (const void *)lp->elements->data);
        g_array_set_size(lp->starts, 1);
        g_array_set_size(lp->indices, 0);
        g_array_set_size(lp->elements, 0);
    }
}

void lp_remove_rows(Lp *lp, const bool *drop)
{
    g_autofree int *which = g_new(int, lp->rows->len + 1);
    int count = 0;
    send_structure(lp);
    for (Row row = 0; row < lp_row_count(lp); row++) {
        if (drop[row])
            which[count++] = row;
        else
            *row_at(lp, row - count) = *row_at(lp, row);
    }
    if (count == 0)
        return;
    Clp_deleteRows(lp->clp, count, which);
    g_array_set_size(lp->rows, lp->rows->len - (guint)count);
    lp->only_costs_changed = false;
}

void lp_remove_tagged(Lp *lp, int tag)
{
    g_autofree bool *drop = g_new0(bool, lp->rows->len + 1);
    for (Row row = 0; row < lp_row_count(lp); row++)
        drop[row] = row_at(lp, row)->tag == tag;
    lp_remove_rows(lp, drop);
}

int lp_var_count(const Lp *lp)
{
    return (int)lp->columns->len;
}

int lp_row_count(const Lp *lp)
{
    return (int)lp->rows->len;
}

int lp_row_tag(const Lp *lp, Row row)
{
    return row_at(lp, row)->tag;
}

double lp_lower(const Lp *lp, Var var)
{
    return column_at(lp, var)->lower;
}

double lp_upper(const Lp *lp, Var var)
{
    return column_at(lp, var)->upper;
}

double lp_cost(const Lp *lp, Var var)
{
    return column_at(lp, var)->cost;
}

double lp_unit(const Lp *lp, Var var)
{
    return column_at(lp, var)->unit;
}

void lp_set_bounds(Lp *lp, Var var, double lower, double upper)
{
    Column *column = column_at(lp, var);
    if (column->lower != lower || column->upper != upper)
        lp->only_costs_changed = false;
    column->lower = lower;
    column->upper = upper;
}

void lp_set_row_bounds(Lp *lp, Row row, double lower, double upper)
{
    row_at(lp, row)->lower = lower;
    row_at(lp, row)->upper = upper;
    lp->only_costs_changed = false;
}

void lp_clear_costs(Lp *lp)
{
    for (Var var = 0; var < lp_var_count(lp); var++)
        column_at(lp, var)->cost = 0;
}

void lp_add_cost(Lp *lp, Var var, double cost)
{
    column_at(lp, var)->cost += cost;
}

static double clp_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

static void send_numbers(Lp *lp)
{
    double smallest = INFINITY;
    double largest = 0;
    for (Var var = 0; var < lp_var_count(lp); var++) {
        const Column *column = column_at(lp, var);
        double size = fabs(column->cost) * column->unit;
        if (size > 0 && column->lower < column->upper) {
            smallest = MIN(smallest, size);
            largest = MAX(largest, size);
        }
    }
    lp->cost_factor = scaling_factor(smallest, largest, COST_SPREAD);

    double *lower = Clp_columnLower(lp->clp);
    double *upper = Clp_columnUpper(lp->clp);
    double *costs = Clp_objective(lp->clp);
    for (Var var = 0; var < lp_var_count(lp); var++) {
        const Column *column = column_at(lp, var);
        lower[var] = clp_bound(column->lower / column->unit);
        upper[var] = clp_bound(column->upper / column->unit);
        costs[var] = column->cost * column->unit * lp->cost_factor;
    }
    lower = Clp_rowLower(lp->clp);
    upper = Clp_rowUpper(lp->clp);
    for (Row row = 0; row < lp_row_count(lp); row++) {
        lower[row] = clp_bound(row_at(lp, row)->lower * row_at(lp, row)->factor);
        upper[row] = clp_bound(row_at(lp, row)->upper * row_at(lp, row)->factor);
    }
}

LpStatus lp_solve(Lp *lp)
{
    send_structure(lp);
    send_numbers(lp);
    LpStatus status = simplex_solve(lp->clp, lp->only_costs_changed, &lp->work);
    lp->only_costs_changed = status == LP_OPTIMAL;
    if (status != LP_OPTIMAL)
        return status;

    const double *scaled = Clp_getColSolution(lp->clp);
    lp->objective = 0;
    for (Var var = 0; var < lp_var_count(lp); var++) {
        const Column *column = column_at(lp, var);
        double value = scaled[var] * column->unit;
        g_array_index(lp->values, double, var) = CLAMP(value, column->lower, column->upper);
        lp->objective += column->cost * value;
    }
    return LP_OPTIMAL;
}

double lp_objective(const Lp *lp)
{
    return lp->objective;
}

const double *lp_values(const Lp *lp)
{
    return (const void *)lp->values->data;
}

double lp_reduced_cost(const Lp *lp, Var var)
{
    return Clp_getReducedCost(lp->clp)[var] / (column_at(lp, var)->unit * lp->cost_factor);
}

double lp_dual(const Lp *lp, Row row)
{
    return Clp_getRowPrice(lp->clp)[row] * row_at(lp, row)->factor / lp->cost_factor;
}

bool lp_row_is_slack(const Lp *lp, Row row)
{
    return Clp_getRowStatus(lp->clp, row) == CLP_BASIC;
}

double lp_work(const Lp *lp)
{
    return lp->work;
}
