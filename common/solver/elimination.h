/* Takes dependent variables out of a linear program, through the equations that define them. For a
 * DC power flow these are the flows and Kirchhoff's laws, and a substituted flow is a row of shift
 * factors (PTDF). With D the equations' dependent part and N the rest: x_D = D⁻¹·(b − N·x_N). */
#pragma once

#include "common/solver/lp_parts.h"

/* NULL if the program has no dependent variable, or its defining rows do not determine them. */
Elimination *elimination_new(const Lp *lp);
void elimination_destroy(Elimination *self);

/* Appends to `result` the terms in other variables that, with the returned constant, equal `terms`.
 */
double elimination_substitute(Elimination *self, const Lp *lp, Terms terms, GArray *result);

/* Fills in the dependent variables from the others. */
void elimination_values(Elimination *self, const Lp *lp, double *values);

/* Sets the defining rows' duals, so that they take up the dependent variables' reduced costs. */
void elimination_duals(Elimination *self, Lp *lp);
