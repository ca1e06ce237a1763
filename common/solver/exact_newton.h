/* Successive linear programming: each exact square is replaced by its tangent, within a trust
 * region that shrinks. On a gas network that is Newton's method, and ends near a local optimum in a
 * few steps, where penalties alone stop at the first point that keeps the law. */
#pragma once

#include "common/solver/exact_descent.h"

/* Starts from the LP's solution, and offers the solution that it reaches. False if there is none.
 */
bool newton_offer(const Descent *descent);
