/* Holds plans to their operators' security criteria. It remembers the cases that broke earlier
 * plans and their cuts, which hold under any terms of trade, so one set serves many problems. */
#pragma once

#include "common/methods/benders/goal.h"
#include "common/methods/security/security_checks.h"

/* Puts the security cuts that are known into the problem's pool. */
void security_cuts_recall(Problem *problem);

/* If the evaluation's plan breaks a criterion, makes the evaluation infeasible and adds the cuts to
 * it. A whole plan that costs less than `cutoff`, under a goal of whole units, passes only with a
 * proof. Others are mostly just held against the known cases. */
void security_cuts_review(const Problem *problem, const Goal *goal, double cutoff,
                          Evaluation *evaluation);

/* Says what broke the last plan reviewed, for the operator's own eyes; NULL if nothing did. The
 * caller frees it. */
char *security_cuts_breach(const SecurityCuts *security);
