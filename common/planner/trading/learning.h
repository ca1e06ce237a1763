/* What electricity learns from gas's quotes for the plan on trial: each slot's supply curve, and
 * how gas's risk weighs the slots. Both enter its own problem as lower bounds on gas's cost. */
#pragma once

#include "common/planner/trading/mean_price.h"
#include "common/planner/trading/party.h"

typedef struct {
    Problem *problem;
    Curves *curves;
    Trail trail;    /* gas's cost, from the first quote on */
    double *hourly; /* the same for each slot */
} Learning;

/* How a quote differs from what was expected. */
typedef struct {
    bool short_delivery;
    double cost; /* gas's cost at the quantities quoted, above the bounds known before */
} Surprise;

void learning_init(Learning *learning, const Party *party);
void learning_clear(Learning *learning);

/* `asked` is the request that was quoted, or NULL for a quote with FLAG_FRESH. */
Surprise learning_read(Learning *learning, const Note *quote, const double *asked);
