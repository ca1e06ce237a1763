/* Where a gas network is meshed and gas may flow either way, the relaxation of Weymouth's law lets
 * pipes raise the pressure, and its cuts lead to poor plans. With each pipe's direction given it is
 * nearly exact. So plans are sought under the directions of a real operation; that proves no bound.
 */
#pragma once

#include "common/methods/benders/solve.h"

/* Whether a study is best searched in that way. `gas` may be NULL. */
bool directions_are_needed(const Operator *gas);

/* As benders_solve. The bound is that of the relaxation with free directions. */
Solution directions_solve(Problem *problem, const Goal *goal);
