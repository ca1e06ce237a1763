/* A cost for each unit that a line or a pipe carries. */
#pragma once

#include "common/model/operation.h"

typedef struct {
    double forward;
    double reverse; /* NAN: the same */
} FlowCost;

/* Pays for the flow scale × `var`, which is negative against the asset's direction. */
void flow_cost_charge(Operation *operation, FlowCost cost, Term flow, double share, const char *id);
