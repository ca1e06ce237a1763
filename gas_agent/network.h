/* The gas operator's data. Flows are in gas units an hour, pressures in the case's own unit. */
#pragma once

#include "common/model/flow_cost.h"

typedef enum { FLOW_TRANSPORT, FLOW_RELAXED, FLOW_WEYMOUTH } FlowLaw;

typedef struct {
    double low;
    double high;
} Range;

typedef struct {
    Origin origin;
    char *id;
    double demand;
    double curtailment_cost; /* NAN: demand must be served */
    double pressure_min;
    double pressure_max;
    char *links;
    double x;
    double y;
    char *region;
    double demand_rise; /* NAN: as in operator.yaml */
    double demand_fall;
    bool serves_link; /* set after reading */
    double backflow;  /* the most that its links can send back */
} Node;

typedef struct {
    Asset asset;
    char *node;
    double minimum; /* per unit; below 0 it may take gas out */
    double price;
    double loss_share;    /* of the gas bought */
    double handling_cost; /* for each unit that enters the network */
    double emission_rate; /* t for each such unit */
} Supply;

/* What every row that joins two nodes has. It is the first member of such a row. */
typedef struct {
    Asset asset;
    char *from;
    char *to;
    double minimum;          /* per unit, from → to */
    double reverse_capacity; /* per unit; NAN: as the capacity */
    bool one_way;
    FlowCost cost;

    /* Set after reading. */
    bool boosts;     /* can raise the pressure, and so drive gas round a loop */
    bool obeys_law;  /* a pipe or a resistor */
    double weymouth; /* K, if it does */
} Arc;

/* Everything that joins one pair of nodes. */
typedef struct {
    int from;
    int to;
    GPtrArray *arcs; /* Arc *, pointing either way */
} Corridor;

typedef enum {
    GAS_NODES,
    GAS_SUPPLIES,
    GAS_STORES,
    GAS_PIPES,
    GAS_RESISTORS,
    GAS_SHORT_PIPES,
    GAS_VALVES,
    GAS_REGULATORS,
    GAS_COMPRESSORS,
    GAS_PROFILE,
    GAS_GROWTH,
    GAS_PRICES,
    GAS_CAPEX,
    GAS_BUDGETS,
    GAS_EVENTS,
    GAS_TABLE_COUNT
} GasTable;

typedef struct Calendar Calendar;

typedef struct {
    Operator base;
    FlowLaw flow;
    double sound_speed;         /* m/s */
    double unit_mass;           /* kg in one gas unit */
    double pascals;             /* Pa in one unit of pressure */
    double heat_capacity_ratio; /* cp / cv */
    double emission_rate;       /* t for each gas unit that customers and compressors burn */

    Table *tables[GAS_TABLE_COUNT];
    Node *nodes;
    int node_count;
    Calendar *calendar;
    GArray **link_nodes;   /* for each link: int, the nodes that serve it */
    GPtrArray *arcs;       /* Arc * */
    GArray *corridors;     /* Corridor */
    GArray **corridors_at; /* for each node: int, the corridors that end there */
    double top_pressure;   /* the highest limit; the model's pressures are fractions of it */
    double throughput;     /* the most gas that can enter the network in any slot */
} Gas;

typedef struct SteadyState SteadyState;

/* A table of assets: how it is declared, checked and operated. */
typedef struct {
    TableSpec spec;
    /* Checks a row and fills in what is set after reading. */
    void (*prepare)(Gas *gas, Asset *asset, Faults *faults);
    /* Adds a row that is not out to a slot. */
    void (*add)(SteadyState *steady, const Asset *asset);
} AssetKind;

/* The most units of a row that can be in service. */
static inline double most_units(const Asset *asset)
{
    return asset->candidate == CANDIDATE_NO ? 1 : asset->max_units;
}

static inline Range range_meet(Range a, Range b)
{
    return (Range){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static inline Range range_negate(Range range)
{
    return (Range){-range.high, -range.low};
}
