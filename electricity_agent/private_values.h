/* What the gas plants' costs and capacities come to at their links, for the privacy receipt. */
#pragma once

#include "common/model/operator.h"

void power_list_private_values(const Operator *self, GArray *values);
