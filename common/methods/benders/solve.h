/* Finds the best plan for a problem, by Benders decomposition inside a branch and bound. */
#pragma once

#include "common/methods/benders/goal.h"

Solution benders_solve(Problem *problem, const Goal *goal);
