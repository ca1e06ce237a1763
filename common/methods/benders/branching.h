/* Chooses the decision to branch on, by pseudo-costs that trial solves start off. */
#pragma once

#include "common/methods/benders/workspace.h"

/* Whether a value counts as a whole number. */
bool is_integral(double value);

/* Whether a whole decision is fractional. Here a plan and its bounds are followed by the totals'.
 */
bool branching_is_needed(const Benders *benders, const double *plan);

/* How far a fractional node's bound may stay below what the cuts in the pool would prove. */
double branching_precision(const Benders *benders, double cutoff);

/* A whole decision or a total that is fractional in `plan`, or -1. `bound` is the master's within
 * the given bounds; its solution does not survive the call. */
int branching_choose(Benders *benders, const double *plan, double *lower, double *upper,
                     double bound, double cutoff);

/* Learns that moving a decision by `move` raised the bound by `rise`. */
void branching_learn(Problem *problem, int decision, double move, double rise);
