/* Runs one operator's slots under a settled plan and offtake, and collects all that is reported. */
#pragma once

#include "common/methods/slots/slots.h"
#include "common/model/result.h"
#include "common/solver/lp.h"

typedef struct {
    const GArray *builds;        /* Build */
    const double *limit_shares;  /* see investment_limit_shares */
    const double *offtake;       /* for each slot and link */
    const double *multiplier;    /* for each slot and link */
    const double *risk_weights;  /* for each slot: its risk-weighted hours over its expected ones */
    const Slots *searched;       /* those of a search for this operator alone, or NULL */
    const double *shadow_prices; /* as in OperatorResult */
} Settlement;

/* `multiplier`, `risk_weights` and `shadow_prices` only shape prices, and may be NULL. Needs no
 * other rank. NULL if a slot cannot be run, or the result fails its check. */
OperatorResult *collect_result(const Operator *owner, const Settlement *settlement,
                               Workers *workers, GError **error);

/* Replaces a result that was reached with a mark-up (see behaviour.h) by what the same builds and
 * offtake truly cost. NULL stays NULL. */
OperatorResult *collect_true_result(Operator *owner, OperatorResult *pretended, Workers *workers,
                                    GError **error);

/* A slot of a larger model that has been solved. */
typedef struct {
    Operation *operation; /* its readings are filled in */
    double hours;         /* what its hourly cost counts for in the model's objective */
    const float *worth;   /* its row of OperatorResult's */
} SolvedSlot;

/* The same from a solution of all slots, without running them again. */
OperatorResult *collect_solved(const Operator *owner, const Settlement *settlement, const Lp *lp,
                               const SolvedSlot *slots, GError **error);

/* Fills in a solution's readings (Reading), but for the prices. */
void collect_values(GArray *readings, const Lp *lp);

#define PLANNER_ERROR g_quark_from_static_string("coplan-planner")
