/* Planning again, with coinciding outages that a sample found as further states. */
#pragma once

#include "common/methods/central.h"
#include "common/report/json.h"
#include "library/case/case.h"

/* Adds the worst few of `hurts` (see sampling.h) that `fed` lacks to it. Returns how many. */
int replan_add_states(json_t *fed, json_t *hurts);

/* Solves the case with a state for each entry of `fed`, and replaces `plans` if it finds a plan.
 * The case is as it was afterwards. Returns false if the solver fails. */
bool replan_solve(const Case *whole, json_t *fed, const CentralOptions *options,
                  GArray *plans[OPERATOR_COUNT], Status *status, GError **error);
