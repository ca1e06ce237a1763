/* Dantzig-Wolfe column generation by period of the scenario tree. */
#pragma once

#include "common/methods/benders/solve.h"

/* As benders_solve, for a joint problem and a goal of whole units that has its bounds. The periods
 * are priced side by side on the workers. `asynchronous` lets the master go on while some still
 * are. */
Solution columns_solve(Problem *problem, const Goal *goal,
                       Operator *const operators[OPERATOR_COUNT], Workers *workers,
                       bool asynchronous);
