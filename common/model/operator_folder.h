/* Reading an operator's folder, with every warning that its user should see. */
#pragma once

#include "common/model/operator.h"

/* Reads it with `read`, whose `tables` start with the sites. It also warns of stray files, isolated
 * sites and demand out of scale with capacity, and keeps the warnings for the results. */
Operator *operator_folder_read(OperatorReader *read, const TableSpec *const *tables,
                               const Study *study, const char *folder, Overrides overrides,
                               Faults *faults);
