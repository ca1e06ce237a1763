#include "common/methods/benders/snapping.h"

#include "common/study/numbers.h"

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

/* Tries the whole range at once, and else each half of it. */
static void try_range(Quest *quest, int first, int end, double ceiling)
{
    Solution *solution = quest->solution;
    g_autofree double *plan = snap_range(quest, solution->best->plan, first, end);
    if (numbers_equal(plan, solution->best->plan, quest->count) ||
        workers_interrupted(quest->problem->workers))
        return;
    if (investment_allows(quest->problem->investment, plan)) {
        g_autoptr(Costing) costing =
            quest_cost(quest, plan, quest->goal->exact, ceiling, INFINITY, (Shortcuts){0});
        if (costing->upper < ceiling) {
            costing_destroy(solution->best);
            solution->best = g_steal_pointer(&costing);
            return;
        }
    }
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
    try_range(quest, 0, quest->count, fmin(ceiling, quest->goal->cutoff));
    solution->bound = fmin(solution->bound, solution->best->upper);
}
