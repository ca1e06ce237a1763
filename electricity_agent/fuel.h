/* Fuels other than pipeline gas, which generators share: their prices and daily limits. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Origin origin;
    char *id;
    double price;
    char *price_series_id;
    double daily_limit; /* may be infinite */
    char *limit_series_id;

    /* Set after reading. */
    const Series *price_series;
    const Series *limit_series;
} Stock;

extern const TableSpec fuel_table;

/* Fills in the system's fuels. */
void fuels_read(PowerSystem *system, const char *folder, Faults *faults);

/* Counts `hourly`, a part of the day's mean use of a fuel, against its limit. */
void fuel_draw(Dispatch *dispatch, int fuel, Term hourly);
