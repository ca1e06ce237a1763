#include "common/methods/benders/subproblems.h"

#include "common/study/numbers.h"

Schedule *schedule_new(const Problem *problem)
{
    Schedule *schedule = g_new(Schedule, 1);
    schedule->components =
        numbers_new(problem->cut_groups->count * problem->objective->component_count);
    schedule->hourly = numbers_new(problem->study->slot_count * OPERATOR_COUNT);
    schedule->offtake = numbers_new(study_entry_count(problem->study));
    return schedule;
}

void schedule_destroy(void *schedule)
{
    Schedule *self = schedule;
    if (!self)
        return;
    g_free(self->components);
    g_free(self->hourly);
    g_free(self->offtake);
    g_free(self);
}

static void add_row(double *target, double share, const double *source, int row, int width)
{
    numbers_add(ROW(target, row, width), share, ROW(source, row, width), width);
}

void schedule_add(Schedule *target, const Problem *problem, int cut_group, double share,
                  const Schedule *source)
{
    const CutGroups *cut_groups = problem->cut_groups;
    add_row(target->components, share, source->components, cut_group,
            problem->objective->component_count);
    for (int i = cut_groups->starts[cut_group]; i < cut_groups->starts[cut_group + 1]; i++) {
        int slot = cut_groups->slots[i];
        add_row(target->hourly, share, source->hourly, slot, OPERATOR_COUNT);
        add_row(target->offtake, share, source->offtake, slot, problem->study->link_count);
    }
}

SlotStatus subproblems_solve(Problem *problem, const double *plan, const Trade *trade,
                             const double *factors, SlotTask task, Shortcuts shortcuts, int *slot)
{
    slots_solve(problem->slots, plan, trade, factors, problem->objective->component_count, task,
                shortcuts);
    static const SlotStatus worst_first[] = {SLOT_UNSERVABLE, SLOT_INFEASIBLE, SLOT_FAILED};
    for (size_t i = 0; i < G_N_ELEMENTS(worst_first); i++) {
        *slot = slots_find(problem->slots, worst_first[i]);
        if (*slot >= 0)
            return worst_first[i];
    }
    return SLOT_SOLVED;
}

Schedule *subproblems_schedule(Problem *problem)
{
    int links = problem->study->link_count;
    int width = problem->objective->component_count;
    Schedule *schedule = schedule_new(problem);
    g_autofree double *components = numbers_new(width);
    for (int slot = 0; slot < problem->study->slot_count; slot++) {
        slots_components(problem->slots, slot, &problem->trade, components);
        numbers_add(ROW(schedule->components, problem->cut_groups->of_slot[slot], width),
                    problem->cut_groups->shares[slot], components, width);
        numbers_add(ROW(schedule->hourly, slot, OPERATOR_COUNT), 1, components, OPERATOR_COUNT);
        numbers_add(ROW(schedule->offtake, slot, links), 1,
                    ANSWER_OFFTAKE(slots_answer(problem->slots, slot)), links);
        problem->peak_cost = fmax(problem->peak_cost, numbers_peak(components, OPERATOR_COUNT));
    }
    return schedule;
}

/* The part of the objective that no slot changes. Adds its slopes to `slopes`, if given. */
static double first_stage_cost(const Problem *problem, const double *plan,
                               const double *risk_weights, double *slopes)
{
    const Objective *objective = problem->objective;
    double cost = 0;
    for (int i = 0; i < objective_scenario_count(objective); i++) {
        const double *investment = objective_scenario(objective, i)->investment;
        cost += risk_weights[i] * objective_scenario_value(objective, i, plan, NULL);
        if (slopes && investment)
            numbers_add(slopes, risk_weights[i], investment, objective->decision_count);
    }
    return cost;
}

double subproblems_floor(const Problem *problem, const double *plan, const double *risk_weights)
{
    double floor = first_stage_cost(problem, plan, risk_weights, NULL);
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

double *subproblems_prices(const Problem *problem)
{
    double *prices = numbers_new(study_entry_count(problem->study));
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        add_prices(problem, slot, slots_scale(problem->slots, slot),
                   ROW(prices, slot, problem->study->link_count));
    return prices;
}

double *subproblems_limits(const Problem *problem)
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
    for (int coupling = 0; coupling < problem->investment->coupling_count; coupling++) {
        Service service = investment_service(problem->investment, slot, coupling);
        double slope = multiple * ANSWER_SLOPES(answer, problem->study->link_count)[coupling];
        if (service.added >= 0)
            slopes[service.added] += slope;
        if (service.removed >= 0)
            slopes[service.removed] -= slope;
    }
    return multiple * answer->value;
}

static Cut *aggregated_cut(const Problem *problem, const double *plan, const double *risk_weights)
{
    g_autofree double *slopes = numbers_new(problem->investment->count);
    double height = first_stage_cost(problem, plan, risk_weights, slopes);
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
    return factor / slots_scale(problem->slots, slot) * answer->components[ROLE_GAS] -
           numbers_dot(ANSWER_PRICES(answer, links), ANSWER_OFFTAKE(answer), links);
}

/* The cut is divided by the slots' scale, so that equal ratios of the factors give equal cuts. */
static Cut *cut_group_cut(const Problem *problem, const double *plan, int cut_group,
                          const double *factors)
{
    const CutGroups *cut_groups = problem->cut_groups;
    int links = problem->study->link_count;
    const int *slots = &cut_groups->slots[cut_groups->starts[cut_group]];
    int count = cut_groups->starts[cut_group + 1] - cut_groups->starts[cut_group];
    g_autofree double *slopes = numbers_new(problem->investment->count);
    double *prices = numbers_new(count * links);
    double height = 0;
    double intercept = 0;
    for (int i = 0; i < count; i++) {
        height += add_slot_cut(problem, slots[i], cut_groups->shares[slots[i]], slopes);
        add_prices(problem, slots[i], 1, ROW(prices, i, links));
        intercept +=
            cut_groups->shares[slots[i]] * gas_intercept(problem, slots[i], factors[ROLE_GAS]);
    }
    Cut *cut = cut_new(cut_group, height, slopes, plan, problem->investment->count);
    cut->prices = prices;
    cut->intercept = intercept;
    cut->factors = numbers_new(cut->width = problem->objective->component_count);
    numbers_add(cut->factors, 1 / slots_scale(problem->slots, slots[0]), factors, cut->width);
    return cut;
}

GPtrArray *subproblems_cuts(const Problem *problem, const double *plan, const double *risk_weights,
                            const double *factors)
{
    GPtrArray *cuts = g_ptr_array_new_with_free_func(cut_destroy);
    if (problem_is_aggregated(problem)) {
        g_ptr_array_add(cuts, aggregated_cut(problem, plan, risk_weights));
        return cuts;
    }
    for (int cut_group = 0; cut_group < problem->cut_groups->count; cut_group++)
        if (problem->cut_groups->weights[cut_group] > 0 &&
            !slots_extrapolated(problem->slots, cut_group))
            g_ptr_array_add(
                cuts, cut_group_cut(problem, plan, cut_group,
                                    ROW(factors, cut_group, problem->objective->component_count)));
    return cuts;
}

GPtrArray *subproblems_feasibility_cuts(const Problem *problem, const double *plan)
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
