/* Power-to-gas plants, whose output counts as negative offtake at a link. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Asset asset;
    char *bus_id;
    char *link_id;
    double yield;
    double variable_cost;
    int link;
} Converter;

extern const TableSpec power_to_gas_table;
extern const AssetKind power_to_gas_kind;
