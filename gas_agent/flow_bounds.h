/* What the node balances alone say about the flow through a corridor in one slot. */
#pragma once

#include "gas_agent/steady_state.h"

typedef struct {
    Range flow; /* of all its pipes together, from its `from` to its `to` */
    /* For forwards, then backwards: whether the pressure may have to fall that way even where
     * no gas flows. Under `relaxed` it can. */
    bool idle_drop[2];
} FlowBounds;

/* Call it once every supply is in the slot. The limits never bind, so they distort no price. */
FlowBounds flow_bounds_of(const SteadyState *steady, const Corridor *corridor);
