/* A start for Benders decomposition from the relaxed extensive form. A pass gives one cut for each
 * cut group, so with few groups and many sizes the passes run to hundreds. The extensive form's
 * optimum is the plan to start from, and its duals give the cuts that prove it. */
#pragma once

#include "common/methods/benders/goal.h"

/* Returns that plan within the goal's bounds, and adds those cuts to the problem. NULL if the study
 * is not of that kind, is not one operator's alone, or the plan was not found. */
double *extensive_start(Problem *problem, Operator *const operators[OPERATOR_COUNT],
                        const Goal *goal);
