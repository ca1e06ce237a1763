/* The steps of investment_new that have files of their own. */
#pragma once

#include "common/model/investment.h"

/* How many decisions an operator's limit shares take. Accepts NULL. */
int investment_limit_share_count(const Operator *owner);

/* Adds those decisions and their rules, once all orders are there. */
void investment_add_limit_shares(Investment *investment, const Operator *owner);

/* Adds an operator's rules, and the flags that they need. */
void investment_add_rules(Investment *investment, const Operator *owner);

/* Fills an operator's costs, once all decisions are there. */
void investment_add_costs(Investment *investment, const Operator *owner);
