#include "common/methods/benders/costing.h"

#include "common/methods/benders/mixing.h"
#include "common/study/numbers.h"

enum { MOST_PASSES = 60, MOST_EXACT_PASSES = 6 };
static const double PRECISION = 1e-10;
/* A gap below this share of the lower bound's lead over the estimate is not worth closing. */
static const double FAR = 0.3;
/* A plan may cost nothing but rounding errors. The objective's size is then this share of the
 * dearest unit. */
static const double LEAST_MONEY = 1e-5;

typedef struct {
    Problem *problem;
    CostingGoal goal;
    Costing *costing;
    GPtrArray *schedules; /* of the passes, and their mixtures */
    Mixing *mixing;
    double *emphasis;
    double *sorted; /* the emphasis of the last schedule that was valued */
    double *factors;
    const Schedule *best;
    const Schedule *mixture; /* the best, where slots are not convex and it may not be runnable */
    double mixed_upper;
} Search;

static int factor_count(const Problem *problem)
{
    return problem->bundles->count * problem->objective->account_count;
}

/* Carries the last emphasis over, for each measure whose scenarios still fit it. */
static void resume_emphasis(Search *search)
{
    const Objective *objective = search->problem->objective;
    int count = objective_scenario_count(objective);
    const double *last = (void *)g_array_set_size(search->problem->emphasis, (guint)count)->data;
    double parts[OPERATOR_COUNT];
    objective_value(objective, search->costing->plan, NULL, parts, search->emphasis);
    double excess[OPERATOR_COUNT] = {0};
    for (int i = 0; i < count; i++)
        excess[objective_scenario(objective, i)->measure] += last[i] - search->emphasis[i];
    for (int i = 0; i < count; i++)
        if (fabs(excess[objective_scenario(objective, i)->measure]) < 1e-12)
            search->emphasis[i] = last[i];
}

static double value_of(Search *search, const Schedule *schedule, double parts[OPERATOR_COUNT])
{
    return objective_value(search->problem->objective, search->costing->plan, schedule->accounts,
                           parts, search->sorted);
}

static void offer(Search *search, const Schedule *schedule)
{
    double parts[OPERATOR_COUNT];
    double value = value_of(search, schedule, parts);
    if (value >= search->costing->upper)
        return;
    search->costing->upper = value;
    memcpy(search->costing->parts, parts, sizeof parts);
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
        money += search->emphasis[i] *
                 fabs(objective_scenario_value(objective, i, search->costing->plan, NULL));
        dearest =
            fmax(dearest, investment ? numbers_peak(investment, objective->decision_count) : 0);
    }
    for (int bundle = 0; bundle < problem->bundles->count; bundle++)
        money +=
            problem->bundles->weights[bundle] *
            numbers_peak(ROW(schedule->accounts, bundle, objective->account_count), OPERATOR_COUNT);
    money = fmax(money, LEAST_MONEY * dearest);
    /* Poor plans cost far more than good ones, so the scale falls at once and rises slowly. */
    if (money > 0)
        problem->money = problem->money > 0 ? fmin(money, 1.2 * problem->money) : money;
}

static void keep_duals(Search *search, double floor)
{
    Costing *costing = search->costing;
    Problem *problem = search->problem;
    costing->lower = floor;
    numbers_replace(&costing->factors, search->factors, factor_count(problem));
    g_free(costing->prices);
    costing->prices = pass_prices(problem);
    g_clear_pointer(&costing->cuts, g_ptr_array_unref);
    costing->cuts = pass_cuts(problem, costing->plan, search->emphasis, search->factors);
    memcpy(problem->emphasis->data, search->emphasis, sizeof(double) * problem->emphasis->len);
}

static const Schedule *run_pass(Search *search)
{
    Costing *costing = search->costing;
    Problem *problem = search->problem;
    objective_factors(problem->objective, search->emphasis, search->factors);
    int slot = -1;
    SlotStatus status = pass_solve(problem, costing->plan, &problem->trade, search->factors,
                                   search->goal.task, search->goal.shortcuts, &slot);
    costing->overdraft = slots_overdraft(problem->slots);
    costing->rough |= slots_took_shortcut(problem->slots);
    if (status != SLOT_SOLVED) {
        if (!search->best) {
            costing->status = status;
            costing->slot = slot;
            costing->lower = status == SLOT_FAILED ? -INFINITY : INFINITY;
            costing->cuts = pass_feasibility_cuts(problem, costing->plan);
        }
        return NULL;
    }
    Schedule *schedule = pass_schedule(problem);
    g_ptr_array_add(search->schedules, schedule);
    if (!search->best)
        note_money(search, schedule);
    double floor = pass_floor(problem, costing->plan, search->emphasis);
    if (floor > costing->lower)
        keep_duals(search, floor);
    offer(search, schedule);
    return schedule;
}

static bool is_settled(const Search *search)
{
    const Costing *costing = search->costing;
    double gap = fmin(costing->upper, search->mixed_upper) - costing->lower;
    return gap <= fmax(fmax(search->goal.tolerance, search->goal.shortcuts.leeway),
                       PRECISION * search->problem->money) ||
           costing->lower >= search->goal.cutoff ||
           gap <= FAR * (costing->lower - search->goal.estimate);
}

/* A mixture of exact schedules may not be runnable. Under bids the objective is only a bound, and
 * the mixture keeps it one. */
static bool must_verify(const Search *search)
{
    return search->goal.task.exact && !search->problem->trade.bids &&
           !slots_are_convex(search->problem->slots);
}

/* Mixes the schedules so far. Returns whether that moves the emphasis. */
static bool mix(Search *search, const Schedule *latest)
{
    int count = objective_scenario_count(search->problem->objective);
    g_autofree double *before = numbers_copy(search->emphasis, count);
    if (search->schedules->len == 1) {
        memcpy(search->emphasis, search->sorted, sizeof(double) * (size_t)count);
        return true;
    }
    if (!search->mixing)
        search->mixing =
            mixing_new(search->problem, search->costing->plan, search->schedules->pdata[0]);
    mixing_add(search->mixing, latest);
    Schedule *mixture = mixing_solve(search->mixing, search->emphasis);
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
    return !numbers_equal(before, search->emphasis, count);
}

/* Runs the slots at the mixture's offtake, or as near to it as they can. */
static void verify_mixture(Search *search)
{
    Problem *problem = search->problem;
    Trade pinned = problem->trade;
    pinned.lower = pinned.upper = search->mixture->offtake;
    int slot = -1;
    if (pass_solve(problem, search->costing->plan, &pinned, search->factors,
                   (SlotTask){GIVE_OFFTAKE, true}, (Shortcuts){0}, &slot) != SLOT_SOLVED)
        return;
    Schedule *schedule = pass_schedule(problem);
    g_ptr_array_add(search->schedules, schedule);
    offer(search, schedule);
}

Costing *costing_new(Problem *problem, const double *plan, CostingGoal goal)
{
    Costing *costing = g_new(Costing, 1);
    *costing = (Costing){.slot = -1, .upper = INFINITY, .lower = -INFINITY};
    costing->plan = numbers_copy(plan, problem->investment->count);
    int count = objective_scenario_count(problem->objective);
    g_autofree double *emphasis = numbers_new(count);
    g_autofree double *sorted = numbers_new(count);
    g_autofree double *factors = numbers_new(factor_count(problem));
    g_autoptr(GPtrArray) schedules = g_ptr_array_new_with_free_func(schedule_destroy);
    Search search = {problem,   goal,    costing,
                     schedules, NULL,    emphasis,
                     sorted,    factors, .mixed_upper = INFINITY};
    resume_emphasis(&search);
    for (int pass = 0; pass < (must_verify(&search) ? MOST_EXACT_PASSES : MOST_PASSES); pass++) {
        const Schedule *schedule = run_pass(&search);
        if (!schedule || is_settled(&search) || !mix(&search, schedule) || is_settled(&search))
            break;
    }
    if (search.mixture && search.mixed_upper < fmin(costing->upper - goal.tolerance, goal.cutoff))
        verify_mixture(&search);
    mixing_destroy(search.mixing);
    guint place = 0;
    if (g_ptr_array_find(schedules, search.best, &place))
        costing->schedule = g_ptr_array_steal_index(schedules, place);
    return costing;
}

void costing_destroy(Costing *costing)
{
    if (!costing)
        return;
    schedule_destroy(costing->schedule);
    g_clear_pointer(&costing->cuts, g_ptr_array_unref);
    g_free(costing->plan);
    g_free(costing->factors);
    g_free(costing->prices);
    g_free(costing);
}

double *costing_emphasis(const Costing *costing, const Problem *problem, Role role)
{
    double *emphasis = numbers_new(problem->study->slot_count);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        emphasis[slot] = ROW(costing->factors, problem->bundles->of_slot[slot],
                             problem->objective->account_count)[role];
    return emphasis;
}
