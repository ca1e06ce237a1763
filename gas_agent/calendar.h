/* What changes from day to day and from period to period: demand and supply prices. */
#pragma once

#include "gas_agent/network.h"

extern const TableSpec gas_profile_spec;
extern const TableSpec gas_growth_spec;
extern const TableSpec supply_price_spec;

/* Checks the three tables, once the nodes and supplies are read. */
Calendar *calendar_new(const Gas *gas, Faults *faults);
void calendar_destroy(Calendar *calendar);

/* A node's demand other than power plants'. */
double calendar_demand(const Gas *gas, int node, int period, int day);

/* What a supply's gas costs. */
double calendar_price(const Gas *gas, const Supply *supply, int period);
