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

/* Adds the decisions and rules of a store in a sequence of days. */
void investment_add_levels(Investment *investment, const Operator *owner,
                           const LimitShare *limit_share);

/* For a limit share's decision: subtracts the holder's units in service from the terms, and returns
 * those that need no decision. Without a holder there is one. */
double investment_subtract_holder(const Investment *investment, const Decision *decision,
                                  GArray *terms);
