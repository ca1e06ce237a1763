#include "common/solver/clp_settings.h"
#include "common/solver/elimination.h"
#include "common/solver/interior/interior.h"
#include "common/solver/scaling.h"
#include "common/solver/working_parts.h"

static const double ROW_SPREAD = 1e4;
/* A lazy row leaves once it has been slack for this many solves. */
static const int ROW_PATIENCE = 8;
/* Of this many violated flow limits, only those enter that reach this share of the worst. */
enum { MANY_OVERLOADS = 200 };
static const double WORST_OVERLOADS = 0.3;
/* The linking columns enter once the violated constraints are this share of those admitted. */
static const double NEARLY_FEASIBLE = 0.05;

void constraint_clear(Constraint *constraint)
{
    g_clear_pointer(&constraint->substituted, g_array_unref);
}

WorkingSet *working_set_new(bool sifts)
{
    WorkingSet *working = g_new(WorkingSet, 1);
    *working = (WorkingSet){simplex_new(),
                            sifts,
                            false,
                            true,
                            g_array_new(FALSE, FALSE, sizeof(WorkingColumn)),
                            g_array_new(FALSE, FALSE, sizeof(Constraint)),
                            g_array_new(FALSE, FALSE, sizeof(int)),
                            1,
                            0};
    return working;
}

void working_set_destroy(WorkingSet *working)
{
    for (guint place = 0; place < working->constraints->len; place++)
        constraint_clear(working_constraint(working, place));
    Clp_deleteModel(working->clp);
    g_array_unref(working->columns);
    g_array_unref(working->constraints);
    g_array_unref(working->places);
    g_free(working);
}

static int *row_place(const WorkingSet *working, Row row)
{
    return &g_array_index(working->places, int, row);
}

static bool has_dependent(const Lp *lp, Terms terms)
{
    for (int i = 0; lp->elimination && i < terms.count; i++)
        if (lp_column_at(lp, terms.items[i].var)->kind == VAR_DEPENDENT)
            return true;
    return false;
}

static double row_factor(const Lp *lp, Terms terms)
{
    double smallest = INFINITY;
    double largest = 0;
    for (int i = 0; i < terms.count; i++) {
        double size = fabs(terms.items[i].coefficient) * lp_unit(lp, terms.items[i].var);
        smallest = MIN(smallest, size);
        largest = MAX(largest, size);
    }
    return scaling_factor(smallest, largest, ROW_SPREAD);
}

void working_admit(Lp *lp, Row row, Var var)
{
    WorkingSet *working = lp->working;
    Term alone = {var, 1};
    Terms terms = row >= 0 ? lp_row_terms(lp, row) : (Terms){&alone, 1};
    Constraint constraint = {row, var, .factor = row_factor(lp, terms), .status = BASIC};
    if (has_dependent(lp, terms)) {
        constraint.substituted = g_array_new(FALSE, FALSE, sizeof(Term));
        constraint.constant =
            elimination_substitute(lp->elimination, lp, terms, constraint.substituted);
        lp_merge_terms(lp, constraint.substituted, 0);
    }
    if (row >= 0)
        *row_place(working, row) = (int)working->constraints->len;
    else
        working_column(working, var)->in = true;
    g_array_append_val(working->constraints, constraint);
    working->stale = true;
}

void working_catch_up(Lp *lp)
{
    WorkingSet *working = lp->working;
    for (Var var = (Var)working->columns->len; var < column_count(lp); var++) {
        bool dependent = lp_column_at(lp, var)->kind == VAR_DEPENDENT;
        WorkingColumn column = {.place = -1,
                                .status = dependent ? BASIC : FIXED,
                                .idle = (unsigned char)COLUMN_PATIENCE,
                                .in = !dependent && !working->sifts};
        g_array_append_val(working->columns, column);
        working->stale = true;
    }
    for (Row row = (Row)working->places->len; row < (Row)lp->rows->len; row++) {
        int nowhere = -1;
        g_array_append_val(working->places, nowhere);
        if (lp_row_at(lp, row)->kind == ROW_PLAIN)
            working_admit(lp, row, NO_VAR);
    }
}

static void compact_constraints(WorkingSet *working, const bool *keep)
{
    guint kept = 0;
    for (guint place = 0; place < working->constraints->len; place++) {
        Constraint *constraint = working_constraint(working, place);
        if (constraint->row >= 0)
            *row_place(working, constraint->row) = keep[place] ? (int)kept : -1;
        else if (constraint->var != NO_VAR)
            working_column(working, constraint->var)->in = keep[place];
        if (keep[place])
            *working_constraint(working, kept++) = *constraint;
        else
            constraint_clear(constraint);
    }
    working->stale |= kept < working->constraints->len;
    g_array_set_size(working->constraints, kept);
}

static void drop_idle_constraints(Lp *lp, int patience)
{
    WorkingSet *working = lp->working;
    g_autofree bool *keep = g_new(bool, working->constraints->len + 1);
    for (guint place = 0; place < working->constraints->len; place++) {
        Constraint *constraint = working_constraint(working, place);
        constraint->idle = constraint->status == BASIC ? constraint->idle + 1 : 0;
        keep[place] = constraint->idle <= patience ||
                      (constraint->row >= 0 && lp_row_at(lp, constraint->row)->kind == ROW_PLAIN);
    }
    compact_constraints(working, keep);
}

void working_set_renumber(WorkingSet *working, const Row *moves, int count)
{
    g_autofree bool *keep = g_new(bool, working->constraints->len + 1);
    guint known = 0;
    for (Row row = 0; row < MIN(count, (int)working->places->len); row++)
        if (moves[row] >= 0)
            *row_place(working, (Row)known++) = -1;
    g_array_set_size(working->places, known);
    for (guint place = 0; place < working->constraints->len; place++) {
        Constraint *constraint = working_constraint(working, place);
        keep[place] = constraint->row < 0 || moves[constraint->row] >= 0;
        if (constraint->row >= 0)
            constraint->row = moves[constraint->row];
    }
    compact_constraints(working, keep);
}

bool working_set_row_is_slack(const WorkingSet *working, Row row)
{
    int place = row < (int)working->places->len ? *row_place(working, row) : -1;
    return place < 0 || working_constraint(working, (guint)place)->status == BASIC;
}

static void admit_fixed_dependents(Lp *lp)
{
    for (Var var = 0; lp->elimination && var < column_count(lp); var++) {
        const LpColumn *column = lp_column_at(lp, var);
        if (column->kind == VAR_DEPENDENT && column->lower == column->upper &&
            !working_column(lp->working, var)->in)
            working_admit(lp, -1, var);
    }
}

/* Admits the lazy rows that are violated by more than `least`; with `sparse`, only those without
 * dependent variables. Returns how many of that kind it admitted. */
static int admit_lazy(Lp *lp, double least, bool sparse)
{
    int count = 0;
    for (Row row = 0; row < (Row)lp->rows->len; row++) {
        const LpRow *lazy = lp_row_at(lp, row);
        if (lazy->kind != ROW_LAZY || *row_place(lp->working, row) >= 0)
            continue;
        Terms terms = lp_row_terms(lp, row);
        double activity = terms_value(terms, lp_values(lp));
        double violation = MAX(lazy->lower - activity, activity - lazy->upper);
        if ((least > 0 && violation <= 0) || violation * row_factor(lp, terms) <= least)
            continue;
        bool is_sparse = !has_dependent(lp, terms);
        if (is_sparse || !sparse)
            working_admit(lp, row, NO_VAR);
        count += is_sparse;
    }
    return count;
}

/* How far a dependent variable that Clp does not see lies outside its bounds, as a share of them.
 */
static double overload(const Lp *lp, Var var)
{
    const LpColumn *column = lp_column_at(lp, var);
    if (column->kind != VAR_DEPENDENT || working_column(lp->working, var)->in)
        return 0;
    double value = lp_values(lp)[var];
    double excess = MAX(column->lower - value, value - column->upper);
    return excess > LP_TOLERANCE * column->unit ? excess / MAX(fabs(value) - excess, column->unit)
                                                : 0;
}

/* Their rows are dense, and relieving the worst of many overloads removes most of the others.
 * Returns how many overloads there are. */
static int admit_overloaded(Lp *lp)
{
    int count = 0;
    double worst = 0;
    for (Var var = 0; var < column_count(lp); var++) {
        double share = overload(lp, var);
        count += share > 0;
        worst = MAX(worst, share);
    }
    double least = count >= MANY_OVERLOADS ? WORST_OVERLOADS * worst : 0;
    for (Var var = 0; count > 0 && var < column_count(lp); var++)
        if (overload(lp, var) > least)
            working_admit(lp, -1, var);
    return count;
}

/* Returns how many constraints that Clp did not see are violated, or have come with those. */
static int admit_violated(Lp *lp)
{
    WorkingSet *working = lp->working;
    int overloads = lp->elimination ? admit_overloaded(lp) : 0;
    guint before = working->constraints->len;
    /* Such rows give way one after another, and cost little, so the tight ones come too. */
    if (admit_lazy(lp, LP_TOLERANCE, false) > 0)
        admit_lazy(lp, -LP_TOLERANCE, true);
    return overloads + (int)(working->constraints->len - before);
}

static void finish(Lp *lp)
{
    working_price_bounding_rows(lp);
    lp->objective = 0;
    for (Var var = 0; var < column_count(lp); var++) {
        const LpColumn *column = lp_column_at(lp, var);
        double *value = &g_array_index(lp->values, double, var);
        lp->objective += column->cost * *value;
        *value = CLAMP(*value, column->lower, column->upper);
    }
}

bool working_set_find_basis(Lp *lp, bool (*should_stop)(void *context), void *context)
{
    working_catch_up(lp);
    if (!working_narrow_bounds(lp))
        return false;
    working_place_columns(lp);
    working_load(lp);
    if (!interior_start(lp->working->clp, should_stop, context) ||
        !simplex_cross_over(lp->working->clp))
        return false;
    working_read_basis(lp);
    return true;
}

/* Solves and enlarges the working set until its optimum is the program's. */
static LpStatus solve_in_rounds(Lp *lp, bool cold)
{
    WorkingSet *working = lp->working;
    guint first_constraints = working->constraints->len;
    for (bool primal = lp->only_costs_changed && !working->sifts;; primal = false) {
        working_load(lp);
        LpStatus status = simplex_solve(working->clp, primal, working->sifts, lp->hasty, &lp->work);
        working_read_basis(lp);
        if (status != LP_OPTIMAL && !working_widen(lp))
            return status;
        if (status != LP_OPTIMAL)
            continue;
        working_read_solution(lp);
        guint admitted = working->constraints->len - first_constraints;
        int violated = working->sifts ? admit_violated(lp) : 0;
        if (working->sifts)
            working_rank_columns(lp);
        bool priced = working_admit_priced(lp);
        if (working->unlinked ? violated <= NEARLY_FEASIBLE * admitted : !priced && violated == 0)
            return LP_OPTIMAL;
        /* A first solution shows which columns matter, before the dense rows come. */
        if (cold)
            working_sift_columns(lp);
        cold = false;
    }
}

/* The hours alone show which rows and columns to keep for the whole, which is far dearer a step. */
static LpStatus solve_hours_first(Lp *lp)
{
    if (solve_in_rounds(lp, true) == LP_OPTIMAL) {
        drop_idle_constraints(lp, 0);
        working_sift_columns(lp);
    }
    working_link(lp);
    clp_price_exactly(lp->working->clp, true);
    LpStatus status = solve_in_rounds(lp, false);
    clp_price_exactly(lp->working->clp, false);
    return status;
}

LpStatus working_set_solve(Lp *lp)
{
    WorkingSet *working = lp->working;
    bool cold = working->columns->len == 0;
    working_catch_up(lp);
    if (working->sifts)
        drop_idle_constraints(lp, ROW_PATIENCE);
    if (!working_narrow_bounds(lp))
        return LP_INFEASIBLE;
    working_place_columns(lp);
    working->unlinked = cold && working_pays_to_unlink(lp);
    if (working->sifts) {
        working_sift_columns(lp);
        admit_fixed_dependents(lp);
    }
    LpStatus status = working->unlinked ? solve_hours_first(lp) : solve_in_rounds(lp, cold);
    if (status == LP_OPTIMAL)
        finish(lp);
    return status;
}
