#include "common/methods/benders/solve.h"

#include "common/methods/benders/first_guess.h"
#include "common/methods/benders/snapping.h"
#include "common/study/numbers.h"

/* A rough answer that starts from the first guess gets this many more steps. */
enum { STEPS_AFTER_GUESS = 4 };

/* Makes the bounds agree with the order of the decisions, so that clamping a plan keeps that order.
 */
static void spread_bounds(const Investment *investment, double *lower, double *upper)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < investment->count; i++) {
            const Decision *decision = &investment->decisions[i];
            const int pairs[2][2] = {{decision->earlier, i}, {i, decision->previous_copy}};
            for (int k = 0; k < 2; k++) {
                int less = pairs[k][0];
                int more = pairs[k][1];
                if (less < 0 || more < 0 ||
                    (lower[less] <= lower[more] && upper[less] <= upper[more]))
                    continue;
                lower[more] = fmax(lower[more], lower[less]);
                upper[less] = fmin(upper[less], upper[more]);
                changed = true;
            }
        }
    }
}

/* Solves the master with the plan's whole units. The cuts and the work are left as they were, so
 * that later solves go the same way. */
static void price_final_plan(const Benders *benders)
{
    Problem *problem = benders->problem;
    Solution *solution = benders->solution;
    g_autofree double *lower = numbers_copy(benders->lower, benders->count);
    g_autofree double *upper = numbers_copy(benders->upper, benders->count);
    investment_fix_whole_units(problem->investment, solution->best->plan, lower, upper);
    bool shares = false;
    for (int i = 0; i < benders->count; i++)
        shares |= problem->investment->decisions[i].coupling->limit_share != NULL;
    if (!shares && numbers_equal(lower, upper, benders->count))
        return;
    g_autoptr(GArray) before = g_array_new(FALSE, FALSE, sizeof(Cut));
    for (int group = CUT_FEASIBILITY; group < problem->cuts->group_count; group++)
        for (guint i = 0; i < problem->cuts->groups[group]->len; i++)
            g_array_append_vals(before, problem->cuts->groups[group]->pdata[i], 1);
    double work = problem->work;
    if (master_solve(benders->master, lower, upper, INFINITY) == LP_OPTIMAL) {
        solution->best->shadow_prices = master_shadow_prices(benders->master);
        solution->final_prices = master_prices(benders->master);
    }
    problem->work = work;
    const Cut *saved = (const void *)before->data;
    for (int group = CUT_FEASIBILITY; group < problem->cuts->group_count; group++)
        for (guint i = 0; i < problem->cuts->groups[group]->len; i++)
            *(Cut *)problem->cuts->groups[group]->pdata[i] = *saved++;
}

Solution benders_solve(Problem *problem, const Goal *goal)
{
    int count = problem->investment->count;
    Solution solution = {.bound = -INFINITY, .slot = -1};
    g_autofree double *lower = numbers_new(count);
    g_autofree double *upper = numbers_new(count);
    for (int i = 0; i < count; i++) {
        lower[i] = goal->lower ? goal->lower[i] : 0;
        upper[i] = goal->upper ? goal->upper[i] : problem->investment->decisions[i].coupling->upper;
    }
    spread_bounds(problem->investment, lower, upper);
    security_cuts_recall(problem->security, problem->investment, problem->cuts);
    g_autofree double *start = goal->start ? NULL : first_guess(problem, goal, lower, upper);
    Goal started = *goal;
    started.start = start ? start : goal->start;
    if (start && goal->rough && !goal->integer)
        started.step_limit = STEPS_AFTER_GUESS;
    Benders benders = {problem, &started, master_new(problem),   &solution, count,
                       lower,   upper,    problem_work(problem), false,     goal->resumes};
    g_autoptr(Evaluation) relaxed = relaxation_solve(&benders);
    if (!goal->integer)
        solution.best = g_steal_pointer(&relaxed);
    else if (solution.status != SOLVE_FAILED && solution.bound < goal->cutoff)
        tree_search(&benders, relaxed ? relaxed->plan : NULL);
    if (goal->integer && goal->snaps && solution.best) {
        snap_sizes(&benders);
        price_final_plan(&benders);
    }
    /* The slots of an interrupted pass count as failed. */
    if (workers_interrupted(problem->workers))
        solution.status = SOLVE_STOPPED;
    master_destroy(benders.master);
    return solution;
}
