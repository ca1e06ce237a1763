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
} Bus;

/* A part of a day with level demand. */
typedef struct {
    Origin origin;
    char *day_id;
    char *name;
    double hours;
    double factor;
    int day;
} LoadBlock;

extern const TableSpec bus_table;
extern const TableSpec load_block_table;
extern const TableSpec load_growth_table;

/* Fills in the system's buses, sites, profile and growth. */
void demand_read(PowerSystem *system, const char *folder, Faults *faults);

/* The MW that a bus draws in a block of a period. */
double demand_at(const PowerSystem *system, int bus, int period, const LoadBlock *block);
