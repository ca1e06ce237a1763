/* A local search over the sized decisions of a plan whose whole units are fixed.
 *
 * Integers inside a slot make the cost jump and bend in a size, while cuts can only trace a convex
 * function below it. So the master's sizes may be poor, and branching on whole units cannot help.
 */
#pragma once

#include "common/methods/benders/workspace.h"

/* Starts from the master's sizes within the bounds and moves them while that lowers the exact cost,
 * until the problem's work reaches `work_end`. Returns the best evaluation found, or NULL. */
Evaluation *sizing_search(Benders *benders, const double *lower, const double *upper,
                          double work_end);
