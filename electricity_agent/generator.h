/* Generators: their tables (generator.c) and their operation (generator_model.c). */
#pragma once

#include "electricity_agent/cost_curve.h"

/* For each hour that a unit runs at p MW: no_load + linear · p + quadratic · p². */
typedef struct {
    double no_load;
    double linear;
    double quadratic;
} Curve;

typedef struct {
    Asset asset;
    char *bus_id;
    char *link_id;
    bool in_service;
    bool must_run;
    double min_output; /* MW for each running unit */
    Curve cost;        /* on any fuel */
    Curve heat;        /* gas units */
    Curve second_fuel; /* money on top of `cost`; `linear` is NAN without a second fuel */

    /* Set after reading. */
    int link; /* or -1 */
    CostCurve cost_curve;
} Generator;

extern const TableSpec generator_table;
extern const AssetKind generator_kind;

/* Adds a generator's output, fuel and cost in every block of the slot. */
void generator_add(const Generator *generator, Dispatch *dispatch);
