/* An operator's true supply or demand curve at one link. */
#pragma once

#include "common/model/result.h"

enum { CURVE_POINTS = 16 };

/* Its marginal cost or value of gas, tariff included, in the middle of each of CURVE_POINTS equal
 * steps from 0 to `reach`; NAN where it cannot trade that quantity. The plan and the slot's other
 * links stay as in the result, and the slot's whole-number choices are relaxed. */
void link_curve_trace(const OperatorResult *result, int slot, int link, double reach,
                      double prices[CURVE_POINTS]);

static inline double link_curve_quantity(double reach, int point)
{
    return reach * (point + 0.5) / CURVE_POINTS;
}
