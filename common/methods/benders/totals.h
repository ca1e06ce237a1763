/* Totals of alike candidates, such as all gas turbines of one size that are ordered by a period.
 * Branching on one site only moves a fraction of a unit to the next. Branching on the total does
 * not. */
#pragma once

#include "common/model/investment.h"

/* For each total, a GArray of Terms whose `var` is an integer decision. */
GPtrArray *totals_new(const Investment *investment);
