/* Saved bases: which columns and constraints are in the working set, and the status of each. They
 * are small, as a study may keep one for each of thousands of slots. */
#include "common/solver/working_parts.h"

typedef struct {
    unsigned char status;
    unsigned char idle;
    unsigned char rank;
    bool in;
} SavedColumn;

typedef struct {
    Row row;
    Var var;
    unsigned char status;
    unsigned char idle;
} SavedConstraint;

struct LpBasis {
    guint column_count;
    SavedColumn *columns;
    GArray *constraints; /* SavedConstraint, of the model's own rows and variables */
    GByteArray *added;   /* the status of each later row */
};

LpBasis *lp_save_basis(const Lp *lp)
{
    const WorkingSet *working = lp->working;
    LpBasis *basis = g_new(LpBasis, 1);
    *basis = (LpBasis){
        working->columns->len, g_new(SavedColumn, working->columns->len + 1),
        g_array_sized_new(FALSE, FALSE, sizeof(SavedConstraint), working->constraints->len),
        g_byte_array_new()};
    for (guint var = 0; var < basis->column_count; var++) {
        const WorkingColumn *column = working_column(working, (Var)var);
        basis->columns[var] = (SavedColumn){column->status, column->idle, column->rank, column->in};
    }
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        SavedConstraint saved = {constraint->row, constraint->var, constraint->status,
                                 (unsigned char)MIN(constraint->idle, UCHAR_MAX)};
        if (constraint->row < lp->model_rows)
            g_array_append_val(basis->constraints, saved);
        else
            g_byte_array_append(basis->added, &constraint->status, 1);
    }
    return basis;
}

/* Moves a constraint from the former set into the working set. */
static Constraint *take_over(WorkingSet *working, Constraint *former)
{
    g_array_append_vals(working->constraints, former, 1);
    former->substituted = NULL;
    return working_constraint(working, working->constraints->len - 1);
}

/* Only constraints that the former set lacks need their substitution worked out. */
static void restore_constraints(Lp *lp, const LpBasis *basis, GArray *former)
{
    WorkingSet *working = lp->working;
    Constraint *known = (void *)former->data;
    g_autofree int *var_places = g_new0(int, working->columns->len + 1); /* counted from 1 */
    for (guint place = 0; place < former->len; place++)
        if (known[place].row < 0)
            var_places[known[place].var] = (int)place + 1;
    for (guint i = 0; i < basis->constraints->len; i++) {
        const SavedConstraint *saved = &g_array_index(basis->constraints, SavedConstraint, i);
        int place = saved->row >= 0 ? g_array_index(working->places, int, saved->row)
                                    : var_places[saved->var] - 1;
        if (place >= 0)
            take_over(working, &known[place]);
        else
            working_admit(lp, saved->row, saved->var);
        working_constraint(working, i)->status = saved->status;
        working_constraint(working, i)->idle = saved->idle;
    }
    for (guint place = 0, added = 0; place < former->len; place++)
        if (known[place].row >= lp->model_rows)
            take_over(working, &known[place])->status =
                added < basis->added->len ? basis->added->data[added++] : BASIC;
}

void lp_restore_basis(Lp *lp, const LpBasis *basis)
{
    working_catch_up(lp);
    WorkingSet *working = lp->working;
    for (guint var = 0; var < basis->column_count; var++) {
        WorkingColumn *column = working_column(working, (Var)var);
        column->status = basis->columns[var].status;
        column->idle = basis->columns[var].idle;
        column->rank = basis->columns[var].rank;
        column->in = basis->columns[var].in;
    }
    g_autoptr(GArray) former = working->constraints;
    working->constraints = g_array_sized_new(FALSE, FALSE, sizeof(Constraint), former->len);
    restore_constraints(lp, basis, former);
    for (guint place = 0; place < former->len; place++) {
        Constraint *constraint = &g_array_index(former, Constraint, place);
        if (constraint->row >= 0)
            g_array_index(working->places, int, constraint->row) = -1;
        constraint_clear(constraint);
    }
    for (guint place = 0; place < working->constraints->len; place++)
        if (working_constraint(working, place)->row >= 0)
            g_array_index(working->places, int, working_constraint(working, place)->row) =
                (int)place;
    working->stale = true;
    lp->only_costs_changed = false;
}

void lp_basis_destroy(LpBasis *basis)
{
    if (!basis)
        return;
    g_free(basis->columns);
    g_array_unref(basis->constraints);
    g_byte_array_unref(basis->added);
    g_free(basis);
}
