/* Holds plans to their operators' security criteria. It remembers the cases that broke earlier
 * plans and their cuts, which hold under any terms of trade, so one guard serves many problems. */
#pragma once

#include "common/methods/benders/goal.h"
#include "common/methods/security/watches.h"

/* Puts the cuts that the problem's guard knows into its pool. */
void guard_recall(Problem *problem);

/* If the costing's plan breaks a criterion, makes the costing infeasible and adds the cuts to it.
 * A whole plan that costs less than `cutoff`, under a goal of whole units, passes only with a
 * proof. Others are mostly just held against the known cases. */
void guard_review(const Problem *problem, const Goal *goal, double cutoff, Costing *costing);

/* Says what broke the last plan reviewed, for the operator's own eyes; NULL if nothing did. The
 * caller frees it. */
char *guard_breach(const Guard *guard);
