/* A start for a study that is mostly outage slots. Far from the optimum they shed load, which makes
 * them slow to solve, and they teach nothing that their normal slots do not. */
#pragma once

#include "common/methods/benders/goal.h"

/* The relaxed optimum if every outage slot cost what its normal slot does; the normal slots' cuts
 * stay with the problem. NULL if the study has few outage slots, or no such optimum. */
double *first_guess(Problem *problem, const Goal *goal, double *lower, double *upper);
