#include "common/methods/benders/workspace.h"

#include "common/solver/tolerances.h"

double benders_tolerance(const Benders *benders, double value)
{
    const Goal *goal = benders->goal;
    double tolerance = goal->tolerance;
    if (isfinite(value))
        tolerance += goal->gap * fabs(value);
    if (isfinite(goal->cutoff) && value < goal->cutoff)
        tolerance += goal->haste * (goal->cutoff - value);
    return fmax(tolerance, BOUND_PRECISION * benders->problem->money);
}

static void add_security_cuts(Problem *problem, const Goal *goal, double cutoff,
                              Evaluation *evaluation)
{
    problem->breach = NULL;
    if (evaluation->status != SLOT_SOLVED)
        return;
    SeparationQuery query = {problem->investment, evaluation->plan,
                             goal->integer && evaluation->upper < cutoff, goal->should_stop,
                             goal->context};
    Separation found = security_cuts_separate(problem->security, query, evaluation->cuts);
    if (found.status == SLOT_SOLVED)
        return;
    problem->breach = found.breach;
    evaluation->status = found.status;
    evaluation->slot = found.slot;
    evaluation->upper = INFINITY;
    evaluation->lower = found.breach ? INFINITY : evaluation->lower;
}

Evaluation *benders_evaluate(Benders *benders, const double *plan, bool exact, double cutoff,
                             double estimate, Shortcuts shortcuts)
{
    double size = fmin(benders->problem->money, fabs(benders->solution->bound));
    double tolerance = (benders->goal->tolerance + benders->goal->gap * size) / 4;
    bool may_be_rough =
        !benders->problem->trade.bids && (benders->goal->integer || benders->goal->rough);
    shortcuts.extrapolation_error = may_be_rough && benders->has_cuts && !benders->ignores_outages
                                        ? shortcuts.extrapolation_error
                                        : 0;
    shortcuts.slack_prices = may_be_rough ? shortcuts.slack_prices : NULL;
    shortcuts.ignores_outages = benders->ignores_outages;
    Evaluation *evaluation = evaluation_new(
        benders->problem, plan,
        (EvaluationGoal){{ELASTIC_COUPLINGS, exact}, tolerance, cutoff, estimate, shortcuts});
    benders->has_cuts |= evaluation->status == SLOT_SOLVED;
    add_security_cuts(benders->problem, benders->goal, cutoff, evaluation);
    master_pool_cuts(benders->master, evaluation);
    if (evaluation->status == SLOT_INFEASIBLE || evaluation->status == SLOT_UNSERVABLE)
        benders->solution->slot = evaluation->slot;
    return evaluation;
}

bool benders_is_spent(const Benders *benders)
{
    return problem_work(benders->problem) - benders->first_work > benders->goal->work_limit;
}

bool benders_must_stop(Benders *benders)
{
    const Goal *goal = benders->goal;
    Solution *solution = benders->solution;
    bool spent = benders_is_spent(benders) && (solution->best || isfinite(goal->cutoff));
    double upper = solution->best ? solution->best->upper : NAN;
    workers_report(benders->problem->workers, solution->best ? "branch and bound" : "relaxation",
                   (upper - solution->bound) / fabs(upper));
    if (workers_interrupted(benders->problem->workers) ||
        (solution->status == SOLVE_DONE &&
         (spent || (goal->should_stop && goal->should_stop(goal->context)))))
        solution->status = SOLVE_STOPPED;
    return solution->status != SOLVE_DONE;
}
