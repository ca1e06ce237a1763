/* The steps of investment_new that have files of their own. */
#pragma once

#include "common/planner/investment.h"

/* Adds an operator's rules, and the flags that they need. */
void investment_add_rules(Investment *investment, const Operator *owner);

/* Fills an operator's costs, once all decisions are there. */
void investment_add_costs(Investment *investment, const Operator *owner);
