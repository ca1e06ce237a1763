#include "common/methods/benders/snapping.h"

#include "common/study/numbers.h"

/* The search for a vertex may take this much work, and this share of what the plan took. */
static const double VERTEX_WORK = 5e6;
static const double VERTEX_WORK_SHARE = 0.25;
/* An order within this share of its range from either end is tried at that end. */
static const double NEAR = 1e-3;

/* Where a decision would be without its dust. */
static double snapped(const Quest *quest, const double *plan, int index)
{
    const Decision *decision = &quest->problem->investment->decisions[index];
    double least = fmax(quest->lower[index], decision->earlier >= 0 ? plan[decision->earlier] : 0);
    double near = NEAR * decision->lever->upper;
    if (decision->whole || decision->lever->allowance)
        return plan[index];
    if (plan[index] <= least + near)
        return least;
    return plan[index] >= quest->upper[index] - near ? quest->upper[index] : plan[index];
}

/* Snaps the decisions from `first` up to `end`. Later periods keep what they order on top. */
static double *snap_range(const Quest *quest, const double *plan, int first, int end)
{
    double *moved = numbers_copy(plan, quest->count);
    for (int i = first; i < quest->count; i++) {
        int earlier = quest->problem->investment->decisions[i].earlier;
        if (earlier >= 0 && (plan[i] == plan[earlier] || moved[i] < moved[earlier]))
            moved[i] = CLAMP(moved[earlier], quest->lower[i], quest->upper[i]);
        if (i < end)
            moved[i] = snapped(quest, moved, i);
    }
    return moved;
}

static bool take_if_cheap(Quest *quest, const double *plan, double ceiling)
{
    if (!investment_allows(quest->problem->investment, plan))
        return false;
    g_autoptr(Costing) costing =
        quest_cost(quest, plan, quest->goal->exact, ceiling, INFINITY, (Shortcuts){0});
    if (costing->upper >= ceiling)
        return false;
    costing_destroy(quest->solution->best);
    quest->solution->best = g_steal_pointer(&costing);
    return true;
}

/* Whether the master, with these whole units, puts a size at a limit where the plan does not. */
static bool vertex_is_sparser(Quest *quest, const double *lower, const double *upper)
{
    if (master_solve(quest->master, lower, upper, INFINITY) != LP_OPTIMAL)
        return false;
    for (int i = 0; i < quest->count; i++) {
        double size = master_plan(quest->master)[i];
        if (!quest->problem->investment->decisions[i].lever->allowance &&
            (size == lower[i] || size == upper[i]) && size != quest->solution->best->plan[i])
            return true;
    }
    return false;
}

/* Steadied steps spread capacity over all sites that are nearly as good. So the sizes are sought
 * once more among the master's vertices alone. */
static void move_to_vertex(Quest *quest, double ceiling)
{
    g_autofree double *lower = numbers_copy(quest->lower, quest->count);
    g_autofree double *upper = numbers_copy(quest->upper, quest->count);
    for (int i = 0; i < quest->count; i++)
        if (quest->problem->investment->decisions[i].whole)
            lower[i] = upper[i] = quest->solution->best->plan[i];
    if (!slots_are_convex(quest->problem->slots) || !vertex_is_sparser(quest, lower, upper))
        return;
    double work = problem_work(quest->problem);
    Goal goal = *quest->goal;
    goal.start = NULL;
    goal.cutoff = ceiling;
    goal.work_limit = VERTEX_WORK + VERTEX_WORK_SHARE * (work - quest->first_work);
    g_auto(Solution) solution = {.bound = -INFINITY, .slot = -1};
    Quest narrow = {quest->problem, &goal, quest->master, &solution, quest->count,
                    lower,          upper, work,          false,     quest->has_cuts};
    tree_search(&narrow, NULL);
    if (!solution.best)
        return;
    costing_destroy(quest->solution->best);
    quest->solution->best = g_steal_pointer(&solution.best);
}

/* Tries the whole range at once, and else each half of it. */
static void try_range(Quest *quest, int first, int end, double ceiling)
{
    Solution *solution = quest->solution;
    g_autofree double *plan = snap_range(quest, solution->best->plan, first, end);
    if (numbers_equal(plan, solution->best->plan, quest->count) ||
        workers_interrupted(quest->problem->workers))
        return;
    if (take_if_cheap(quest, plan, ceiling))
        return;
    if (end - first > 1) {
        try_range(quest, first, (first + end) / 2, ceiling);
        try_range(quest, (first + end) / 2, end, ceiling);
    }
}

void snap_sizes(Quest *quest)
{
    Solution *solution = quest->solution;
    double ceiling =
        solution->best->upper + SNAPPING_SHARE * quest_allowance(quest, solution->best->upper);
    ceiling = fmin(ceiling, quest->goal->cutoff);
    move_to_vertex(quest, ceiling);
    try_range(quest, 0, quest->count, ceiling);
    solution->bound = fmin(solution->bound, solution->best->upper);
}
