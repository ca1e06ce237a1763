/* The check of what adds up over slots: the limits on a year, and the objective. */
#pragma once

#include "common/model/result.h"

/* `uses` holds the YearlyUse of each of the period's slots in turn. */
void totals_check_year(const Operator *owner, int period, const GArray *uses, CheckReport *report);

/* Works the investment, the expected operation, CVaR and the objective out again from the builds
 * and the slots' hourly costs. */
void totals_check_costs(const OperatorResult *result, CheckReport *report);
