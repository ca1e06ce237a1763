/* Batteries and pumped storage, which move energy between the blocks of a day. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Asset asset; /* its capacity is what it can discharge */
    char *bus_id;
    double charge_capacity;
    double energy;
    double charge_efficiency;
    double discharge_efficiency;
    double variable_cost;
    double capacity_credit;
} Store;

extern const TableSpec power_storage_table;
extern const AssetKind power_storage_kind;
