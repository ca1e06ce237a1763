#include "common/methods/central.h"

#include "common/methods/collect.h"
#include "common/methods/columns/columns.h"
#include "common/methods/directions.h"
#include "common/methods/extensive_solve.h"
#include "common/methods/extensive_start.h"
#include "common/methods/infeasibility.h"
#include "common/methods/sampling/standard_search.h"
#include "common/model/security/contingency.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

/* With a plan in hand, the search ends after this much work, about ten minutes of one core's. */
static const double EFFORT = 6e8;

bool central_is_fixed(const CentralOptions *options, const Operator *owner, int period)
{
    bool certain = !owner->study->staged || owner->study->periods[period].reach > 1 - LP_TOLERANCE;
    return options->plans[owner->role] && (certain || !options->adapts);
}

typedef struct {
    Operator *const *operators;
    const CentralOptions *options;
} Task;

static Solution search(Problem *problem, double gap, const double *start, void *task)
{
    Operator *const *operators = ((Task *)task)->operators;
    const CentralOptions *options = ((Task *)task)->options;
    const Investment *investment = problem->investment;
    g_autofree double *lower = numbers_new(investment->count);
    g_autofree double *upper = numbers_new(investment->count);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (options->plans[role])
            investment_set_builds(investment, (Role)role, options->plans[role], lower);
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        bool fixed = !decision->coupling->limit_share &&
                     central_is_fixed(options, decision->owner, decision->period);
        upper[i] = fixed ? lower[i] : decision->coupling->upper;
        lower[i] = fixed ? lower[i] : 0;
    }
    Goal goal = open_goal;
    goal.integer = goal.exact = goal.snaps = goal.unclamped = true;
    goal.lower = lower;
    goal.upper = upper;
    goal.gap = gap;
    goal.work_limit = options->gap > 0 && !options->has_time_limit ? EFFORT : INFINITY;
    goal.should_stop = options->should_stop;
    goal.context = options->context;
    g_autofree double *relaxed = options->method == METHOD_BENDERS && !start
                                     ? extensive_start(problem, operators, &goal)
                                     : NULL;
    goal.start = relaxed ? relaxed : start;
    goal.starts_at_vertex = relaxed != NULL;
    if (options->method == METHOD_BENDERS || start)
        return directions_are_needed(operators[ROLE_GAS]) ? directions_solve(problem, &goal)
                                                          : benders_solve(problem, &goal);
    return columns_solve(problem, &goal, operators, problem->workers,
                         options->method == METHOD_COLUMNS_ASYNC);
}

/* A stand-in for an operator has no part in them. */
static StandardSearch standards_of(const Study *study, Operator *const operators[OPERATOR_COUNT],
                                   const CentralOptions *options)
{
    Case whole = {.study = (Study *)study};
    bool given = !options->adapts;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        whole.operators[role] = operators[role] && operators[role]->verify ? operators[role] : NULL;
        given &= !whole.operators[role] || options->plans[role];
    }
    return standard_search_new(whole, (StandardOptions){options->gap, given, options->measures,
                                                        options->should_stop, options->context});
}

/* One operator's entries of a vector for the decisions, which may be NULL. */
static double *own_decisions(const Investment *investment, const Operator *owner, const double *all)
{
    double *own = all ? numbers_new(investment->count) : NULL;
    for (int i = 0, next = 0; all && i < investment->count; i++)
        if (investment->decisions[i].owner == owner)
            own[next++] = all[i];
    return own;
}

static OperatorResult *result_of(const Problem *problem, const Operator *owner,
                                 const Solution *solution, Workers *workers, GError **error)
{
    const Evaluation *best = solution->best;
    g_autofree double *prices = goal_multipliers(
        problem->study, solution->final_prices ? solution->final_prices : best->prices,
        solution->prices);
    g_autofree double *shadow_prices =
        own_decisions(problem->investment, owner, best->shadow_prices);
    g_autoptr(GArray) builds = investment_builds(problem->investment, owner->role, best->plan);
    g_autofree double *risk_weights = evaluation_risk_weights(best, problem, owner->role);
    g_autofree double *limit_shares =
        investment_limit_shares(problem->investment, owner->role, best->plan);
    Settlement settlement = {
        builds,       limit_shares, best->schedule->offtake,
        prices,       risk_weights, problem->study->link_count == 0 ? problem->slots : NULL,
        shadow_prices};
    return collect_result(owner, &settlement, workers, error);
}

static bool summarise(const Solution *solution, const CentralOptions *options, double money,
                      CentralResult *result, GError **error)
{
    Summary *summary = &result->summary;
    if (solution->best) {
        bool proven = central_set_bound(result, solution->bound, options->gap, money);
        summary->status = proven ? STATUS_OPTIMAL : STATUS_CONVERGED;
        bool stopped = options->should_stop && options->should_stop(options->context);
        if (!proven && (stopped || solution->status == SOLVE_FAILED))
            summary->status = STATUS_LIMIT;
    } else if (solution->status == SOLVE_STOPPED) {
        summary->status = STATUS_LIMIT;
        summary->bound = isfinite(solution->bound) ? solution->bound : NAN;
    } else if (solution->status == SOLVE_DONE && solution->bound == INFINITY) {
        summary->status = STATUS_INFEASIBLE;
        summary->infeasible_slot = solution->slot;
    } else {
        g_set_error(error, PLANNER_ERROR, 0,
                    "the solver found no plan, and could not prove that there is none");
        return false;
    }
    return true;
}

static bool decompose(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      const CentralOptions *options, CentralResult *result, GError **error)
{
    *result = (CentralResult){.summary = {.objective = NAN, .bound = NAN, .infeasible_slot = -1}};
    Workers *workers = workers_new(options->threads);
    workers_observe(workers, options->observer);
    Problem *problem = problem_new(study, (const Operator *const *)operators, workers, false);
    g_autofree double *nothing = numbers_new(study_entry_count(study));
    if (!operators[ROLE_ELECTRICITY])
        problem_set_trade(problem, (Trade){.lower = nothing, .upper = nothing});
    Task task = {operators, options};
    g_auto(Solution) solution = {0};
    g_auto(StandardSearch) standards = standards_of(study, operators, options);
    bool done = standard_search_run(&standards, problem, search, &task, &solution, error);

    workers_report(workers, "working out the results", NAN);
    double objective = 0;
    for (int role = 0; solution.best && done && role < OPERATOR_COUNT; role++) {
        if (!operators[role])
            continue;
        result->operators[role] = result_of(problem, operators[role], &solution, workers, error);
        done = result->operators[role] != NULL;
        objective += done ? result->operators[role]->objective : 0;
        result->summary.objective = objective;
    }
    done = done && summarise(&solution, options, problem->money, result, error);
    if (done && solution.best)
        extensive_finish(study, operators, options, solution.best->plan, result);
    if (done)
        standard_search_report(&standards, &solution, result->operators, &result->summary);
    if (result->summary.status == STATUS_INFEASIBLE && problem->breach && !*result->summary.cause)
        result->breach = contingency_text(problem->breach);
    if (!done)
        central_result_clear(result);
    if (done && options->kept) {
        *options->kept = problem;
        return true;
    }
    problem_destroy(problem);
    workers_destroy(workers);
    return done;
}

bool central_solve(const Study *study, Operator *const operators[OPERATOR_COUNT],
                   const CentralOptions *options, CentralResult *result, GError **error)
{
    bool done = (extensive_suits(study, operators) ? extensive_solve : decompose)(
        study, operators, options, result, error);
    Summary *summary = &result->summary;
    summary->unfinished = summary->status == STATUS_CONVERGED || summary->status == STATUS_LIMIT;
    if (done && summary->status == STATUS_INFEASIBLE && !result->breach && !*summary->cause) {
        g_autofree char *cause =
            infeasibility_cause(study, operators, summary->infeasible_slot, options);
        g_strlcpy(summary->cause, cause ? cause : "", sizeof summary->cause);
    }
    return done;
}

void central_result_clear(CentralResult *result)
{
    g_clear_pointer(&result->breach, g_free);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&result->operators[role], operator_result_destroy);
}
