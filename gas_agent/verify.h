/* Checks a slot's results against the physics. It shares no equation with the model: it has only
 * the case's tables and the cells of the result tables. */
#pragma once

#include "gas_agent/network.h"

Violation gas_verify(const Operator *self, const SlotResult *result);
