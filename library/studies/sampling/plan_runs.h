/* Runs of a given plan that only `sample` makes. */
#pragma once

#include "common/methods/sampling/sampled_plan.h"

/* Gives each day the part of the yearly limits that the plan's best operation gives it. A limit on
 * unserved demand is left aside, here and in every run: a sample is there to measure that. */
bool sampled_plan_share_limits(SampledPlan *sampled, GArray *const plans[OPERATOR_COUNT],
                               GError **error);

/* Runs a normal slot at least joint cost, with the assets of the states (int) in `out`, which may
 * be NULL, out of service, and demand off by the fraction `demand_error`. If it cannot be run, only
 * MEASURE_INFEASIBLE is set, to 1. The case is changed during the call. False if the solver fails.
 */
bool sampled_plan_run_day(const SampledPlan *sampled, int slot, const GArray *out,
                          double demand_error, double measures[MEASURES], GError **error);
