/* An operator without a network, which faces the other with fixed quantities. */
#pragma once

#include "common/model/operator.h"

/* It plays `role`. In each slot and link it trades anything from 0 to `quantity`, and counts each
 * unit that is missing at `shortfall_cost`; INFINITY allows none. It pays and earns no tariff. It
 * borrows `quantity`, and weighs risk as `facing` does. */
Operator *fixed_trader_new(Role role, const Operator *facing, const double *quantity,
                           double shortfall_cost);
