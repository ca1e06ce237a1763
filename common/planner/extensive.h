/* The joint problem as one model, with every slot written out. */
#pragma once

#include "common/planner/operator.h"

/* Returns the named model and appends its objective, in money, to `objective` (Term). */
Model *extensive_form(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      GArray *objective);
