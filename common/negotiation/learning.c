#include "common/negotiation/learning.h"

#include "common/study/numbers.h"

/* A request that is short by less than this share lay on a known limit, but for rounding. */
static const double ROUNDING = 3e-6;
/* The first region around a doubted order, as a share of the largest offtake. */
static const double FIRST_RADIUS = 0.04;
static const double SHRINKING = 0.25;

void learning_init(Learning *learning, const AgentState *agent)
{
    *learning = (Learning){agent_problem(agent, false),
                           curves_new(agent->study),
                           .hourly = numbers_new(agent->study->slot_count),
                           .radii = numbers_new(agent->study->slot_count),
                           .lower = numbers_new(study_entry_count(agent->study)),
                           .upper = numbers_new(study_entry_count(agent->study))};
}

void learning_clear(Learning *learning)
{
    problem_destroy(learning->problem);
    curves_destroy(learning->curves);
    cost_path_clear(&learning->cost_path);
    g_free(learning->hourly);
    g_free(learning->radii);
    g_free(learning->lower);
    g_free(learning->upper);
}

static void forget(Learning *learning)
{
    curves_forget(learning->curves);
    objective_drop_bounds(learning->problem->objective, ROLE_GAS, 0);
    problem_set_trade(learning->problem, (Trade){.curves = learning->curves});
    cost_path_clear(&learning->cost_path);
    size_t bytes = sizeof(double) * (size_t)learning->problem->study->slot_count;
    memset(learning->hourly, 0, bytes);
    memset(learning->radii, 0, bytes);
}

static double expected_cost(const Learning *learning, const double *quantity)
{
    const Problem *problem = learning->problem;
    const Objective *objective = problem->objective;
    g_autofree double *components = numbers_new(problem->cut_groups->count * OPERATOR_COUNT);
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        ROW(components, problem->cut_groups->of_slot[slot], OPERATOR_COUNT)
    [ROLE_GAS] +=
        problem->cut_groups->shares[slot] *
        curves_cost(learning->curves, slot, ROW(quantity, slot, problem->study->link_count));
    double cost = -INFINITY;
    for (int i = 0; i < objective_scenario_count(objective); i++)
        if (objective_scenario(objective, i)->measure == ROLE_GAS)
            cost = fmax(cost, objective_scenario_value(objective, i, NULL, components));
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
    double excess = asked ? numbers_dot(direction, ROW(asked, slot, links), links) -
                                numbers_dot(direction, edge, links)
                          : 0;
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
    const CutGroups *cut_groups = problem->cut_groups;
    g_autofree double *factors = numbers_new(cut_groups->count);
    for (int entry = 0; entry < study_entry_count(problem->study); entry++) {
        double alone = quote->vectors[VECTOR_SLOT_PRICE][entry];
        if (alone != 0)
            factors[cut_groups->of_slot[entry / problem->study->link_count]] =
                quote->vectors[VECTOR_PRICE][entry] / alone;
    }
    for (int cut_group = 0; cut_group < cut_groups->count; cut_group++)
        factors[cut_group] = fmax(factors[cut_group], 1);
    double constant = learning->cost_path.level;
    for (int slot = 0; slot < problem->study->slot_count; slot++)
        constant -= problem->study->slots[slot].weight * factors[cut_groups->of_slot[slot]] *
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
    learning->curves->local = quote->flags & FLAG_LOCAL;
    Surprise surprise = {.cost = asked ? -expected_cost(learning, quantity) : INFINITY};
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *delivered = ROW(quantity, slot, links);
        if (asked)
            learning->hourly[slot] +=
                worth_in_slot(links, ROW(learning->cost_path.quantity, slot, links), delivered,
                              ROW(quote->vectors[VECTOR_SLOT_MEAN_PRICE], slot, links));
        const double *prices = ROW(quote->vectors[VECTOR_SLOT_PRICE], slot, links);
        curves_add_cost(learning->curves, slot, delivered, learning->hourly[slot], prices);
        surprise.short_delivery |= read_limit(learning, slot, quote, asked);
    }
    cost_path_follow(&learning->cost_path, study, quantity, quote->vectors[VECTOR_MEAN_PRICE]);
    read_risk(learning, quote);
    surprise.cost += learning->cost_path.level;
    return surprise;
}

static bool is_at_edge(const Learning *learning, int slot, const double *quantity)
{
    int links = learning->problem->study->link_count;
    double margin = ROUNDING * learning->radii[slot];
    for (int entry = slot * links; margin > 0 && entry < (slot + 1) * links; entry++)
        if (quantity[entry] <= learning->lower[entry] + margin ||
            quantity[entry] >= learning->upper[entry] - margin)
            return true;
    return false;
}

/* Returns whether the slot has more to learn. */
static bool doubt_slot(Learning *learning, int slot, const double *quantity, double first_radius)
{
    int links = learning->problem->study->link_count;
    double *radius = &learning->radii[slot];
    bool edge = is_at_edge(learning, slot, quantity);
    double next = *radius > 0 ? *radius * (edge ? 2 : SHRINKING) : first_radius;
    bool forgot = curves_forget_distant(learning->curves, slot, ROW(quantity, slot, links), next);
    if (forgot || *radius > 0)
        *radius = next;
    for (int entry = slot * links; entry < (slot + 1) * links; entry++) {
        learning->lower[entry] = *radius > 0 ? quantity[entry] - *radius : -INFINITY;
        learning->upper[entry] = *radius > 0 ? quantity[entry] + *radius : INFINITY;
    }
    return forgot || edge;
}

bool learning_doubt(Learning *learning, const double *quantity)
{
    const Study *study = learning->problem->study;
    double radius = FIRST_RADIUS * numbers_peak(quantity, study_entry_count(study));
    bool doubts = false;
    for (int slot = 0; radius > 0 && slot < study->slot_count; slot++)
        doubts |= doubt_slot(learning, slot, quantity, radius);
    if (doubts)
        problem_set_trade(learning->problem, (Trade){.lower = learning->lower,
                                                     .upper = learning->upper,
                                                     .curves = learning->curves});
    return doubts;
}

bool learning_forget_local(Learning *learning)
{
    if (!curves_forget_local(learning->curves) && !learning->problem->trade.lower)
        return false;
    memset(learning->radii, 0, sizeof(double) * (size_t)learning->problem->study->slot_count);
    problem_set_trade(learning->problem, (Trade){.curves = learning->curves});
    return true;
}

void learning_snapshot(Learning *learning, Snapshot *snapshot)
{
    Problem *problem = learning->problem;
    const Study *study = problem->study;
    snapshot_problem(snapshot, problem, ROLE_GAS);
    snapshot_curves(snapshot, learning->curves);
    cost_path_snapshot(&learning->cost_path, study, snapshot);
    SNAPSHOT_VECTOR(snapshot, learning, hourly, study->slot_count);
    SNAPSHOT_VECTOR(snapshot, learning, radii, study->slot_count);
    SNAPSHOT_VECTOR(snapshot, learning, lower, study_entry_count(study));
    SNAPSHOT_VECTOR(snapshot, learning, upper, study_entry_count(study));
    bool confined = snapshot_value(snapshot, "confined", problem->trade.lower != NULL) != 0;
    if (!snapshot->saved)
        problem_set_trade(problem, (Trade){.lower = confined ? learning->lower : NULL,
                                           .upper = confined ? learning->upper : NULL,
                                           .curves = learning->curves});
    snapshot_cuts(snapshot, problem);
}
