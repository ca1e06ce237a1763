/* What electricity learns from gas's quotes for the plan on trial: each slot's supply curve, and
 * how gas's risk weighs the slots. Both enter its own problem as lower bounds on gas's cost. */
#pragma once

#include "common/negotiation/agent_state.h"
#include "common/negotiation/mean_price.h"

typedef struct {
    Problem *problem;
    Curves *curves;
    CostPath cost_path; /* gas's cost, from the first quote on */
    double *hourly;     /* the same for each slot */
    double *radii;      /* for each slot: of the region that requests keep to; 0 if they are free */
    double *lower;      /* those regions, for each slot and link */
    double *upper;
} Learning;

/* How a quote differs from what was expected. */
typedef struct {
    bool short_delivery;
    double cost; /* gas's cost at the quantities quoted, above the bounds known before */
} Surprise;

void learning_init(Learning *learning, const AgentState *agent);
void learning_clear(Learning *learning);

/* `asked` is the request that was quoted, or NULL for a quote with FLAG_FRESH. */
Surprise learning_read(Learning *learning, const Note *quote, const double *asked);

/* A quote with FLAG_LOCAL can overstate gas's cost far from its own quantities. Where such a quote
 * binds at `quantity`, this forgets it and keeps the slot's next requests nearby, to learn that
 * part of the curve afresh. The region shrinks with each call that finds `quantity` inside it.
 * Returns false if nothing is left to learn. */
bool learning_doubt(Learning *learning, const double *quantity);

/* Forgets all quotes with FLAG_LOCAL, and frees the requests. False if there were none. */
bool learning_forget_local(Learning *learning);

void learning_snapshot(Learning *learning, Snapshot *snapshot);
