/* What a plan's orders mean, worked out from the case's tables alone. */
#pragma once

#include "common/model/result.h"

/* Fills in the units that each of the owner's assets has in a period, outages aside, and those
 * that have been closed or have worn out by then. */
void plan_units(const Operator *owner, const GArray *builds, int period, double *units,
                double *gone);

/* What the orders on a path cost, discounted. */
double plan_cost(const Operator *owner, const GArray *builds, const Path *path);

/* Whole units, `max_units`, budgets, upgrades and exclusive labels, on every path. */
void plan_check(const Operator *owner, const GArray *builds, CheckReport *report);
