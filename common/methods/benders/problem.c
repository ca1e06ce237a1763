#include "common/methods/benders/problem.h"

#include "common/methods/benders/totals.h"

Problem *problem_new(const Study *study, const Operator *const operators[OPERATOR_COUNT],
                     Workers *workers, bool penalised)
{
    Problem *problem = g_new0(Problem, 1);
    problem->study = study;
    problem->workers = workers;
    problem->investment = investment_new(study, operators);
    problem->cut_groups = cut_groups_new(problem->investment);
    problem->objective = objective_new(problem->investment, problem->cut_groups, operators);
    problem->slots =
        slots_new(problem->investment, problem->cut_groups, operators, workers, penalised);
    problem->security = security_cuts_new(operators);
    problem->risk_weights = g_array_new(FALSE, TRUE, sizeof(double));
    problem_prepare_search(problem);
    problem_set_trade(problem, (Trade){0});
    return problem;
}

Problem *problem_new_like(const Problem *first, const Operator *const operators[OPERATOR_COUNT])
{
    Problem *problem = g_new(Problem, 1);
    *problem =
        (Problem){.study = first->study,
                  .investment = first->investment,
                  .cut_groups = first->cut_groups,
                  .objective = objective_new(first->investment, first->cut_groups, operators),
                  .slots = first->slots,
                  .workers = first->workers,
                  .security = first->security,
                  .risk_weights = g_array_new(FALSE, TRUE, sizeof(double)),
                  .totals = first->totals,
                  .slack_prices = first->slack_prices,
                  .pseudo_costs = first->pseudo_costs,
                  .borrows = true};
    problem_set_trade(problem, (Trade){0});
    return problem;
}

void problem_destroy(Problem *problem)
{
    if (!problem)
        return;
    cut_pool_destroy(problem->cuts);
    objective_destroy(problem->objective);
    g_array_unref(problem->risk_weights);
    if (!problem->borrows) {
        security_cuts_unref(problem->security);
        slots_destroy(problem->slots);
        cut_groups_destroy(problem->cut_groups);
        investment_destroy(problem->investment);
        g_ptr_array_unref(problem->totals);
        g_free(problem->pseudo_costs);
        g_free(problem->slack_prices);
    }
    g_free(problem);
}

void problem_set_trade(Problem *problem, Trade trade)
{
    problem->trade = trade;
    cut_pool_destroy(problem->cuts);
    problem->cuts = cut_pool_new(problem_is_aggregated(problem) ? 1 : problem->cut_groups->count);
}

bool problem_is_aggregated(const Problem *problem)
{
    enum { MOST_BIDS_BY_GROUP = 10 };
    bool staged = problem->study->staged && problem->study->period_count > 1;
    return problem->trade.bids && (!staged || problem->trade.bids->len > MOST_BIDS_BY_GROUP);
}

void problem_prepare_search(Problem *problem)
{
    problem->slack_prices = g_new0(double, (gsize)problem->investment->count + 1);
    problem->totals = totals_new(problem->investment);
    problem->pseudo_costs = g_new0(PseudoCost, (gsize)problem_branching_count(problem) + 1);
}

int problem_branching_count(const Problem *problem)
{
    return problem->investment->count + (int)problem->totals->len;
}

double problem_work(const Problem *problem)
{
    return problem->work + slots_work(problem->slots);
}
