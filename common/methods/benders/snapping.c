#include "common/methods/benders/snapping.h"

#include "common/study/numbers.h"

/* The search for a vertex may take this much work, and this share of what the plan took. */
static const double VERTEX_WORK = 5e6;
static const double VERTEX_WORK_SHARE = 0.25;
/* An order within this share of its range from either end is tried at that end. */
static const double NEAR = 1e-3;

/* Where a decision would be without its dust. */
static double snapped(const Benders *benders, const double *plan, int index)
{
    const Decision *decision = &benders->problem->investment->decisions[index];
    double least =
        fmax(benders->lower[index], decision->earlier >= 0 ? plan[decision->earlier] : 0);
    double near = NEAR * decision->coupling->upper;
    if (decision->integer || decision->coupling->limit_share)
        return plan[index];
    if (plan[index] <= least + near)
        return least;
    return plan[index] >= benders->upper[index] - near ? benders->upper[index] : plan[index];
}

/* Snaps the decisions from `first` up to `end`. Later periods keep what they order on top. */
static double *snap_range(const Benders *benders, const double *plan, int first, int end)
{
    double *moved = numbers_copy(plan, benders->count);
    for (int i = first; i < benders->count; i++) {
        int earlier = benders->problem->investment->decisions[i].earlier;
        if (earlier >= 0 && (plan[i] == plan[earlier] || moved[i] < moved[earlier]))
            moved[i] = CLAMP(moved[earlier], benders->lower[i], benders->upper[i]);
        if (i < end)
            moved[i] = snapped(benders, moved, i);
    }
    return moved;
}

static bool take_if_cheap(Benders *benders, const double *plan, double ceiling)
{
    if (!investment_allows(benders->problem->investment, plan))
        return false;
    g_autoptr(Evaluation) evaluation =
        benders_evaluate(benders, plan, benders->goal->exact, ceiling, INFINITY, (Shortcuts){0});
    if (evaluation->upper >= ceiling)
        return false;
    evaluation_destroy(benders->solution->best);
    benders->solution->best = g_steal_pointer(&evaluation);
    return true;
}

/* Whether the master, with these whole units, puts a size at a limit where the plan does not. */
static bool vertex_is_sparser(Benders *benders, const double *lower, const double *upper)
{
    if (master_solve(benders->master, lower, upper, INFINITY) != LP_OPTIMAL)
        return false;
    for (int i = 0; i < benders->count; i++) {
        double size = master_plan(benders->master)[i];
        if (!benders->problem->investment->decisions[i].coupling->limit_share &&
            (size == lower[i] || size == upper[i]) && size != benders->solution->best->plan[i])
            return true;
    }
    return false;
}

/* Steadied steps spread capacity over all sites that are nearly as good. So the sizes are sought
 * once more among the master's vertices alone. */
static void move_to_vertex(Benders *benders, double ceiling)
{
    g_autofree double *lower = numbers_copy(benders->lower, benders->count);
    g_autofree double *upper = numbers_copy(benders->upper, benders->count);
    investment_fix_whole_units(benders->problem->investment, benders->solution->best->plan, lower,
                               upper);
    if (!slots_are_convex(benders->problem->slots) || !vertex_is_sparser(benders, lower, upper))
        return;
    double work = problem_work(benders->problem);
    Goal goal = *benders->goal;
    goal.start = NULL;
    goal.cutoff = ceiling;
    goal.work_limit = VERTEX_WORK + VERTEX_WORK_SHARE * (work - benders->first_work);
    g_auto(Solution) solution = {.bound = -INFINITY, .slot = -1};
    Benders narrow = {benders->problem,
                      &goal,
                      benders->master,
                      &solution,
                      benders->count,
                      lower,
                      upper,
                      work,
                      false,
                      benders->has_cuts};
    tree_search(&narrow, NULL);
    if (!solution.best)
        return;
    evaluation_destroy(benders->solution->best);
    benders->solution->best = g_steal_pointer(&solution.best);
}

/* Tries the whole range at once, and else each half of it. */
static void try_range(Benders *benders, int first, int end, double ceiling)
{
    Solution *solution = benders->solution;
    g_autofree double *plan = snap_range(benders, solution->best->plan, first, end);
    if (numbers_equal(plan, solution->best->plan, benders->count) ||
        workers_interrupted(benders->problem->workers))
        return;
    if (take_if_cheap(benders, plan, ceiling))
        return;
    if (end - first > 1) {
        try_range(benders, first, (first + end) / 2, ceiling);
        try_range(benders, (first + end) / 2, end, ceiling);
    }
}

void snap_sizes(Benders *benders)
{
    Solution *solution = benders->solution;
    if (benders->goal->starts_at_vertex &&
        numbers_equal(solution->best->plan, benders->goal->start, benders->count))
        return;
    double room = SNAPPING_SHARE * benders_tolerance(benders, solution->best->upper);
    double ceiling = fmin(solution->best->upper + room, benders->goal->cutoff);
    move_to_vertex(benders, ceiling);
    try_range(benders, 0, benders->count, fmin(ceiling, solution->best->upper + room));
    if (!benders->goal->unclamped)
        solution->bound = fmin(solution->bound, solution->best->upper);
}
