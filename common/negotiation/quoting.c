#include "common/negotiation/quoting.h"

#include "common/study/numbers.h"

/* At the least offtake any low price is a true one. This share of the largest request shows the
 * highest.
 */
static const double TRICKLE = 1e-5;

void quoting_init(Quoting *quoting, const Party *party)
{
    *quoting = (Quoting){.problem = party_problem(party, false)};
}

void quoting_clear(Quoting *quoting)
{
    quoting_restart(quoting);
    problem_destroy(quoting->problem);
}

void quoting_restart(Quoting *quoting)
{
    trail_clear(&quoting->trail);
    g_clear_pointer(&quoting->hourly, g_free);
    quoting->local = false;
}

Costing *quoting_deliver(Quoting *quoting, const double *plan, const double *quantity, bool exact)
{
    problem_set_trade(quoting->problem, (Trade){.lower = quantity, .upper = quantity});
    return costing_new(quoting->problem, plan, FULL_COSTING(GIVE_OFFTAKE, exact));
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
        const double *from = ROW(quoting->trail.quantity, slot, links);
        const double *to = ROW(schedule->offtake, slot, links);
        mean_price_of_slot(links, from, to, cost - quoting->hourly[slot], ROW(mean, slot, links));
        quoting->hourly[slot] += worth_in_slot(links, from, to, ROW(mean, slot, links));
    }
    return mean;
}

/* Its objective at the hourly costs as told. Fills in the factor that risk puts on each bundle. */
static double told_cost(const Quoting *quoting, const double *plan, double *factors)
{
    const Problem *problem = quoting->problem;
    g_autofree double *accounts = numbers_new(problem->bundles->count * OPERATOR_COUNT);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        ROW(accounts, problem->bundles->of_slot[slot], OPERATOR_COUNT)
    [ROLE_GAS] += problem->bundles->shares[slot] * quoting->hourly[slot];
    g_autofree double *emphasis = numbers_new(objective_scenario_count(problem->objective));
    double parts[OPERATOR_COUNT];
    double cost = objective_value(problem->objective, plan, accounts, parts, emphasis);
    objective_factors(problem->objective, emphasis, factors);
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
                    ROW(factors, problem->bundles->of_slot[slot], OPERATOR_COUNT)[ROLE_GAS], prices,
                    links);
    }
    quote->vectors[VECTOR_LIMIT_PRICE] = pass_limits(problem);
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
    g_autoptr(Costing) costing = quoting_deliver(quoting, plan, request, exact);
    if (costing->status != SLOT_SOLVED) {
        quoting->local |= costing->status == SLOT_FAILED;
        Note *refusal = note_new(STEP_QUOTE, FLAG_INFEASIBLE);
        refusal->slot = costing->slot;
        return refusal;
    }
    bool first = !quoting->hourly;
    bool local = holds_only_nearby(quoting);
    quoting->local |= local;
    Note *quote = note_new(STEP_QUOTE, (first ? FLAG_FRESH : 0) | (local ? FLAG_LOCAL : 0));
    note_put(quote, study, VECTOR_QUANTITY, costing->schedule->offtake);
    quote->vectors[VECTOR_SLOT_MEAN_PRICE] = tell_slots(quoting, costing->schedule);
    g_autofree double *factors = numbers_new(quoting->problem->bundles->count * OPERATOR_COUNT);
    double cost = told_cost(quoting, plan, factors);
    if (first)
        quoting->reference = cost;
    quote->vectors[VECTOR_MEAN_PRICE] =
        trail_tell(&quoting->trail, study, costing->schedule->offtake, cost - quoting->reference);
    put_prices(quoting, factors, quote);
    return quote;
}
