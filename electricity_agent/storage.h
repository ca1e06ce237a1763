/* Batteries and pumped storage, which move energy between the blocks of a day, or from day to day.
 */
#pragma once

#include "electricity_agent/system.h"

typedef enum { CYCLE_DAY, CYCLE_YEAR } Cycle;

typedef struct {
    double minimum; /* MWh */
    double maximum;
} LevelLimit;

typedef struct {
    Asset asset; /* its capacity is what it can discharge */
    char *bus_id;
    double charge_capacity;
    double energy;
    double charge_efficiency;
    double discharge_efficiency;
    double variable_cost;
    double capacity_credit;
    double standing_loss;
    double initial_level; /* NAN: the day's last level */
    double inflow;
    char *inflow_series_id;

    /* Set after reading. */
    const Series *inflow_series;
    LevelLimit *level_limits; /* for each row of the profile; or NULL */
    Cycle cycle;
    const LimitShare *levels; /* set after reading; NULL under CYCLE_DAY */
} Store;

extern const TableSpec power_storage_table;
extern const AssetKind power_storage_kind;
