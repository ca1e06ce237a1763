/* The best mixture of a plan's schedules, cut group by cut group, and the risk weights at which to
 * look for a better one: a Dantzig-Wolfe master, solved in its dual form so that it grows by rows.
 */
#pragma once

#include "common/methods/benders/subproblems.h"

typedef struct RiskLp RiskLp;

/* Borrows each schedule. */
RiskLp *risk_lp_new(Problem *problem, const double *plan, const Schedule *first);
void risk_lp_destroy(RiskLp *risk_lp);
void risk_lp_add(RiskLp *risk_lp, const Schedule *schedule);

/* Returns the mixture and fills in the risk weights. NULL if the solver fails. */
Schedule *risk_lp_solve(RiskLp *risk_lp, double *risk_weights);
