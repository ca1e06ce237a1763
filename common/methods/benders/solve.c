#include "common/methods/benders/first_guess.h"
#include "common/methods/benders/snapping.h"
#include "common/methods/security/guard.h"
#include "common/study/numbers.h"

/* No bound is pursued to nearer than this share of the objective's size. */
static const double PRECISION = 2e-9;

const Goal open_goal = {.cutoff = INFINITY, .work_limit = INFINITY};

double quest_allowance(const Quest *quest, double value)
{
    const Goal *goal = quest->goal;
    double allowance = goal->tolerance;
    if (isfinite(value))
        allowance += goal->gap * fabs(value);
    if (isfinite(goal->cutoff) && value < goal->cutoff)
        allowance += goal->haste * (goal->cutoff - value);
    return fmax(allowance, PRECISION * quest->problem->money);
}

Costing *quest_cost(Quest *quest, const double *plan, bool exact, double cutoff, double estimate,
                    Shortcuts shortcuts)
{
    double size = fmin(quest->problem->money, fabs(quest->solution->bound));
    double tolerance = (quest->goal->tolerance + quest->goal->gap * size) / 4;
    bool may_be_rough = quest->has_cuts && !quest->problem->trade.bids &&
                        (quest->goal->whole || quest->goal->rough);
    shortcuts.leeway = may_be_rough && !quest->ignores_outages ? shortcuts.leeway : 0;
    shortcuts.overdraft_prices = may_be_rough ? shortcuts.overdraft_prices : NULL;
    shortcuts.ignores_outages = quest->ignores_outages;
    Costing *costing =
        costing_new(quest->problem, plan,
                    (CostingGoal){{GIVE_LEVERS, exact}, tolerance, cutoff, estimate, shortcuts});
    quest->has_cuts |= costing->status == SLOT_SOLVED;
    guard_review(quest->problem, quest->goal, cutoff, costing);
    master_learn(quest->master, costing);
    if (costing->status == SLOT_INFEASIBLE || costing->status == SLOT_UNSERVABLE)
        quest->solution->slot = costing->slot;
    return costing;
}

bool quest_must_stop(Quest *quest)
{
    const Goal *goal = quest->goal;
    Solution *solution = quest->solution;
    bool spent = problem_work(quest->problem) - quest->first_work > goal->work_limit &&
                 (solution->best || isfinite(goal->cutoff));
    double upper = solution->best ? solution->best->upper : NAN;
    workers_report(quest->problem->workers, solution->best ? "branch and bound" : "relaxation",
                   (upper - solution->bound) / fabs(upper));
    if (workers_interrupted(quest->problem->workers) ||
        (solution->status == SOLVE_DONE &&
         (spent || (goal->should_stop && goal->should_stop(goal->context)))))
        solution->status = SOLVE_STOPPED;
    return solution->status != SOLVE_DONE;
}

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

Solution solve(Problem *problem, const Goal *goal)
{
    int count = problem->investment->count;
    Solution solution = {.bound = -INFINITY, .slot = -1};
    g_autofree double *lower = numbers_new(count);
    g_autofree double *upper = numbers_new(count);
    for (int i = 0; i < count; i++) {
        lower[i] = goal->lower ? goal->lower[i] : 0;
        upper[i] = goal->upper ? goal->upper[i] : problem->investment->decisions[i].lever->upper;
    }
    spread_bounds(problem->investment, lower, upper);
    guard_recall(problem);
    g_autofree double *start = goal->start ? NULL : first_guess(problem, goal, lower, upper);
    Goal started = *goal;
    started.start = start ? start : goal->start;
    Quest quest = {problem, &started, master_new(problem),   &solution, count,
                   lower,   upper,    problem_work(problem), false,     goal->leeway > 0};
    g_autoptr(Costing) relaxed = relaxation_solve(&quest);
    if (!goal->whole)
        solution.best = g_steal_pointer(&relaxed);
    else if (solution.status != SOLVE_FAILED && solution.bound < goal->cutoff)
        tree_search(&quest, relaxed ? relaxed->plan : NULL);
    if (goal->whole && goal->snaps && solution.best)
        snap_sizes(&quest);
    /* The slots of an interrupted pass count as failed. */
    if (workers_interrupted(problem->workers))
        solution.status = SOLVE_STOPPED;
    master_destroy(quest.master);
    return solution;
}

void solution_clear(Solution *solution)
{
    g_clear_pointer(&solution->best, costing_destroy);
    g_clear_pointer(&solution->prices, g_free);
}
