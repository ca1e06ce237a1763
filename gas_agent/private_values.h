/* The gas operator's prices and capacities, for its privacy receipt. */
#pragma once

#include "common/model/operator.h"

void gas_list_private_values(const Operator *self, GArray *values);
