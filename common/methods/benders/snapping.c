#include "common/methods/benders/snapping.h"

#include "common/study/numbers.h"

enum { GATHERING_STEPS = 15 };
static const double GATHERING_SHARE = 0.05;
/* An order within this share of its range from either end is tried at that end. */
static const double NEAR = 5e-3;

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

/* Holds at a limit each size that the master's vertex has there, and starts the others from the
 * vertex. Returns whether the plan has any of them elsewhere. */
static bool hold_at_vertex(Quest *quest, double *lower, double *upper, double *start)
{
    const double *plan = quest->solution->best->plan;
    const Decision *decisions = quest->problem->investment->decisions;
    for (int i = 0; i < quest->count; i++)
        if (decisions[i].whole)
            lower[i] = upper[i] = plan[i];
    if (master_solve(quest->master, lower, upper, INFINITY) != LP_OPTIMAL)
        return false;
    bool differs = false;
    for (int i = 0; i < quest->count; i++) {
        double size = master_plan(quest->master)[i];
        start[i] = decisions[i].lever->allowance ? plan[i] : size;
        if (decisions[i].lever->allowance || (size > lower[i] && size < upper[i]))
            continue;
        lower[i] = upper[i] = size;
        differs |= plan[i] != size;
    }
    return differs;
}

/* Steadied steps spread capacity over all sites that are nearly as good. This sizes afresh just
 * those that the master would use. */
static void gather_sizes(Quest *quest, double ceiling)
{
    g_autofree double *lower = numbers_copy(quest->lower, quest->count);
    g_autofree double *upper = numbers_copy(quest->upper, quest->count);
    g_autofree double *start = numbers_new(quest->count);
    if (!slots_are_convex(quest->problem->slots) || !hold_at_vertex(quest, lower, upper, start))
        return;
    Goal goal = open_goal;
    goal.rough = true;
    goal.start = start;
    goal.step_limit = GATHERING_STEPS;
    goal.tolerance = GATHERING_SHARE * quest_allowance(quest, ceiling);
    g_auto(Solution) solution = {.bound = -INFINITY, .slot = -1};
    Quest narrow = {quest->problem, &goal, quest->master,     &solution,      quest->count,
                    lower,          upper, quest->first_work, quest->has_cuts};
    g_autoptr(Costing) sized = relaxation_solve(&narrow);
    if (sized && sized->upper < ceiling)
        take_if_cheap(quest, sized->plan, ceiling);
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
    if (!quest->goal->should_stop || !quest->goal->should_stop(quest->goal->context))
        gather_sizes(quest, ceiling);
    try_range(quest, 0, quest->count, ceiling);
    solution->bound = fmin(solution->bound, solution->best->upper);
}
