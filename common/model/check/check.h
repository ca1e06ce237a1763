/* The check of a result. It shares no equation with the model: it has only the case's tables, the
 * plan and the cells of the tables by slot, and works in the user's units. */
#pragma once

#include "common/model/result.h"

/* Checks the plan, every slot, the limits on each year and all costs. `hourly_cost` receives what
 * each slot's operation costs by the tables. The owner must have a `verify`. */
CheckReport check_result(const OperatorResult *result, double *hourly_cost);

/* Checks the operation of one slot alone, of a result that needs only its builds, cells and
 * offtake. */
CheckReport check_operation(const OperatorResult *result, int slot);
