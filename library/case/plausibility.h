/* Data that are legal but probably not meant. */
#pragma once

#include "common/model/operator.h"

/* Warns of isolated sites, and of demand out of scale with capacity, in the operator that was read
 * from `folder`. */
void plausibility_check(const Operator *owner, const char *folder, Faults *faults);
