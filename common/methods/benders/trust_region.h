/* Steadies the plans that are evaluated, as a level method does. Left to itself, the master jumps
 * to far corners where its cuts know least; those plans are slow to cost and teach little. */
#pragma once

#include "common/methods/benders/workspace.h"

typedef struct {
    double *centre; /* the best plan so far; with NULL, no plan is steadied */
    double value;   /* its cost */
    double radius;  /* as a share of each decision's size */
} TrustRegion;

extern const TrustRegion first_region;

/* Moves the centre to a plan if that is better. */
void trust_region_offer(TrustRegion *region, const Benders *benders, const double *plan,
                        double value);

/* Replaces `plan`, the master's, by one in a small box around the centre that the cuts put at
 * `level` or below. Its whole units stay. The master's solution does not survive.
 * Returns what the cuts expect of the plan, or NAN if it stays as it is. */
double trust_region_step(TrustRegion *region, Benders *benders, const double *lower,
                         const double *upper, double level, double *plan);
