/* Cuts leave sizes a hair off their limits: a battery of a few kW, or 199.997 units of 200. */
#pragma once

#include "common/methods/benders/workspace.h"

/* The share of the gap that is set aside for this. */
static const double SNAPPING_SHARE = 0.01;

/* Moves each such size of the solution's plan onto the limit, unless the plan then costs noticeably
 * more. */
void snap_sizes(Benders *benders);
