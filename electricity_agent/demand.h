/* Buses, and how their demand moves through the day and over the periods. */
#pragma once

#include "electricity_agent/system.h"

typedef struct {
    Origin origin;
    char *id;
    double demand; /* MW at a factor of 1; negative for a fixed injection */
    double shunt;  /* MW, whatever the factor */
    double x;
    double y;
    char *region;
    char *demand_series_id;
    double demand_rise; /* NAN: as in operator.yaml */
    double demand_fall;

    /* Set after reading. */
    const Series *demand_series;
    double *growth; /* for each period, NAN where the system's counts; or NULL */
} Bus;

/* A part of a day with level demand. */
typedef struct {
    Origin origin;
    char *day_id;
    char *name;
    double hours;
    double duration;
    double factor;
    int day;
} LoadBlock;

extern const TableSpec bus_table;
extern const TableSpec load_block_table;
extern const TableSpec load_growth_table;

/* Fills in the system's buses, sites, profile, growth and series. */
void demand_read(PowerSystem *system, const char *folder, Faults *faults);
void demand_clear(PowerSystem *system);

/* The row of the profile that holds a block of a day, or -1. */
int demand_find_block(const PowerSystem *system, int day, const char *name);

/* The MW that a bus draws in a period, in a row of the profile. */
double demand_at(const PowerSystem *system, int bus, int period, int profile_row);

/* The hours of a year without events that a row of the profile stands for. */
double demand_yearly_hours(const PowerSystem *system, int profile_row);
