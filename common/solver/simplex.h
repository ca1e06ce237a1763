/* Runs Clp on a program that is already scaled, and takes no verdict from it on trust. */
#pragma once

#include "common/solver/lp.h"

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#include <Clp_C_Interface.h>
#pragma GCC diagnostic pop

/* As Clp numbers them. */
typedef enum { AT_ZERO, BASIC, AT_UPPER, AT_LOWER, SUPERBASIC, FIXED } BasisStatus;

Clp_Simplex *simplex_new(void);

/* Starts from the last basis, with the primal method or the dual. A `degenerate` program, such as a
 * dispatch with many plants of equal cost, is perturbed from the start. A `hasty` solve makes one
 * short attempt. Adds its effort to `work`. */
LpStatus simplex_solve(Clp_Simplex *clp, bool primal, bool degenerate, bool hasty, double *work);

/* Goes from values near the optimum to an optimal vertex, and returns whether it found one. */
bool simplex_cross_over(Clp_Simplex *clp);
