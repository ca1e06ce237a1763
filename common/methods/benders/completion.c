/* In a large study the cuts know too little of any plan's sizes for the tree to confirm it: it
 * moves on to other whole units first. So at intervals the best plan that it has tried keeps its
 * whole units, and gets its sizes from a relaxation of its own. */
#include "common/methods/benders/tree.h"
#include "common/study/numbers.h"

enum { STEPS = 14 };
/* The tree first works this much, and this many times as much as the last completion took; see
 * lp_work. */
static const double LEAST_INTERVAL = 4e7;
static const double INTERVAL = 2;
/* Outage slots may be extrapolated within this share of the objective's size, at the first step. */
static const double FIRST_ERROR = 1e-3;

static Evaluation *best_sizes(const Tree *tree)
{
    const Benders *benders = tree->benders;
    g_autofree double *lower = numbers_copy(benders->lower, benders->count);
    g_autofree double *upper = numbers_copy(benders->upper, benders->count);
    investment_fix_whole_units(benders->problem->investment, tree->region.centre, lower, upper);
    Goal goal = *benders->goal;
    goal.integer = false;
    goal.rough = true;
    goal.start = tree->region.centre;
    goal.cutoff = tree_cutoff(tree);
    goal.step_limit = STEPS;
    goal.work_limit = LEAST_INTERVAL;
    goal.extrapolation_error = FIRST_ERROR * benders->problem->money;
    g_auto(Solution) solution = {.bound = -INFINITY, .slot = -1};
    Benders fixed = *benders;
    fixed.goal = &goal;
    fixed.solution = &solution;
    fixed.lower = lower;
    fixed.upper = upper;
    fixed.first_work = problem_work(benders->problem);
    return relaxation_solve(&fixed);
}

void tree_complete(Tree *tree)
{
    Benders *benders = tree->benders;
    double work = problem_work(benders->problem);
    if (work - tree->completed_at < fmax(LEAST_INTERVAL, INTERVAL * tree->completion_work) ||
        tree->region.value >= tree_cutoff(tree))
        return;
    g_autoptr(Evaluation) sized = best_sizes(tree);
    if (sized && sized->upper < tree_cutoff(tree)) {
        numbers_replace(&tree->slack_prices, benders->problem->slack_prices, benders->count);
        tree_try_to_confirm(tree, sized);
    }
    tree->completed_at = problem_work(benders->problem);
    tree->completion_work = tree->completed_at - work;
}
