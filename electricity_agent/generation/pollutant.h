/* Pollutants beside the one of `emission_rate`, each with a price and a yearly cap of its own. */
#pragma once

#include "electricity_agent/dispatch.h"

typedef struct {
    Origin origin;
    char *id;
    double price;
    char *price_series_id;
    double cap; /* may be infinite */
    char *cap_series_id;

    /* Set after reading. */
    const Series *price_series;
    const Series *cap_series;
    const LimitShare *limit_share; /* of the cap, or NULL */
} Pollutant;

extern const TableSpec pollutant_table;

/* Fills in the system's pollutants. */
void pollutants_read(PowerSystem *system, const char *folder, Faults *faults);

/* Starts a slot's rows for the caps. */
void pollutants_open(Dispatch *dispatch);

/* Pays for and counts what an output emits, at one rate for each pollutant. */
void pollutants_emit(const Dispatch *dispatch, const Block *block, Var output, const double *rates);
