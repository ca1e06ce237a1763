/* Runs one operator's slots under a settled plan and offtake, and collects all that is reported. */
#pragma once

#include "common/planner/result.h"
#include "common/planner/workers.h"

typedef struct {
    const GArray *builds;     /* Build */
    const double *offtake;    /* for each slot and link */
    const double *multiplier; /* for each slot and link */
    const double *emphasis;   /* for each slot: its risk-weighted hours over its expected ones */
} Settlement;

/* `multiplier` and `emphasis` only shape the prices in the readings, and may be NULL. Needs no
 * other rank. NULL if a slot cannot be run. */
OperatorResult *collect_result(const Operator *owner, const Settlement *settlement,
                               Workers *workers, GError **error);

#define PLANNER_ERROR g_quark_from_static_string("coplan-planner")
