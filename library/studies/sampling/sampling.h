/* Monte-Carlo estimates of how a plan fares when outages coincide and demand is uncertain, under
 * the default outage model. */
#pragma once

#include "common/report/json.h"
#include "library/studies/sampling/plan_runs.h"

/* As samples.json has them. */
extern const char *const estimate_names[ESTIMATES];

/* Expected totals over the study. Costs are discounted and leave investment out. */
typedef struct {
    double mean[ESTIMATES];
    double variance[ESTIMATES]; /* of the mean */
    int infeasible_slot;        /* one that fails without any outage, or -1 */
    /* Coinciding outages, worst first: "outages" in words, their "states", "samples",
     * "added_cost" and "infeasible_hours". */
    json_t *hurts;
} Estimates;

bool sampling_run(const SampledPlan *sampled, const SamplingOptions *options, Estimates *estimates,
                  GError **error);
void estimates_clear(Estimates *estimates);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Estimates, estimates_clear)
