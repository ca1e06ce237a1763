/* The kinds of asset, each in a file of its name. */
#pragma once

#include "gas_agent/arc.h"

typedef struct {
    Arc arc;
    double length;   /* km */
    double diameter; /* m */
    double friction; /* Darcy's factor */
} Pipe;

typedef struct {
    Arc arc;
    double diameter; /* m */
    double drag;
} Resistor;

/* What a station does with gas that flows against it. */
typedef enum { REVERSE_BLOCKED, REVERSE_BYPASS, REVERSE_ALIKE } Reverse;

/* A regulator, or the first member of a compressor. Ratios are outlet over inlet pressure. */
typedef struct {
    Arc arc;
    double ratio_min;
    double ratio_max;
    Reverse reverse;
    double lift_cost;
} Station;

typedef struct {
    Station station;
    double fuel_share; /* gas burnt at the inlet for each unit compressed */
    double power_max;  /* MW per unit */
    double efficiency;
    double heat_rate;       /* gas burnt for each MWh that it draws */
    double lift_fuel_share; /* more fuel share for each unit of pressure that it adds */
    double most_lift_share; /* the most that either of those adds to its share; set after reading */
} Compressor;

typedef struct {
    Asset asset; /* its capacity is what it can give */
    char *node;
    double injection_capacity;
    double volume;
    double loss_share;
    double handling_cost;
    const LimitShare *level; /* set after reading */
} GasStore;

extern const AssetKind supply_kind;
extern const AssetKind gas_store_kind;
extern const AssetKind pipe_kind;
extern const AssetKind resistor_kind;
extern const AssetKind short_pipe_kind;
extern const AssetKind valve_kind;
extern const AssetKind regulator_kind;
extern const AssetKind compressor_kind;

/* The MW that a compressor needs to raise `flow` by a pressure ratio. */
double compressor_power(const Gas *gas, const Compressor *compressor, double flow, double ratio);
