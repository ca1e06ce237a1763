/* Saved bases: a copy of the working set, with the status of each column and constraint. */
#include "common/solver/working_parts.h"

struct LpBasis {
    GArray *columns;     /* WorkingColumn */
    GArray *constraints; /* Constraint, of the model's own rows and variables */
    GByteArray *added;   /* the status of each later row */
};

static void append_copy(GArray *constraints, const Constraint *constraint)
{
    g_array_append_vals(constraints, constraint, 1);
    if (constraint->substituted)
        g_array_ref(constraint->substituted);
}

LpBasis *lp_save_basis(const Lp *lp)
{
    const WorkingSet *working = lp->working;
    LpBasis *basis = g_new(LpBasis, 1);
    *basis = (LpBasis){g_array_copy(working->columns),
                       g_array_new(FALSE, FALSE, sizeof(Constraint)), g_byte_array_new()};
    for (guint place = 0; place < working->constraints->len; place++) {
        const Constraint *constraint = working_constraint(working, place);
        if (constraint->row < lp->model_rows)
            append_copy(basis->constraints, constraint);
        else
            g_byte_array_append(basis->added, &constraint->status, 1);
    }
    return basis;
}

void lp_restore_basis(Lp *lp, const LpBasis *basis)
{
    working_catch_up(lp);
    WorkingSet *working = lp->working;
    memcpy(working->columns->data, basis->columns->data,
           sizeof(WorkingColumn) * basis->columns->len);
    g_autoptr(GArray) present = working->constraints;
    working->constraints = g_array_sized_new(FALSE, FALSE, sizeof(Constraint), present->len);
    for (guint place = 0; place < basis->constraints->len; place++)
        append_copy(working->constraints, &g_array_index(basis->constraints, Constraint, place));
    for (guint place = 0, added = 0; place < present->len; place++) {
        Constraint *constraint = &g_array_index(present, Constraint, place);
        if (constraint->row >= 0)
            g_array_index(working->places, int, constraint->row) = -1;
        if (constraint->row >= lp->model_rows) {
            constraint->status = added < basis->added->len ? basis->added->data[added++] : BASIC;
            append_copy(working->constraints, constraint);
        }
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
    for (guint place = 0; place < basis->constraints->len; place++)
        constraint_clear(&g_array_index(basis->constraints, Constraint, place));
    g_array_unref(basis->columns);
    g_array_unref(basis->constraints);
    g_byte_array_unref(basis->added);
    g_free(basis);
}
