#include "common/methods/benders/pass.h"

#include "common/study/numbers.h"

Schedule *schedule_new(const Problem *problem)
{
    Schedule *schedule = g_new(Schedule, 1);
    schedule->accounts = numbers_new(problem->bundles->count * problem->objective->account_count);
    schedule->hourly = numbers_new(problem->study->slot_count * OPERATOR_COUNT);
    schedule->offtake = numbers_new(study_entry_count(problem->study));
    return schedule;
}

void schedule_destroy(void *schedule)
{
    Schedule *self = schedule;
    if (!self)
        return;
    g_free(self->accounts);
    g_free(self->hourly);
    g_free(self->offtake);
    g_free(self);
}

static void add_row(double *target, double share, const double *source, int row, int width)
{
    numbers_add(ROW(target, row, width), share, ROW(source, row, width), width);
}

void schedule_add(Schedule *target, const Problem *problem, int bundle, double share,
                  const Schedule *source)
{
    const Bundles *bundles = problem->bundles;
    add_row(target->accounts, share, source->accounts, bundle, problem->objective->account_count);
    for (int i = bundles->starts[bundle]; i < bundles->starts[bundle + 1]; i++) {
        int slot = bundles->slots[i];
        add_row(target->hourly, share, source->hourly, slot, OPERATOR_COUNT);
        add_row(target->offtake, share, source->offtake, slot, problem->study->link_count);
    }
}

SlotStatus pass_solve(Problem *problem, const double *plan, const Trade *trade,
                      const double *factors, SlotTask task, Shortcuts shortcuts, int *slot)
{
    slots_solve(problem->slots, plan, trade, factors, problem->objective->account_count, task,
                shortcuts);
    static const SlotStatus worst_first[] = {SLOT_UNSERVABLE, SLOT_INFEASIBLE, SLOT_FAILED};
    for (size_t i = 0; i < G_N_ELEMENTS(worst_first); i++) {
        *slot = slots_find(problem->slots, worst_first[i]);
        if (*slot >= 0)
            return worst_first[i];
    }
    return SLOT_SOLVED;
}

Schedule *pass_schedule(Problem *problem)
{
    int links = problem->study->link_count;
    int width = problem->objective->account_count;
    Schedule *schedule = schedule_new(problem);
    g_autofree double *accounts = numbers_new(width);
    for (int slot = 0; slot < problem->study->slot_count; slot++) {
        slots_accounts(problem->slots, slot, &problem->trade, accounts);
        numbers_add(ROW(schedule->accounts, problem->bundles->of_slot[slot], width),
                    problem->bundles->shares[slot], accounts, width);
        numbers_add(ROW(schedule->hourly, slot, OPERATOR_COUNT), 1, accounts, OPERATOR_COUNT);
        numbers_add(ROW(schedule->offtake, slot, links), 1,
                    ANSWER_OFFTAKE(slots_answer(problem->slots, slot)), links);
        problem->peak_account = fmax(problem->peak_account, numbers_peak(accounts, OPERATOR_COUNT));
    }
    return schedule;
}

/* The part of the objective that no slot changes. Adds its slopes to `slopes`, if given. */
static double standing_cost(const Problem *problem, const double *plan, const double *emphasis,
                            double *slopes)
{
    const Objective *objective = problem->objective;
    double cost = 0;
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const double *investment = objective_scenario(objective, i)->investment;
        cost += emphasis[i] * objective_scenario_value(objective, i, plan, NULL);
        if (slopes && investment)
            numbers_add(slopes, emphasis[i], investment, objective->decision_count);
    }
    return cost;
}

double pass_floor(const Problem *problem, const double *plan, const double *emphasis)
{
    double floor = standing_cost(problem, plan, emphasis, NULL);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        floor += problem->study->slots[slot].weight * slots_scale(problem->slots, slot) *
                 slots_answer(problem->slots, slot)->floor;
    return floor;
}

static void add_prices(const Problem *problem, int slot, double scale, double *prices)
{
    int links = problem->study->link_count;
    numbers_add(prices, scale, ANSWER_PRICES(slots_answer(problem->slots, slot), links), links);
}

double *pass_prices(const Problem *problem)
{
    double *prices = numbers_new(study_entry_count(problem->study));
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        add_prices(problem, slot, slots_scale(problem->slots, slot),
                   ROW(prices, slot, problem->study->link_count));
    return prices;
}

double *pass_limits(const Problem *problem)
{
    int links = problem->study->link_count;
    double *limits = numbers_new(study_entry_count(problem->study));
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        numbers_add(ROW(limits, slot, links), 1,
                    ANSWER_LIMITS(slots_answer(problem->slots, slot), links), links);
    return limits;
}

/* Adds a multiple of a slot's cut to `slopes`, and returns that multiple of its height. */
static double add_slot_cut(const Problem *problem, int slot, double multiple, double *slopes)
{
    const SlotAnswer *answer = slots_answer(problem->slots, slot);
    for (int lever = 0; lever < problem->investment->lever_count; lever++) {
        Service service = investment_service(problem->investment, slot, lever);
        double slope = multiple * ANSWER_SLOPES(answer, problem->study->link_count)[lever];
        if (service.added >= 0)
            slopes[service.added] += slope;
        if (service.removed >= 0)
            slopes[service.removed] -= slope;
    }
    return multiple * answer->value;
}

static Cut *aggregated_cut(const Problem *problem, const double *plan, const double *emphasis)
{
    g_autofree double *slopes = numbers_new(problem->investment->count);
    double height = standing_cost(problem, plan, emphasis, slopes);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        height += add_slot_cut(
            problem, slot, problem->study->slots[slot].weight * slots_scale(problem->slots, slot),
            slopes);
    Cut *cut = cut_new(0, height, slopes, plan, problem->investment->count);
    cut->factors = numbers_new(cut->width = 1);
    cut->factors[0] = 1;
    return cut;
}

/* Of the tangent to gas's term in a slot's objective. */
static double gas_intercept(const Problem *problem, int slot, double factor)
{
    const SlotAnswer *answer = slots_answer(problem->slots, slot);
    int links = problem->study->link_count;
    return factor / slots_scale(problem->slots, slot) * answer->accounts[ROLE_GAS] -
           numbers_dot(ANSWER_PRICES(answer, links), ANSWER_OFFTAKE(answer), links);
}

/* The cut is divided by the slots' scale, so that equal ratios of the factors give equal cuts. */
static Cut *bundle_cut(const Problem *problem, const double *plan, int bundle,
                       const double *factors)
{
    const Bundles *bundles = problem->bundles;
    int links = problem->study->link_count;
    const int *slots = &bundles->slots[bundles->starts[bundle]];
    int count = bundles->starts[bundle + 1] - bundles->starts[bundle];
    g_autofree double *slopes = numbers_new(problem->investment->count);
    double *prices = numbers_new(count * links);
    double height = 0;
    double intercept = 0;
    for (int i = 0; i < count; i++) {
        height += add_slot_cut(problem, slots[i], bundles->shares[slots[i]], slopes);
        add_prices(problem, slots[i], 1, ROW(prices, i, links));
        intercept +=
            bundles->shares[slots[i]] * gas_intercept(problem, slots[i], factors[ROLE_GAS]);
    }
    Cut *cut = cut_new(bundle, height, slopes, plan, problem->investment->count);
    cut->prices = prices;
    cut->intercept = intercept;
    cut->factors = numbers_new(cut->width = problem->objective->account_count);
    numbers_add(cut->factors, 1 / slots_scale(problem->slots, slots[0]), factors, cut->width);
    return cut;
}

GPtrArray *pass_cuts(const Problem *problem, const double *plan, const double *emphasis,
                     const double *factors)
{
    GPtrArray *cuts = g_ptr_array_new_with_free_func(cut_destroy);
    if (problem_is_aggregated(problem)) {
        g_ptr_array_add(cuts, aggregated_cut(problem, plan, emphasis));
        return cuts;
    }
    for (int bundle = 0; bundle < problem->bundles->count; bundle++)
        if (problem->bundles->weights[bundle] > 0 && !slots_extrapolated(problem->slots, bundle))
            g_ptr_array_add(cuts,
                            bundle_cut(problem, plan, bundle,
                                       ROW(factors, bundle, problem->objective->account_count)));
    return cuts;
}

GPtrArray *pass_feasibility_cuts(const Problem *problem, const double *plan)
{
    GPtrArray *cuts = g_ptr_array_new_with_free_func(cut_destroy);
    for (int slot = 0; slot < problem->study->slot_count; slot++) {
        const SlotAnswer *answer = slots_answer(problem->slots, slot);
        if (answer->status != SLOT_INFEASIBLE || answer->value <= 0)
            continue;
        g_autofree double *slopes = numbers_new(problem->investment->count);
        double height = add_slot_cut(problem, slot, 1, slopes);
        Cut *cut = cut_new(CUT_FEASIBILITY, height, slopes, plan, problem->investment->count);
        cut->slot = slot;
        cut->prices = numbers_new(problem->study->link_count);
        add_prices(problem, slot, 1, cut->prices);
        g_ptr_array_add(cuts, cut);
    }
    return cuts;
}
