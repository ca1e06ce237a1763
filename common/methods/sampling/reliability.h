/* Monte-Carlo estimates of a plan's cost and lost load under `outage_model: independent`. */
#pragma once

#include "common/methods/sampling/drawn_day.h"

typedef struct {
    double mean;
    double low; /* the 95% interval */
    double high;
} Interval;

/* An asset, and the expected hours in which load is lost while some of it is out. */
typedef struct {
    Role role;
    const Asset *asset;
    double hours;
} Involvement;

typedef struct {
    int samples;         /* that were drawn */
    int infeasible_slot; /* one that fails without any outage, or -1 */
    GArray *regions;     /* Region */
    int width;           /* the number of measures */
    /* Each measure's expected total over the study. Costs are discounted, without investment. */
    Interval *totals;
    Interval *yearly;     /* [period * width + measure]: in a year, given that the period happens */
    GArray *involvements; /* Involvement */
    double loss_hours;    /* in which either operator loses load, of which those are parts */
    GArray *shortfalls;   /* Shortfall; see SampledPlan */
} Reliability;

/* With 0 samples it takes as many as suit the size of a day's model. After an interrupt of the
 * plan's workers the figures count for nothing. */
bool reliability_estimate(const SampledPlan *sampled, const SamplingOptions *options,
                          Reliability *reliability, GError **error);
void reliability_clear(Reliability *reliability);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reliability, reliability_clear)
