/* A linear demand on the plan, from the load that one plan loses: so much more firm capacity, with
 * each candidate at its capacity credit. */
#pragma once

#include "common/methods/sampling/sampled_plan.h"

/* A cut is a vector: Σ cut[i] · decision i ≤ cut[count], with `count` decisions. */

typedef struct {
    const SampledPlan *sampled;
    const GArray *shortfalls;
    Role role;
    bool without_gas;
    int period;
    double kept; /* the share of their hours that may remain */
    /* A cautious cut asks only for what every plan that relieves them must add. A bold one asks
     * what average credits need, and allows for units given up, which takes fewer rounds. */
    bool bold;
    bool keeps_builds; /* it is bold, and comes with adequacy_cuts_keep_builds */
} CutRequest;

/* NULL if the candidates that are left seem unable to relieve enough. */
double *adequacy_cut(CutRequest request);

/* The cut that asks for more of anything in a period. NULL if nothing is left. */
double *adequacy_cut_for_more(const SampledPlan *sampled, int period);

/* Appends cuts that keep the plan's new whole units in service in a period, but for those that may
 * have to make way for others: under a budget, or in an exclusive group. */
void adequacy_cuts_keep_builds(const SampledPlan *sampled, int period, GPtrArray *cuts);

/* Appends cuts to the investment's rules. */
void adequacy_cuts_impose(const GPtrArray *cuts, Investment *investment, const Operator *owner);
