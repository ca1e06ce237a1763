/* A start for the simplex method from a primal-dual interior point method (Mehrotra's predictor and
 * corrector). A variable that bounds thousands of others, such as a plant's size, costs the simplex
 * method a step for each of them whenever it moves, but adds only one row to the factors here.
 * Nothing rests on its accuracy: Clp finds the vertex and proves it. */
#pragma once

#include "common/solver/simplex.h"

/* Gives Clp's program values near its optimum, and a guess at its basis. False if they were not
 * found, if the factors would be too large, or once `should_stop`, which may be NULL. */
bool interior_start(Clp_Simplex *clp, bool (*should_stop)(void *context), void *context);
