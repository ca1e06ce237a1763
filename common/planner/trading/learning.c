#include "common/planner/trading/learning.h"

#include "common/study/numbers.h"

/* A request that is short by less than this share lay on a known limit, but for rounding. */
static const double ROUNDING = 3e-6;

void learning_init(Learning *learning, const Party *party)
{
    *learning = (Learning){party_problem(party, false), curves_new(party->study),
                           .hourly = numbers_new(party->study->slot_count)};
}

void learning_clear(Learning *learning)
{
    problem_destroy(learning->problem);
    curves_destroy(learning->curves);
    trail_clear(&learning->trail);
    g_free(learning->hourly);
}

static void forget(Learning *learning)
{
    curves_forget(learning->curves);
    objective_drop_bounds(learning->problem->objective, ROLE_GAS, 0);
    problem_set_trade(learning->problem, (Trade){.curves = learning->curves});
    trail_clear(&learning->trail);
    memset(learning->hourly, 0, sizeof(double) * (size_t)learning->problem->study->slot_count);
}

static double expected_cost(const Learning *learning, const double *quantity)
{
    const Problem *problem = learning->problem;
    const Objective *objective = problem->objective;
    g_autofree double *accounts = numbers_new(problem->bundles->count * OPERATOR_COUNT);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        ROW(accounts, problem->bundles->of_slot[slot], OPERATOR_COUNT)
    [ROLE_GAS] +=
        problem->bundles->shares[slot] *
        curves_cost(learning->curves, slot, ROW(quantity, slot, problem->study->link_count));
    double cost = -INFINITY;
    for (int i = 0; i < objective_scenario_count(objective); i++)
        if (objective_scenario(objective, i)->measure == ROLE_GAS)
            cost = fmax(cost, objective_scenario_value(objective, i, NULL, accounts));
    return cost;
}

/* Returns whether the slot's delivery is at a limit. */
static bool read_limit(Learning *learning, int slot, const Note *quote, const double *asked)
{
    int links = learning->problem->study->link_count;
    const double *direction = ROW(quote->vectors[VECTOR_LIMIT_PRICE], slot, links);
    g_autofree double *edge =
        numbers_copy(ROW(quote->vectors[VECTOR_QUANTITY], slot, links), links);
    if (numbers_peak(direction, links) == 0)
        return false;
    double excess = asked ? worth_in_slot(links, edge, ROW(asked, slot, links), direction) : 0;
    bool rounding = asked && excess > 0 && excess < ROUNDING * numbers_peak(edge, links);
    for (int link = 0; rounding && link < links; link++)
        edge[link] = fmax(2 * edge[link] - ROW(asked, slot, links)[link],
                          -learning->problem->study->links[link].reverse_limit);
    curves_add_limit(learning->curves, slot, edge, direction);
    return true;
}

/* Gas's cost is at least its quoted one plus each slot's change, weighted as its risk now weighs
 * that slot. Where all slot prices are 0 no change is negative, and the least weight, 1, is safe.
 */
static void read_risk(Learning *learning, const Note *quote)
{
    const Problem *problem = learning->problem;
    const Bundles *bundles = problem->bundles;
    g_autofree double *factors = numbers_new(bundles->count);
    for (int entry = 0; entry < study_entry_count(problem->study); entry++) {
        double alone = quote->vectors[VECTOR_SLOT_PRICE][entry];
        if (alone != 0)
            factors[bundles->of_slot[entry / problem->study->link_count]] =
                quote->vectors[VECTOR_PRICE][entry] / alone;
    }
    for (int bundle = 0; bundle < bundles->count; bundle++)
        factors[bundle] = fmax(factors[bundle], 1);
    double constant = learning->trail.level;
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        constant -= problem->study->slots[slot].weight * factors[bundles->of_slot[slot]] *
                    learning->hourly[slot];
    objective_add_bound(problem->objective, ROLE_GAS, ROLE_GAS, constant, factors);
}

Surprise learning_read(Learning *learning, const Note *quote, const double *asked)
{
    const Study *study = learning->problem->study;
    int links = study->link_count;
    const double *quantity = quote->vectors[VECTOR_QUANTITY];
    if (!asked)
        forget(learning);
    Surprise surprise = {.cost = asked ? -expected_cost(learning, quantity) : INFINITY};
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *delivered = ROW(quantity, slot, links);
        if (asked)
            learning->hourly[slot] +=
                worth_in_slot(links, ROW(learning->trail.quantity, slot, links), delivered,
                              ROW(quote->vectors[VECTOR_SLOT_MEAN_PRICE], slot, links));
        curves_add_cost(learning->curves, slot, delivered, learning->hourly[slot],
                        ROW(quote->vectors[VECTOR_SLOT_PRICE], slot, links));
        surprise.short_delivery |= read_limit(learning, slot, quote, asked);
    }
    trail_follow(&learning->trail, study, quantity, quote->vectors[VECTOR_MEAN_PRICE]);
    read_risk(learning, quote);
    surprise.cost += learning->trail.level;
    return surprise;
}
