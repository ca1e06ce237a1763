/* Lines and transformers: their table (line.c) and the DC power flow (line_model.c). */
#pragma once

#include "common/model/flow_cost.h"
#include "electricity_agent/system.h"

typedef struct Uprating Uprating;

/* Angles in the model are radians × base_mva, so that a per-unit reactance times MW is an angle. */
typedef struct {
    Asset asset;
    char *from_id;
    char *to_id;
    bool in_service;
    double reactance;
    double tap;
    double phase_shift; /* degrees, as are the limits; a limit is NAN if there is none */
    double angle_min;
    double angle_max;
    FlowCost cost;

    /* Set after reading: angle at `from` − angle at `to` = slope · flow + shift. */
    const Uprating *uprating; /* or NULL */
    double slope;
    double shift;
    double flow_min; /* MW, from the rating and the angle limits; may be infinite */
    double flow_max;
    double parallel_floor; /* the least slope of the rest of the network between its ends */
    double
        flow_gain; /* no line carries more than this many times what drives the network's flows */
} Line;

static inline double line_copies(const Line *line)
{
    return line->asset.switched ? line->asset.max_units : 1;
}

/* Whether it has a negative reactance, and no limit on what it drives through the network. */
static inline bool line_flow_is_open(const Line *line)
{
    return line->slope < 0 && isinf(line->flow_max - line->flow_min);
}

extern const TableSpec line_table;
extern const AssetKind line_kind;

/* Adds the flows of the lines that are in service in a slot. */
void lines_add(const Line *const *lines, int count, Dispatch *dispatch);
