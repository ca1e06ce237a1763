/* The gas operator's check of one slot's results; see common/model/check/check.h. */
#pragma once

#include "gas_agent/network.h"

void gas_verify(const Operator *self, SlotCheck *check);
