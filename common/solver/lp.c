/* The program as the caller gave it, and its last results. See lp_solver.c for the rest. */
#include "common/solver/lp_parts.h"
#include "common/solver/scaling.h"
#include "common/solver/tolerances.h"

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
        *sum = fabs(*sum) > ROUNDING_NOISE * fabs(term.coefficient) ? *sum : 0;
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

void lp_widen_row(Lp *lp, Row row, double factor)
{
    const LpRow *now = lp_row_at(lp, row);
    double more = (factor - 1) * (now->upper - now->lower) / 2;
    lp_set_row_bounds(lp, row, now->lower - more, now->upper + more);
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

double lp_work(const Lp *lp)
{
    return lp->work;
}
