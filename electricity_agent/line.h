/* Lines and transformers: their table (line.c) and the DC power flow (line_model.c). */
#pragma once

#include "electricity_agent/system.h"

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

    /* Set after reading: angle at `from` − angle at `to` = slope · flow + shift. */
    double slope;
    double shift;
    double flow_min; /* MW, from the rating and the angle limits; may be infinite */
    double flow_max;
} Line;

extern const TableSpec line_table;
extern const AssetKind line_kind;

/* Adds the flows of the lines that are in service in a slot. */
void lines_add(const Line *const *lines, int count, Dispatch *dispatch);
