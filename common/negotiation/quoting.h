/* Gas's quotes for the plan on trial: what it can deliver of a request, and at what prices. */
#pragma once

#include "common/negotiation/agent_state.h"
#include "common/negotiation/mean_price.h"

typedef struct {
    Problem *problem;
    CostPath cost_path; /* its cost, from the plan's first quote on */
    double reference;   /* its cost at that quote */
    double *hourly;     /* each slot's cost, as far as the mean prices have told it */
    bool local;         /* some price held only near its quantity, as the slot is not convex */
} Quoting;

void quoting_init(Quoting *quoting, const AgentState *agent);
void quoting_clear(Quoting *quoting);

/* Starts on another plan. */
void quoting_restart(Quoting *quoting);

/* Runs every slot as near to `quantity` as it can. `exact` keeps to the slots' integers. */
Evaluation *quoting_deliver(Quoting *quoting, const double *plan, const double *quantity,
                            bool exact);

/* Whether the last delivery was in full. */
bool quoting_delivered(const Quoting *quoting);

/* Refuses with FLAG_INFEASIBLE if some slot cannot be run at all. */
Note *quoting_answer(Quoting *quoting, const double *plan, const double *quantity, bool exact);

void quoting_snapshot(Quoting *quoting, Snapshot *snapshot);
