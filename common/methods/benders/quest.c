#include "common/methods/benders/quest.h"

#include "common/methods/security/guard.h"

/* No bound is pursued to nearer than this share of the objective's size. */
static const double PRECISION = 2e-9;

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
