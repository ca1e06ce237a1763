#include "common/negotiation/quoting.h"

#include "common/study/numbers.h"

/* At the least offtake any low price is a true one. This share of the largest request shows the
 * highest.
 */
static const double TRICKLE = 1e-5;
/* So many times the hourly mean of a joint emission cap is more than gas could want. */
static const double AMPLE_CAPS = 10;

void quoting_init(Quoting *quoting, const AgentState *agent)
{
    *quoting = (Quoting){.problem = agent_problem(agent, false)};
}

void quoting_clear(Quoting *quoting)
{
    quoting_restart(quoting);
    problem_destroy(quoting->problem);
}

void quoting_restart(Quoting *quoting)
{
    cost_path_clear(&quoting->cost_path);
    g_clear_pointer(&quoting->hourly, g_free);
    quoting->local = false;
}

Evaluation *quoting_deliver(Quoting *quoting, const double *plan, const double *quantity,
                            bool exact)
{
    problem_set_trade(quoting->problem, (Trade){.lower = quantity, .upper = quantity});
    return evaluation_new(quoting->problem, plan, FULL_EVALUATION(ELASTIC_OFFTAKE, exact));
}

bool quoting_delivered(const Quoting *quoting)
{
    for (int slot = 0; slot < quoting->problem->study->slot_count; slot++)
        if (slots_answer(quoting->problem->slots, slot)->distance > 0)
            return false;
    return true;
}

static bool holds_only_nearby(const Quoting *quoting)
{
    for (int slot = 0; slot < quoting->problem->study->slot_count; slot++)
        if (slots_answer(quoting->problem->slots, slot)->local > 0)
            return true;
    return false;
}

static double *tell_slots(Quoting *quoting, const Schedule *schedule)
{
    const Study *study = quoting->problem->study;
    int links = study->link_count;
    double *mean = numbers_new(study_entry_count(study));
    bool first = !quoting->hourly;
    if (first)
        quoting->hourly = numbers_new(study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        double cost = ROW(schedule->hourly, slot, OPERATOR_COUNT)[ROLE_GAS];
        if (first) {
            quoting->hourly[slot] = cost;
            continue;
        }
        const double *from = ROW(quoting->cost_path.quantity, slot, links);
        const double *to = ROW(schedule->offtake, slot, links);
        mean_price_of_slot(links, from, to, cost - quoting->hourly[slot], ROW(mean, slot, links));
        quoting->hourly[slot] += worth_in_slot(links, from, to, ROW(mean, slot, links));
    }
    return mean;
}

/* Its objective at the hourly costs as told. Fills in the factor that risk puts on each cut group.
 */
static double told_cost(const Quoting *quoting, const double *plan, double *factors)
{
    const Problem *problem = quoting->problem;
    g_autofree double *components = numbers_new(problem->cut_groups->count * OPERATOR_COUNT);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        ROW(components, problem->cut_groups->of_slot[slot], OPERATOR_COUNT)
    [ROLE_GAS] += problem->cut_groups->shares[slot] * quoting->hourly[slot];
    g_autofree double *risk_weights = numbers_new(objective_scenario_count(problem->objective));
    double parts[OPERATOR_COUNT];
    double cost = objective_value(problem->objective, plan, components, parts, risk_weights);
    objective_factors(problem->objective, risk_weights, factors);
    return cost;
}

static void put_prices(const Quoting *quoting, const double *factors, Note *quote)
{
    const Problem *problem = quoting->problem;
    int links = problem->study->link_count;
    double *alone = quote->vectors[VECTOR_SLOT_PRICE] =
        numbers_new(study_entry_count(problem->study));
    double *weighted = quote->vectors[VECTOR_PRICE] =
        numbers_new(study_entry_count(problem->study));
    for (int slot = 0; slot < problem->study->slot_count; slot++) {
        const double *prices = ANSWER_PRICES(slots_answer(problem->slots, slot), links);
        numbers_add(ROW(alone, slot, links), 1, prices, links);
        numbers_add(ROW(weighted, slot, links),
                    ROW(factors, problem->cut_groups->of_slot[slot], OPERATOR_COUNT)[ROLE_GAS],
                    prices, links);
    }
    quote->vectors[VECTOR_LIMIT_PRICE] = subproblems_limits(problem);
}

/* Gas's cost falls with the emissions allowed, but only until it needs no more. A plan's first
 * quote is for more than that, or electricity would have to find that end in one slot after
 * another. */
static void allow_ample_emissions(const Study *study, double *request)
{
    double hours = 0;
    for (int day = 0; day < study->day_count; day++)
        hours += 24 * study->days[day].count;
    for (int slot = 0; slot < study->slot_count; slot++) {
        double *allowed = &ROW(request, slot, study->link_count)[study_gas_links(study)];
        *allowed = fmax(
            *allowed, AMPLE_CAPS * study->periods[study->slots[slot].period].emission_cap / hours);
    }
}

Note *quoting_answer(Quoting *quoting, const double *plan, const double *quantity, bool exact)
{
    const Study *study = quoting->problem->study;
    int entries = study_entry_count(study);
    g_autofree double *request = numbers_new(entries);
    double least = exact ? 0 : TRICKLE * fmax(numbers_peak(quantity, entries), 1);
    for (int entry = 0; entry < entries; entry++)
        request[entry] =
            fmax(quantity[entry], least - study->links[entry % study->link_count].reverse_limit);
    if (study->caps_emissions && !exact && !quoting->hourly)
        allow_ample_emissions(study, request);
    g_autoptr(Evaluation) evaluation = quoting_deliver(quoting, plan, request, exact);
    if (evaluation->status != SLOT_SOLVED) {
        quoting->local |= evaluation->status == SLOT_FAILED;
        Note *refusal = note_new(STEP_QUOTE, FLAG_INFEASIBLE);
        refusal->slot = evaluation->slot;
        return refusal;
    }
    bool first = !quoting->hourly;
    bool local = holds_only_nearby(quoting);
    quoting->local |= local;
    Note *quote = note_new(STEP_QUOTE, (first ? FLAG_FRESH : 0) | (local ? FLAG_LOCAL : 0));
    note_put(quote, study, VECTOR_QUANTITY, evaluation->schedule->offtake);
    quote->vectors[VECTOR_SLOT_MEAN_PRICE] = tell_slots(quoting, evaluation->schedule);
    g_autofree double *factors = numbers_new(quoting->problem->cut_groups->count * OPERATOR_COUNT);
    double cost = told_cost(quoting, plan, factors);
    if (first)
        quoting->reference = cost;
    quote->vectors[VECTOR_MEAN_PRICE] = cost_path_tell(
        &quoting->cost_path, study, evaluation->schedule->offtake, cost - quoting->reference);
    put_prices(quoting, factors, quote);
    return quote;
}

void quoting_snapshot(Quoting *quoting, Snapshot *snapshot)
{
    const Study *study = quoting->problem->study;
    snapshot_problem(snapshot, quoting->problem, ROLE_ELECTRICITY);
    cost_path_snapshot(&quoting->cost_path, study, snapshot);
    SNAPSHOT_MEMBER(snapshot, quoting, reference);
    SNAPSHOT_MEMBER(snapshot, quoting, local);
    SNAPSHOT_VECTOR(snapshot, quoting, hourly, study->slot_count);
}
