/* Valves and stations: arcs that work in one of a few settings, each with its own range of flow and
 * of pressure ratio. */
#pragma once

#include "gas_agent/assets/kinds.h"

typedef struct {
    const char *name;
    bool reversed; /* its inlet is the arc's `to` */
    Range flow;    /* from inlet to outlet */
    Range ratio;   /* outlet over inlet pressure */
    bool works;    /* false for a bypass */
} Setting;

/* The settings that an arc has. */
typedef struct {
    Setting items[2];
    int count;
    bool closes; /* it can also be shut, which parts the pressures at its ends */
    /* Adds what else holds for one copy's flow in a setting that works. May be NULL. */
    void (*add_work)(SteadyState *steady, const Arc *arc, const Setting *setting, Var flow,
                     Var active, const char *name);
    double lift_cost; /* see Station */
} Settings;

/* clang-format off */
#define LIFT_COST_FIELD                                                                            \
    {"lift_cost", FIELD_NUMBER, offsetof(Station, lift_cost), .fallback = "0",                     \
     .range = RANGE_NON_NEGATIVE, .unit = "money per hour and pressure unit²",                     \
     .help = "What a working unit costs, by the difference of the squared pressures at its ends."}
/* clang-format on */

/* The words for Reverse. */
extern const char *const reverse_choices[];

/* Checks a station's ratios, and prepares it as an arc. */
void station_prepare(Gas *gas, Asset *asset, Faults *faults);

/* A station working forwards and, as its `reverse` says, backwards. */
Settings settings_of_station(const Gas *gas, const Station *station);

/* An open passage with the same pressure at both ends. */
Settings settings_of_passage(const Gas *gas, const Arc *arc);

void settings_add(SteadyState *steady, const Arc *arc, const Settings *settings);
