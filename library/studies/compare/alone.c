#include "library/studies/compare/alone.h"

#include "common/report/operator_results.h"
#include "library/studies/compare/fixed_trader.h"

/* Where gas may not curtail, it still cannot deliver more than its network carries. A unit that it
 * fails to deliver then counts as this many times the highest tariff or fuel value at stake. */
static const double LAST_RESORT = 1e3;

typedef struct {
    const Case *whole;
    CentralOptions options;
    Summary summary; /* of the steps so far */
    GError **error;
    bool failed;
} Steps;

/* Solves for one operator against a stand-in, or, without `quantity`, against the tariff alone.
 * NULL without a plan. */
static OperatorResult *take_step(Steps *steps, Role role, const OperatorResult *planned,
                                 const double *quantity, double shortfall_cost)
{
    Role other = role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    Operator *operators[OPERATOR_COUNT] = {0};
    operators[role] = steps->whole->operators[role];
    if (quantity)
        operators[other] = fixed_trader_new(other, operators[role], quantity, shortfall_cost);
    CentralOptions options = steps->options;
    options.plans[role] = planned ? planned->builds : NULL;
    CentralResult result = {0};
    steps->failed = !central_solve(steps->whole->study, operators, &options, &result, steps->error);
    if (result.summary.status == STATUS_LIMIT || result.summary.status == STATUS_INFEASIBLE) {
        steps->summary.status = result.summary.status;
        steps->summary.infeasible_slot = result.summary.infeasible_slot;
    }
    OperatorResult *own = g_steal_pointer(&result.operators[role]);
    central_result_clear(&result);
    operator_destroy(operators[other]);
    return own;
}

static double last_resort_cost(const Case *whole, const OperatorResult *orders)
{
    const Study *study = whole->study;
    double cost = 0;
    double burn = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++) {
        const int slot = entry / study->link_count;
        burn += study->slots[slot].weight * fabs(orders->offtake[entry]);
        cost = fmax(cost, fabs(study->links[entry % study->link_count].tariff));
    }
    return LAST_RESORT *
           fmax(fmax(cost, 1), burn > 0 ? fabs(orders->expected_operation) / burn : 0);
}

static OperatorResult *plan_gas(Steps *steps, const OperatorResult *orders)
{
    double cost = steps->whole->operators[ROLE_GAS]->curtailment_cost;
    Summary before = steps->summary;
    OperatorResult *offer =
        take_step(steps, ROLE_GAS, NULL, orders->offtake, isnan(cost) ? (double)INFINITY : cost);
    if (!isnan(cost) || steps->summary.status != STATUS_INFEASIBLE)
        return offer;
    steps->summary = before;
    return take_step(steps, ROLE_GAS, NULL, orders->offtake,
                     last_resort_cost(steps->whole, orders));
}

/* Returns false only if the solver fails. */
static bool solve_alone(const Case *whole, const CentralOptions *options, CentralResult *result,
                        GError **error)
{
    Summary summary = {STATUS_CONVERGED, .objective = NAN, .bound = NAN, .infeasible_slot = -1};
    Steps steps = {whole, *options, summary, error, false};
    OperatorResult *orders = take_step(&steps, ROLE_ELECTRICITY, NULL, NULL, 0);
    OperatorResult *offer = orders ? plan_gas(&steps, orders) : NULL;
    OperatorResult *taken =
        offer ? take_step(&steps, ROLE_ELECTRICITY, orders, offer->offtake, 0) : NULL;
    OperatorResult *delivered =
        taken ? take_step(&steps, ROLE_GAS, offer, taken->offtake, INFINITY) : NULL;
    *result = (CentralResult){.summary = steps.summary};
    if (delivered) {
        result->summary.objective = taken->objective + delivered->objective;
        result->operators[ROLE_ELECTRICITY] = g_steal_pointer(&taken);
        result->operators[ROLE_GAS] = delivered;
        for (int role = 0; role < OPERATOR_COUNT; role++)
            for (int entry = 0; entry < study_entry_count(whole->study); entry++)
                result->operators[role]->multiplier[entry] = 0;
    }
    operator_result_destroy(orders);
    operator_result_destroy(offer);
    operator_result_destroy(taken);
    return !steps.failed;
}

bool alone_write(const Case *whole, const CentralOptions *options, int rounds, const char *folder,
                 Status *status, GError **error)
{
    CentralResult result = {0};
    if (!solve_alone(whole, options, &result, error))
        return false;
    result.summary.rounds = rounds;
    if (rounds > 0 && result.summary.status != STATUS_INFEASIBLE)
        result.summary.status = STATUS_LIMIT;
    *status = result.summary.status;
    bool written = joint_results_write(whole->study, whole->operators, &result.summary,
                                       result.operators, "alone", folder, error);
    central_result_clear(&result);
    return written;
}
