#include "common/methods/going_alone.h"

#include "common/methods/fixed_trader.h"

/* Where gas may not curtail, it still cannot deliver more than its network carries. It then falls
 * short as little as it can: a penalty on the shortfall rises by this factor while that helps. */
static const double PENALTY_FACTOR = 1e3;
static const double SAME_DELIVERY = 1e-6;
enum { MOST_RISES = 2 };

/* Solves against a stand-in for the other operator, or, without `quantity`, the tariff alone. */
static bool take_step(GoingAlone *alone, const GArray *builds, const double *quantity,
                      double shortfall_cost, GError **error)
{
    Role role = alone->owner->role;
    Role other = role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    Operator *operators[OPERATOR_COUNT] = {0};
    operators[role] = alone->owner;
    if (quantity)
        operators[other] = fixed_trader_new(other, alone->owner, quantity, shortfall_cost);
    CentralOptions options = alone->options;
    if (builds)
        options.plans[role] = builds;
    CentralResult result = {0};
    bool solved = central_solve(alone->owner->study, operators, &options, &result, error);
    result.summary.unfinished |= alone->summary.unfinished;
    alone->summary = result.summary;
    operator_result_destroy(alone->result);
    alone->result = g_steal_pointer(&result.operators[role]);
    central_result_clear(&result);
    operator_destroy(operators[other]);
    return solved;
}

static double volume(const Study *study, const double *quantity)
{
    double sum = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++)
        sum += study->slots[entry / study->link_count].weight * fabs(quantity[entry]);
    return sum;
}

/* Well above the tariffs, and above what all of gas's candidates cost for each unit ordered. */
static double first_penalty(const Operator *gas, double ordered)
{
    double scale = 1;
    for (int link = 0; link < gas->study->link_count; link++)
        scale = fmax(scale, fabs(gas->study->links[link].tariff));
    double capex = 0;
    for (guint i = 0; i < gas->assets->len; i++) {
        const Asset *asset = gas->assets->pdata[i];
        if (asset_is_new(asset) && isfinite(asset->capex * asset->max_units))
            capex += asset->capex * asset->max_units;
    }
    return PENALTY_FACTOR * fmax(scale, ordered > 0 ? capex / ordered : 0);
}

static bool fall_short_least(GoingAlone *alone, const double *orders, GError **error)
{
    const Study *study = alone->owner->study;
    double ordered = volume(study, orders);
    double penalty = first_penalty(alone->owner, ordered);
    if (!take_step(alone, NULL, orders, penalty, error))
        return false;
    for (int rise = 0; alone->result && rise < MOST_RISES; rise++) {
        g_auto(GoingAlone) firmer = {alone->owner, .options = alone->options};
        penalty *= PENALTY_FACTOR;
        if (!take_step(&firmer, NULL, orders, penalty, NULL) || !firmer.result ||
            volume(study, firmer.result->offtake) <=
                volume(study, alone->result->offtake) + SAME_DELIVERY * ordered)
            break;
        going_alone_clear(alone);
        alone->summary = firmer.summary;
        alone->result = g_steal_pointer(&firmer.result);
    }
    return true;
}

bool going_alone_plan(GoingAlone *alone, const double *orders, GError **error)
{
    double cost = alone->owner->curtailment_cost;
    if (!orders || !isnan(cost))
        return take_step(alone, NULL, orders, cost, error);
    return take_step(alone, NULL, orders, INFINITY, error) &&
           (alone->summary.status != STATUS_INFEASIBLE || fall_short_least(alone, orders, error));
}

bool going_alone_operate(GoingAlone *alone, const double *quantity, GError **error)
{
    double shortfall_cost = alone->owner->role == ROLE_GAS ? (double)INFINITY : 0;
    if (!take_step(alone, alone->result->builds, quantity, shortfall_cost, error))
        return false;
    for (int entry = 0; alone->result && entry < study_entry_count(alone->owner->study); entry++)
        alone->result->multiplier[entry] = 0;
    return true;
}

void going_alone_clear(GoingAlone *alone)
{
    g_clear_pointer(&alone->result, operator_result_destroy);
    alone->summary = (Summary){0};
}
