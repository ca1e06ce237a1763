/* One period planned on its own, at prices for its units in service. */
#pragma once

#include "common/methods/benders/solve.h"

/* One way to equip and run a period. */
typedef struct {
    int period;
    double *plan;       /* 0 for the decisions that do not serve in the period */
    double *components; /* its slots' part of the full problem's cost components */
} PeriodColumn;

void period_column_destroy(void *column);

/* The multipliers at which the periods are priced. */
typedef struct {
    double *prices;   /* for each period and decision */
    double *factors;  /* for each cut group and cost component; see objective_factors */
    double *premiums; /* the part of each price that is not the period's share of the unit's cost */
    double constant;  /* this plus every period's least cost is a bound on the objective */
} Duals;

void duals_clear(Duals *duals);

typedef struct Pricing Pricing;

/* Separate pricings may run in threads. They borrow the arguments. */
Pricing *pricing_new(const Problem *full, const Goal *goal,
                     Operator *const operators[OPERATOR_COUNT], int period);
void pricing_destroy(Pricing *pricing);

/* Whether the period's units in service depend on a decision. */
bool pricing_uses(const Pricing *pricing, int decision);

/* The cheapest column, to within the gap of `limits`, and a proven bound on its cost. NULL if the
 * period cannot be served, or the search fails or is stopped. */
PeriodColumn *pricing_solve(Pricing *pricing, const Duals *duals, Goal limits, double *bound);
