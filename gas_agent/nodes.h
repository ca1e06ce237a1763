/* Nodes: demand, pressure limits, and the links that are served there. */
#pragma once

#include "gas_agent/steady_state.h"

extern const TableSpec node_spec;

/* Checks the nodes that have been read, lists them as sites and finds where each link is served. */
void nodes_prepare(Gas *gas, Faults *faults);

/* Takes each link's delivery out of the nodes that serve it. */
void nodes_deliver(SteadyState *steady);
