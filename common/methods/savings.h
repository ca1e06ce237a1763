/* What an operator's dearest projects save: each slot is solved again without each, with the rest
 * of the plan as it is. Electricity then buys any gas at the agreed prices, and gas delivers what
 * it can of the agreed offtake. A large study gets fewer projects, or only its normal slots. */
#pragma once

#include "common/methods/slots/slot_model.h"
#include "common/model/investment.h"

typedef struct SavingsPlans SavingsPlans;

/* Chooses the projects, and gives the result room for their Savings. `plan` is that of its builds.
 */
SavingsPlans *savings_begin(OperatorResult *result, const Investment *investment,
                            const double *plan);
void savings_end(SavingsPlans *plans);

/* Fills in the model's slot. `prices` are what a unit at each link adds to its hourly cost. */
void savings_add_slot(const SavingsPlans *plans, SlotModel *model, const double *prices);
