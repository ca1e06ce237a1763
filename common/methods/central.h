/* The joint problem with all data in one place. */
#pragma once

#include "common/methods/slots/workers.h"
#include "common/model/result.h"

#define CENTRAL_DEFAULT_GAP 1e-6

typedef enum { METHOD_BENDERS, METHOD_COLUMNS, METHOD_COLUMNS_ASYNC } Method;

typedef struct {
    Method method;
    int threads; /* 0: one for each core */
    double gap;  /* relative; the search ends once the plan is proven this near the optimum */
    bool has_time_limit; /* which then takes the place of the limit on work, as does a gap of 0 */
    /* Polled during the search; true ends it with the best plan so far. May be NULL. */
    bool (*should_stop)(void *context);
    void *context;
    Observer observer; /* its stop also cuts a step of the search short, so there may be no plan */
    /* Build arrays that fix an operator's plan; NULL leaves it to be chosen. */
    const GArray *plans[OPERATOR_COUNT];
    bool measures; /* a plan that is given in full is measured against the reliability standards */
    bool adapts;   /* `plans` fix only the orders that are placed before the scenarios part */
    /* If it is not NULL, a decomposition leaves its problem here. The caller then destroys that and
     * its workers. */
    struct Problem **kept;
} CentralOptions;

typedef struct {
    Summary summary;
    OperatorResult *operators[OPERATOR_COUNT]; /* NULL for an absent operator, or without a plan */
    char *breach; /* if there is no plan: the security case that broke the last one, or NULL */
} CentralResult;

/* Gives a result that has its plan the bound that a search proved, and returns whether it is then
 * optimal; see summary_set_bound. A result whose costs were repaired never is. */
static inline bool central_set_bound(CentralResult *result, double bound, double gap, double money)
{
    bool curved = false;
    bool repaired = false;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        curved |= result->operators[role] && result->operators[role]->owner->has_exact_curves;
        repaired |= operator_result_is_repaired(result->operators[role]);
    }
    return summary_set_bound(&result->summary, bound, gap, money, curved) && !repaired;
}

/* Whether an operator's orders in a period are given. */
bool central_is_fixed(const CentralOptions *options, const Operator *owner, int period);

/* Either operator may be NULL; the other then has gas, or no offtake, at the tariff alone. Returns
 * false only if the solver fails. */
bool central_solve(const Study *study, Operator *const operators[OPERATOR_COUNT],
                   const CentralOptions *options, CentralResult *result, GError **error);
void central_result_clear(CentralResult *result);
