/* What new lines and pipes relieve. A route is all that joins two sites. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* Adds to the reason of each build that joins two sites: "beside", an existing asset on its route;
 * "hours_over" a year in which the route carries more than what exists could, and their occasion.
 * One that obeys a flow law has no marginal worth, and "earns" its flow times the difference in
 * price. `weights` are those of the slots. */
void route_figures_add(json_t *reasons, const OperatorResult *result, const double *weights);
