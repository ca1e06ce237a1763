/* Fuels other than pipeline gas, which generators share: their prices and limits. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Origin origin;
    char *id;
    double price;
    char *price_series_id;
    double daily_limit; /* may be infinite, as may the next */
    double yearly_limit;
    char *limit_series_id;

    /* Set after reading. */
    const Series *price_series;
    const Series *limit_series;
    const LimitShare *limit_share; /* of the yearly limit, or NULL */
} Stock;

extern const TableSpec fuel_table;

/* Fills in the system's fuels. */
void fuels_read(PowerSystem *system, const char *folder, Faults *faults);

/* Starts a slot's rows for the limits. */
void fuels_open(Dispatch *dispatch);
