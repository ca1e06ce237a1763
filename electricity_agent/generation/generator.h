/* Generators: their columns (generator_table.c), and reading and checking them (generator.c). */
#pragma once

#include "electricity_agent/generation/cost_curve.h"

/* For each hour that a unit runs at p MW: no_load + linear · p + quadratic · p². */
typedef struct {
    double no_load;
    double linear;
    double quadratic;
} Curve;

/* A generator's first fuel, its second, and then its rows of other_fuels. */
enum { FIRST_FUEL, SECOND_FUEL, FIRST_OTHER_FUEL, MOST_FUELS = 8 };

typedef struct {
    Origin origin;
    char *id;
    char *generator_id;
    char *fuel_id;
    double fuel_rate;
    Curve cost; /* on top of the generator's own */
    double emission_rate;
    int fuel; /* set after reading */
} OtherFuel;

typedef struct {
    Asset asset;
    char *bus_id;
    char *technology; /* or NULL */
    char *link_id;
    bool in_service;
    bool must_run;
    bool renewable;
    double min_output; /* MW for each running unit */
    Curve cost;        /* on any fuel */
    Curve heat;        /* gas units */
    Curve second_fuel; /* money on top of `cost`; `linear` is read as NAN if it is blank */
    char *cost_series_id;
    char *availability_id;
    char *energy_series_id;
    char *fuel_id;
    double fuel_rate;
    double daily_energy; /* MWh for each unit, as is the tank; either may be infinite */
    double second_fuel_tank;
    double capacity_factor;
    double yearly_energy;
    double yearly_capacity_factor;
    double capacity_credit;
    double ramp_rate;
    double start_cost;
    double emission_rate;
    double second_fuel_emission_rate;

    /* Set after reading. */
    int link;                      /* or -1, and then `heat` is 0 */
    int fuel;                      /* or -1 */
    bool has_second_fuel;          /* and may use it; else `second_fuel` is 0 */
    const LimitShare *limit_share; /* of its yearly limits, or NULL */
    const Series *cost_series;
    const Series *availability;
    const Series *energy_series;
    CostCurve cost_curve;
    const OtherFuel *other_fuels[MOST_FUELS - FIRST_OTHER_FUEL];
    int other_fuel_count;    /* 0 if it may not use them */
    double *pollutant_rates; /* for each of MOST_FUELS and each pollutant; or NULL */
} Generator;

extern const TableSpec generator_table;
extern const TableSpec other_fuel_table;
extern const TableSpec pollutant_rate_table;
extern const AssetKind generator_kind;

/* Reads the table, and gives each of its rows to its generator. */
Table *other_fuels_read(PowerSystem *system, Table *generators, const char *folder, Faults *faults);

/* Fills in the generators' rates. Their other fuels must have been read. */
void pollutant_rates_read(PowerSystem *system, Table *generators, const char *folder,
                          Faults *faults);

/* Whether its units can be off, and being off differs from running at no output. */
bool generator_commits(const Generator *generator);
