/* The part of lp.h that involves the elimination and the working set. */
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
    VarKind kind = lp_column_at(lp, terms[0].var)->kind;
    return (kind == VAR_PLAIN || kind == VAR_LINKING) &&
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

LpStatus lp_solve(Lp *lp)
{
    LpStatus status = working_set_solve(lp);
    lp->only_costs_changed = status == LP_OPTIMAL;
    return status;
}

LpStatus lp_solve_from_interior(Lp *lp, bool (*should_stop)(void *context), void *context)
{
    bool found = working_set_find_basis(lp, should_stop, context) && lp_solve(lp) == LP_OPTIMAL;
    return found ? LP_OPTIMAL : LP_FAILED;
}

bool lp_row_is_slack(const Lp *lp, Row row)
{
    return working_set_row_is_slack(lp->working, row);
}
