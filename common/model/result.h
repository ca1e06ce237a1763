/* What a run found, before it is written to files. */
#pragma once

#include "common/model/cells.h"
#include "common/model/check/violation.h"
#include "common/model/operation.h"
#include "common/study/summary.h"

typedef struct {
    const Asset *asset;
    int period;   /* of the order */
    double units; /* below 0 for a retirement */
} Build;

/* An outcome is a path through the tree, an event or none, and a state. */
typedef struct {
    int path;
    int state;
    const Event *event;
    double probability;
    double cost; /* investment and operation, discounted */
    double tail; /* its share of the CVaR tail; the shares sum to 1 */
} Outcome;

/* Hours of lost load in a year, with their 95% interval. */
enum { HOURS_MEAN, HOURS_LOW, HOURS_HIGH, HOURS_WIDTH };

/* What it costs to leave projects out; see common/methods/savings.h. */
typedef struct {
    int count;
    int *project_of; /* for each build, or -1 */
    /* For each project and slot, an hour. The cost is NAN where it was not solved, and INFINITY
     * where the slot is infeasible without the project. */
    double *cost;
    double *unserved;
    double *undelivered; /* at the links, by gas */
} Savings;

/* One operator's part. It holds nothing that the operator may not know. */
typedef struct {
    const Operator *owner;
    double objective;
    double investment; /* expected, discounted */
    double expected_operation;
    double value_at_risk;
    double cvar;
    double expected_unserved; /* MWh or gas units over the horizon, not discounted */
    double *loss_of_load;  /* under a standard: those hours for each period; NULL if unmeasured */
    double last_hour_cost; /* with them; see standard_last_hour_cost */
    bool own_draws_only;   /* with them: the other operator's outages were those of the strata */
    GArray *builds;        /* Build */
    double *limit_shares;  /* see investment_limit_shares */
    GArray *outcomes;      /* Outcome */
    double *hourly_cost;   /* for each slot */
    double *offtake;       /* for each slot and link */
    double *multiplier;    /* for each slot and link: the price on top of the tariff */
    /* For each slot and coupling variable: what a unit saves an hour, at the margin. */
    float *worth;
    /* For each decision of this operator alone, or NULL; see master_shadow_prices. */
    double *shadow_prices;
    bool limits_unpriced; /* it lacks them under a yearly limit, so `worth` tells nothing */
    double *deliverable;  /* of gas, see deliverable.h; else NULL */
    Savings savings;
    Cells *cells;      /* of the tables by slot */
    int threads;       /* that collected it, and that may write it */
    CheckReport check; /* a failure in its costs has been repaired; it has no other */
} OperatorResult;

/* Whether the solver's costs failed the check, so that the search went by wrong ones. Accepts NULL.
 */
static inline bool operator_result_is_repaired(const OperatorResult *result)
{
    return result && result->check.failure[CHECK_COSTS].rule;
}

void operator_result_destroy(OperatorResult *result);
