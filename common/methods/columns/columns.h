/* Dantzig-Wolfe column generation by period of the scenario tree. */
#pragma once

#include "common/methods/benders/solve.h"

/* Why a study cannot be solved by columns, as a clause; or NULL. columns_solve then is
 * benders_solve. */
const char *columns_obstacle(const Investment *investment,
                             Operator *const operators[OPERATOR_COUNT]);

/* As benders_solve, for a joint problem and a goal of whole units that has its bounds. The periods
 * are priced side by side on the workers. `asynchronous` lets the master go on while some still
 * are. */
Solution columns_solve(Problem *problem, const Goal *goal,
                       Operator *const operators[OPERATOR_COUNT], Workers *workers,
                       bool asynchronous);
