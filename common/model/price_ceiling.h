/* A price far above all others, such as a curtailment_cost of 1e12, would drown them in the
 * solver's tolerances. So models count it for less. That leaves every bound true, and a plan that
 * buys nothing at such a price is the best at the full price too. The check of a result charges the
 * full price; see operator_result_is_repaired. */
#pragma once

#include "common/model/operator.h"

/* A price for each MWh or gas unit, of something that cannot be negative. */
typedef struct {
    double value;
    Origin origin;
    const char *column;
    bool penalty; /* it says nothing of what is usual */
} StatedPrice;

/* Sets the ceiling from the operator's `prices` (StatedPrice), and warns of those above it. */
void price_ceiling_set(Operator *owner, const GArray *prices, Faults *faults);

/* What a price counts for in a model. Dearer ones stay dearer. */
double price_ceiling_apply(const Operator *owner, double price);
