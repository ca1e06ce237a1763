/* What pipes, valves and stations have in common: two ends and a range of flow. */
#pragma once

#include "gas_agent/steady_state.h"

/* clang-format off */
#define ARC_FIELDS                                                                                 \
    {"id", FIELD_TEXT, offsetof(Asset, id), .required = true,                                      \
     .help = "Its name, unique among all that joins two nodes."},                                  \
    {"from", FIELD_TEXT, offsetof(Arc, from), .required = true,                                    \
     .help = "The node that a positive flow leaves."},                                             \
    {"to", FIELD_TEXT, offsetof(Arc, to), .required = true,                                        \
     .help = "The node that a positive flow reaches."},                                            \
    {"capacity", FIELD_NUMBER, offsetof(Asset, capacity), .fallback = "inf",                       \
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h", .help = "The most that a unit carries."}, \
    {"reverse_capacity", FIELD_NUMBER, offsetof(Arc, reverse_capacity),                            \
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h",                                           \
     .help = "The same against its direction. Blank: as capacity."},                               \
    {"minimum", FIELD_NUMBER, offsetof(Arc, minimum), .fallback = "0",                             \
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h",                                           \
     .help = "The least that a working unit carries. Above 0, it makes the row one-way."},    \
    {"variable_cost", FIELD_NUMBER, offsetof(Arc, cost.forward), .fallback = "0",                  \
     .range = RANGE_NON_NEGATIVE, .unit = "money per gas unit",                                    \
     .help = "The cost of what it carries."},                                                      \
    {"reverse_cost", FIELD_NUMBER, offsetof(Arc, cost.reverse), .range = RANGE_NON_NEGATIVE,       \
     .unit = "money per gas unit",                                                                 \
     .help = "The same against its direction. Blank: as variable_cost."}

#define ONE_WAY_FIELD                                                                              \
    {"one_way", FIELD_FLAG, offsetof(Arc, one_way), .fallback = "no",                              \
     .help = "Whether gas may only flow in its direction."}
/* clang-format on */

/* Finds its ends, checks its flow limits and lists it. */
void arc_prepare(Gas *gas, Asset *asset, Faults *faults);

/* The flow that one unit can carry; negative against its direction. */
Range arc_flow_range(const Arc *arc);

/* The same with finite ends. */
Range arc_finite_range(const Gas *gas, const Arc *arc);

/* How many on/off copies it has under a pressure law. */
int arc_copies(const Arc *arc);

/* Counts scale × `var` as part of its flow, which `units` units carry: in its cost and the results.
 */
void arc_carry(SteadyState *steady, const Arc *arc, Var var, double scale, double units);

/* Adds it as a plain capacity, with no pressures. */
void arc_add_transport(SteadyState *steady, const Asset *asset);

/* Groups the listed arcs into corridors. */
void arcs_connect(Gas *gas, Faults *faults);
