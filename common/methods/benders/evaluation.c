#include "common/methods/benders/evaluation.h"

#include "common/methods/benders/risk_lp.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { MOST_PASSES = 60, MOST_EXACT_PASSES = 6 };
/* A gap below this share of the lower bound's lead over the estimate is not worth closing. */
static const double FAR = 0.3;
/* A plan may cost nothing but rounding errors. The objective's size is then this share of the
 * dearest unit. */
static const double LEAST_MONEY = 1e-5;

typedef struct {
    Problem *problem;
    EvaluationGoal goal;
    Evaluation *evaluation;
    GPtrArray *schedules; /* of the passes, and their mixtures */
    RiskLp *risk_lp;
    double *risk_weights;
    double *sorted; /* the risk weights of the last schedule that was valued */
    double *factors;
    const Schedule *best;
    const Schedule *mixture; /* the best, where slots are not convex and it may not be runnable */
    double mixed_upper;
} Search;

static int factor_count(const Problem *problem)
{
    return problem->cut_groups->count * problem->objective->component_count;
}

/* Carries the last risk weights over, for each measure whose scenarios still fit it. */
static void resume_risk_weights(Search *search)
{
    const Objective *objective = search->problem->objective;
    int count = objective_scenario_count(objective);
    const double *last =
        (void *)g_array_set_size(search->problem->risk_weights, (guint)count)->data;
    double parts[OPERATOR_COUNT];
    objective_value(objective, search->evaluation->plan, NULL, parts, search->risk_weights);
    double excess[OPERATOR_COUNT] = {0};
    for (int i = 0; i < count; i++)
        excess[objective_scenario(objective, i)->measure] += last[i] - search->risk_weights[i];
    for (int i = 0; i < count; i++)
        if (fabs(excess[objective_scenario(objective, i)->measure]) < ROUNDING_NOISE)
            search->risk_weights[i] = last[i];
}

static double value_of(Search *search, const Schedule *schedule, double parts[OPERATOR_COUNT])
{
    return objective_value(search->problem->objective, search->evaluation->plan,
                           schedule->components, parts, search->sorted);
}

static void offer(Search *search, const Schedule *schedule)
{
    double parts[OPERATOR_COUNT];
    double value = value_of(search, schedule, parts);
    if (value >= search->evaluation->upper)
        return;
    search->evaluation->upper = value;
    memcpy(search->evaluation->parts, parts, sizeof parts);
    search->best = schedule;
}

static void note_money(Search *search, const Schedule *schedule)
{
    Problem *problem = search->problem;
    const Objective *objective = problem->objective;
    double money = 0;
    double dearest = 0;
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const double *investment = objective_scenario(objective, i)->investment;
        money += search->risk_weights[i] *
                 fabs(objective_scenario_value(objective, i, search->evaluation->plan, NULL));
        dearest =
            fmax(dearest, investment ? numbers_peak(investment, objective->decision_count) : 0);
    }
    for (int cut_group = 0; cut_group < problem->cut_groups->count; cut_group++)
        money += problem->cut_groups->weights[cut_group] *
                 numbers_peak(ROW(schedule->components, cut_group, objective->component_count),
                              OPERATOR_COUNT);
    money = fmax(money, LEAST_MONEY * dearest);
    /* Poor plans cost far more than good ones, so the scale falls at once and rises slowly. */
    if (money > 0)
        problem->money = problem->money > 0 ? fmin(money, 1.2 * problem->money) : money;
}

static void keep_duals(Search *search, double floor)
{
    Evaluation *evaluation = search->evaluation;
    Problem *problem = search->problem;
    evaluation->lower = floor;
    numbers_replace(&evaluation->factors, search->factors, factor_count(problem));
    g_free(evaluation->prices);
    evaluation->prices = subproblems_prices(problem);
    g_clear_pointer(&evaluation->cuts, g_ptr_array_unref);
    evaluation->cuts =
        subproblems_cuts(problem, evaluation->plan, search->risk_weights, search->factors);
    memcpy(problem->risk_weights->data, search->risk_weights,
           sizeof(double) * problem->risk_weights->len);
}

static const Schedule *run_pass(Search *search)
{
    Evaluation *evaluation = search->evaluation;
    Problem *problem = search->problem;
    objective_factors(problem->objective, search->risk_weights, search->factors);
    int slot = -1;
    SlotStatus status =
        subproblems_solve(problem, evaluation->plan, &problem->trade, search->factors,
                          search->goal.task, search->goal.shortcuts, &slot);
    evaluation->slack_cost = slots_slack_cost(problem->slots);
    evaluation->short_of_share = slots_normal_needed_slack(problem->slots);
    evaluation->rough |= slots_took_shortcut(problem->slots);
    if (status != SLOT_SOLVED) {
        if (!search->best) {
            evaluation->status = status;
            evaluation->slot = slot;
            evaluation->lower = status == SLOT_FAILED ? -INFINITY : INFINITY;
            evaluation->cuts = subproblems_feasibility_cuts(problem, evaluation->plan);
        }
        return NULL;
    }
    Schedule *schedule = subproblems_schedule(problem);
    g_ptr_array_add(search->schedules, schedule);
    if (!search->best)
        note_money(search, schedule);
    double floor = subproblems_floor(problem, evaluation->plan, search->risk_weights);
    if (floor > evaluation->lower)
        keep_duals(search, floor);
    offer(search, schedule);
    return schedule;
}

static bool is_settled(const Search *search)
{
    const Evaluation *evaluation = search->evaluation;
    double gap = fmin(evaluation->upper, search->mixed_upper) - evaluation->lower;
    return gap <= fmax(fmax(search->goal.tolerance, search->goal.shortcuts.extrapolation_error),
                       EVALUATION_PRECISION * search->problem->money) ||
           evaluation->lower >= search->goal.cutoff ||
           gap <= FAR * (evaluation->lower - search->goal.estimate);
}

/* A mixture of exact schedules may not be runnable. Under bids the objective is only a bound, and
 * the mixture keeps it one. */
static bool must_verify(const Search *search)
{
    return search->goal.task.exact && !search->problem->trade.bids &&
           !slots_are_convex(search->problem->slots);
}

/* Mixes the schedules so far. Returns whether that moves the risk weights. */
static bool mix(Search *search, const Schedule *latest)
{
    int count = objective_scenario_count(search->problem->objective);
    g_autofree double *before = numbers_copy(search->risk_weights, count);
    if (search->schedules->len == 1) {
        memcpy(search->risk_weights, search->sorted, sizeof(double) * (size_t)count);
        return true;
    }
    if (!search->risk_lp)
        search->risk_lp =
            risk_lp_new(search->problem, search->evaluation->plan, search->schedules->pdata[0]);
    risk_lp_add(search->risk_lp, latest);
    Schedule *mixture = risk_lp_solve(search->risk_lp, search->risk_weights);
    if (!mixture)
        return false;
    g_ptr_array_add(search->schedules, mixture);
    double parts[OPERATOR_COUNT];
    if (must_verify(search)) {
        search->mixture = mixture;
        search->mixed_upper = value_of(search, mixture, parts);
    } else {
        offer(search, mixture);
    }
    return !numbers_equal(before, search->risk_weights, count);
}

/* Runs the slots at the mixture's offtake, or as near to it as they can. */
static void verify_mixture(Search *search)
{
    Problem *problem = search->problem;
    Trade pinned = problem->trade;
    pinned.lower = pinned.upper = search->mixture->offtake;
    int slot = -1;
    if (subproblems_solve(problem, search->evaluation->plan, &pinned, search->factors,
                          (SlotTask){ELASTIC_OFFTAKE, true}, (Shortcuts){0}, &slot) != SLOT_SOLVED)
        return;
    Schedule *schedule = subproblems_schedule(problem);
    g_ptr_array_add(search->schedules, schedule);
    offer(search, schedule);
}

Evaluation *evaluation_new(Problem *problem, const double *plan, EvaluationGoal goal)
{
    Evaluation *evaluation = g_new(Evaluation, 1);
    *evaluation = (Evaluation){.slot = -1, .upper = INFINITY, .lower = -INFINITY};
    evaluation->plan = numbers_copy(plan, problem->investment->count);
    int count = objective_scenario_count(problem->objective);
    g_autofree double *risk_weights = numbers_new(count);
    g_autofree double *sorted = numbers_new(count);
    g_autofree double *factors = numbers_new(factor_count(problem));
    g_autoptr(GPtrArray) schedules = g_ptr_array_new_with_free_func(schedule_destroy);
    Search search = {problem,   goal,    evaluation,
                     schedules, NULL,    risk_weights,
                     sorted,    factors, .mixed_upper = INFINITY};
    resume_risk_weights(&search);
    for (int pass = 0; pass < (must_verify(&search) ? MOST_EXACT_PASSES : MOST_PASSES); pass++) {
        const Schedule *schedule = run_pass(&search);
        if (!schedule || is_settled(&search) || !mix(&search, schedule) || is_settled(&search))
            break;
    }
    if (search.mixture &&
        search.mixed_upper < fmin(evaluation->upper - goal.tolerance, goal.cutoff))
        verify_mixture(&search);
    risk_lp_destroy(search.risk_lp);
    guint place = 0;
    if (g_ptr_array_find(schedules, search.best, &place))
        evaluation->schedule = g_ptr_array_steal_index(schedules, place);
    return evaluation;
}

void evaluation_destroy(Evaluation *evaluation)
{
    if (!evaluation)
        return;
    schedule_destroy(evaluation->schedule);
    g_clear_pointer(&evaluation->cuts, g_ptr_array_unref);
    g_free(evaluation->plan);
    g_free(evaluation->factors);
    g_free(evaluation->prices);
    g_free(evaluation->shadow_prices);
    g_free(evaluation);
}

double *evaluation_risk_weights(const Evaluation *evaluation, const Problem *problem, Role role)
{
    double *risk_weights = numbers_new(problem->study->slot_count);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        risk_weights[slot] = ROW(evaluation->factors, problem->cut_groups->of_slot[slot],
                                 problem->objective->component_count)[role];
    return risk_weights;
}
