/* What stands in for the other operator when one samples its plan alone: gas's quotes, or the
 * deliveries that electricity has ordered. Both are known for the study's slots only. */
#pragma once

#include "common/methods/sampling/sampled_plan.h"
#include "common/solver/lp.h"

static inline bool counterpart_is_known(const SampledPlan *sampled)
{
    return sampled->quotes || sampled->deliveries;
}

/* The chance that any of its units is out, by its register; 1 if events may raise that. */
double counterpart_outage_chance(const Study *study, Role role);

/* The slot whose state stands for a draw on the day of slot `normal`. `ranks` are both operators',
 * and `own` is what the one that is present has out. */
int counterpart_slot(int normal, const double ranks[OPERATOR_COUNT], const Outage *own);

/* Puts a slot's terms on the offtake of a loaded operation, in the place of any earlier ones.
 * `cost` is the column for gas's cost, or NO_VAR until the first call has added it. */
void counterpart_impose(const SampledPlan *sampled, int slot, const Operation *operation,
                        const Var *offtake, Lp *lp, Var *cost);
