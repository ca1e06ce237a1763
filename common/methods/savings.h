/* The loss without a project of whole units, whose worth prices cannot tell: each slot is solved
 * again without it, with the rest of the plan as it is. Electricity then buys any gas at the agreed
 * prices, gas delivers what it can of the agreed offtake, and a day uses any share of a yearly
 * limit at that limit's price. A large study gets fewer projects, or only its normal slots. */
#pragma once

#include "common/methods/slots/slot_model.h"
#include "common/model/investment.h"

typedef struct SavingsPlans SavingsPlans;

/* Chooses the projects, and gives the result room for their Savings. `plan` is that of its builds.
 */
SavingsPlans *savings_begin(OperatorResult *result, const Investment *investment,
                            const double *plan);
void savings_end(SavingsPlans *plans);

/* Replaces the day's share of each yearly limit that has a price by any share at that price.
 * `limit_prices` has one for each coupling variable, or NAN. Returns whether any has. */
bool savings_price_limits(const SlotModel *model, const double *limit_prices);

/* Fills in the model's slot. `prices` are what a unit at each link adds to its hourly cost. */
void savings_add_slot(const SavingsPlans *plans, SlotModel *model, const double *prices,
                      const double *limit_prices);
