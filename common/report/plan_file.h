/* Reading plan.csv, as a run writes it or as a planner has edited it. */
#pragma once

#include "common/model/result.h"

/* Sets `plans` to an array of Build for each operator that is present, whatever the faults. A
 * candidate that the file does not list is not built. */
void plan_file_read(const char *file, const Study *study, Operator *const operators[OPERATOR_COUNT],
                    GArray *plans[OPERATOR_COUNT], Faults *faults);

/* Frees what plan_file_read made. Accepts entries that are NULL. */
void plans_clear(GArray *plans[OPERATOR_COUNT]);
