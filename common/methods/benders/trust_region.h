/* Steadies the plans that are evaluated, as a level method does. Left to itself, the master jumps
 * to far corners where its cuts know least; those plans are slow to cost and teach little. */
#pragma once

#include "common/methods/benders/workspace.h"

typedef struct {
    double *centre; /* the best plan so far; with NULL, no plan is steadied */
    double value;   /* its cost */
    double radius;  /* as a share of each decision's size */
} TrustRegion;

typedef struct {
    double level;               /* the cuts must put the plan below this */
    const double *slack_prices; /* see Shortcuts; or NULL */
    double reserve_cost;        /* what may be spent on a reserve in the limit shares */
} StepGoal;

extern const TrustRegion first_region;

/* Moves the centre to a plan if that is better. */
void trust_region_offer(TrustRegion *region, const Benders *benders, const double *plan,
                        double value);

/* Replaces `plan`, the master's, by one in a small box around the centre that meets the goal.
 * Its whole units stay. The master's solution does not survive.
 * Returns what the cuts expect of the plan, or NAN if it stays as it is. */
double trust_region_step(TrustRegion *region, Benders *benders, const double *lower,
                         const double *upper, StepGoal goal, double *plan);

/* The same around a plan that needed slack on its limit shares, for one that needs none. */
double trust_region_repair(Benders *benders, StepGoal goal, double *plan);
