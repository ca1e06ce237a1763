/* The joint problem solved as one model, its extensive form. With very few slots and a gas pressure
 * law, the difficulty is in the physics, which cuts on the builds alone describe poorly. */
#pragma once

#include "common/methods/central.h"
#include "common/model/extensive.h"
#include "common/solver/lp.h"

/* Whether the study is of that kind. */
bool extensive_suits(const Study *study, Operator *const operators[OPERATOR_COUNT]);

/* As central_solve. */
bool extensive_solve(const Study *study, Operator *const operators[OPERATOR_COUNT],
                     const CentralOptions *options, CentralResult *result, GError **error);

/* Integers inside the slots can leave the decomposition's result `converged`, with a gap. For a
 * small study this searches the one model for some seconds, and takes any better plan or bound. */
void extensive_finish(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      const CentralOptions *options, const double *plan, CentralResult *result);

/* Fixes the orders that the options give, in a program of the form's model. */
void extensive_fix_plans(const Extensive *form, const CentralOptions *options, Lp *lp);
