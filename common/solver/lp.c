#include "common/solver/elimination.h"
#include "common/solver/scaling.h"
#include "common/solver/working_set.h"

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

/* Whether a row has one ordinary variable and one parameter. Puts them in that order. */
static bool bounds_by_parameter(Lp *lp, const LpRow *row)
{
    if (row->count != 2)
        return false;
    Term *terms = &g_array_index(lp->terms, Term, row->first);
    if (lp_column_at(lp, terms[0].var)->kind == VAR_PARAMETER) {
        Term parameter = terms[0];
        terms[0] = terms[1];
        terms[1] = parameter;
    }
    return lp_column_at(lp, terms[0].var)->kind == VAR_PLAIN &&
           lp_column_at(lp, terms[1].var)->kind == VAR_PARAMETER;
}

static void take_kinds(Lp *lp, const Model *model)
{
    for (Var var = 0; var < lp_var_count(lp); var++)
        lp_column_at(lp, var)->kind = model_var_at(model, var)->kind;
    for (Row row = 0; row < lp_row_count(lp); row++)
        lp_row_at(lp, row)->kind = model_row_at(model, row)->kind;
    lp->elimination = elimination_new(lp);
    for (Var var = 0; !lp->elimination && var < lp_var_count(lp); var++)
        if (lp_column_at(lp, var)->kind == VAR_DEPENDENT)
            lp_column_at(lp, var)->kind = VAR_PLAIN;
    for (Row index = 0; index < lp_row_count(lp); index++) {
        LpRow *row = lp_row_at(lp, index);
        if (row->kind == ROW_DEFINING && !lp->elimination)
            row->kind = ROW_PLAIN;
        else if (row->kind == ROW_PLAIN && bounds_by_parameter(lp, row))
            row->kind = ROW_BOUNDING;
    }
}

static Lp *create(const Model *model, bool reduced)
{
    Lp *lp = g_new0(Lp, 1);
    guint vars = model ? model->vars->len : 0;
    lp->columns = g_array_sized_new(FALSE, FALSE, sizeof(LpColumn), vars);
    lp->rows = g_array_sized_new(FALSE, FALSE, sizeof(LpRow), model ? model->rows->len : 0);
    lp->terms = g_array_sized_new(FALSE, FALSE, sizeof(Term), model ? model->entries->len : 0);
    lp->values = g_array_sized_new(FALSE, TRUE, sizeof(double), vars);
    lp->places = g_array_sized_new(FALSE, FALSE, sizeof(int), vars);
    lp->working = working_set_new(reduced);
    if (model)
        load_model(lp, model);
    lp->model_rows = lp_row_count(lp);
    if (reduced)
        take_kinds(lp, model);
    return lp;
}

Lp *lp_new(const Model *model)
{
    return create(model, false);
}

Lp *lp_new_reduced(const Model *model)
{
    return create(model, true);
}

void lp_destroy(Lp *lp)
{
    if (!lp)
        return;
    working_set_destroy(lp->working);
    elimination_destroy(lp->elimination);
    GArray *arrays[] = {lp->columns, lp->rows, lp->terms, lp->values, lp->places};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
    g_free(lp);
}

Var lp_add_var(Lp *lp, double lower, double upper, double cost, double unit)
{
    LpColumn column = {lower, upper, cost, 1 / scaling_factor(unit, unit, 1), 0, VAR_PLAIN};
    int nowhere = -1;
    g_array_append_val(lp->columns, column);
    g_array_append_val(lp->places, nowhere);
    g_array_set_size(lp->values, lp->columns->len);
    return (Var)lp->columns->len - 1;
}

void lp_merge_terms(Lp *lp, GArray *terms, guint first)
{
    /* A sum this far below its parts has cancelled. */
    static const double CANCELLED = 1e-12;
    Term *items = (Term *)(void *)terms->data;
    int *places = (int *)(void *)lp->places->data;
    guint end = first;
    for (guint i = first; i < terms->len; i++) {
        Term term = items[i];
        if (places[term.var] < 0) {
            places[term.var] = (int)end;
            items[end++] = term;
            continue;
        }
        double *sum = &items[places[term.var]].coefficient;
        *sum += term.coefficient;
        *sum = fabs(*sum) > CANCELLED * fabs(term.coefficient) ? *sum : 0;
    }
    guint kept = first;
    for (guint i = first; i < end; i++) {
        places[items[i].var] = -1;
        if (items[i].coefficient != 0)
            items[kept++] = items[i];
    }
    g_array_set_size(terms, kept);
}

Row lp_add_row(Lp *lp, double lower, double upper, Terms terms, int tag)
{
    guint first = lp->terms->len;
    g_array_append_vals(lp->terms, terms.items, (guint)terms.count);
    lp_merge_terms(lp, lp->terms, first);
    LpRow row = {lower, upper, 0, (int)first, (int)(lp->terms->len - first), tag, ROW_PLAIN};
    g_array_append_val(lp->rows, row);
    lp->only_costs_changed = false;
    return (Row)lp->rows->len - 1;
}

void lp_remove_rows(Lp *lp, const bool *drop)
{
    int count = lp_row_count(lp);
    g_autofree Row *moves = g_new(Row, (gsize)count + 1);
    Term *terms = (Term *)(void *)lp->terms->data;
    int rows = 0;
    int end = 0;
    for (Row index = 0; index < count; index++) {
        LpRow row = *lp_row_at(lp, index);
        moves[index] = drop[index] ? -1 : rows;
        if (drop[index])
            continue;
        if (row.first != end)
            memmove(terms + end, terms + row.first, sizeof(Term) * (size_t)row.count);
        row.first = end;
        end += row.count;
        *lp_row_at(lp, rows++) = row;
    }
    if (rows == count)
        return;
    g_array_set_size(lp->rows, (guint)rows);
    g_array_set_size(lp->terms, (guint)end);
    working_set_renumber(lp->working, moves, count);
    lp->only_costs_changed = false;
}

void lp_remove_tagged(Lp *lp, int tag)
{
    g_autofree bool *drop = g_new0(bool, lp->rows->len + 1);
    for (Row row = 0; row < lp_row_count(lp); row++)
        drop[row] = lp_row_at(lp, row)->tag == tag;
    lp_remove_rows(lp, drop);
}

int lp_row_tag(const Lp *lp, Row row)
{
    return lp_row_at(lp, row)->tag;
}

void lp_set_bounds(Lp *lp, Var var, double lower, double upper)
{
    LpColumn *column = lp_column_at(lp, var);
    if (column->lower != lower || column->upper != upper)
        lp->only_costs_changed = false;
    column->lower = lower;
    column->upper = upper;
}

void lp_set_row_bounds(Lp *lp, Row row, double lower, double upper)
{
    lp_row_at(lp, row)->lower = lower;
    lp_row_at(lp, row)->upper = upper;
    lp->only_costs_changed = false;
}

void lp_clear_costs(Lp *lp)
{
    for (Var var = 0; var < lp_var_count(lp); var++)
        lp_column_at(lp, var)->cost = 0;
}

void lp_add_cost(Lp *lp, Var var, double cost)
{
    lp_column_at(lp, var)->cost += cost;
}

void lp_price_row(Lp *lp, Row row, double dual)
{
    Terms terms = dual != 0 ? lp_row_terms(lp, row) : NO_TERMS;
    lp_row_at(lp, row)->dual = dual;
    for (int i = 0; i < terms.count; i++)
        lp_column_at(lp, terms.items[i].var)->reduced_cost -= dual * terms.items[i].coefficient;
}

LpStatus lp_solve(Lp *lp)
{
    LpStatus status = working_set_solve(lp);
    lp->only_costs_changed = status == LP_OPTIMAL;
    return status;
}

void lp_set_hasty(Lp *lp, bool hasty)
{
    lp->hasty = hasty;
}

int lp_var_count(const Lp *lp)
{
    return (int)lp->columns->len;
}

int lp_row_count(const Lp *lp)
{
    return (int)lp->rows->len;
}

double lp_lower(const Lp *lp, Var var)
{
    return lp_column_at(lp, var)->lower;
}

double lp_upper(const Lp *lp, Var var)
{
    return lp_column_at(lp, var)->upper;
}

double lp_cost(const Lp *lp, Var var)
{
    return lp_column_at(lp, var)->cost;
}

double lp_unit(const Lp *lp, Var var)
{
    return lp_column_at(lp, var)->unit;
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
    return lp_column_at(lp, var)->reduced_cost;
}

double lp_dual(const Lp *lp, Row row)
{
    return lp_row_at(lp, row)->dual;
}

bool lp_row_is_slack(const Lp *lp, Row row)
{
    return working_set_row_is_slack(lp->working, row);
}

double lp_work(const Lp *lp)
{
    return lp->work;
}
