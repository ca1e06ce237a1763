/* Upratings: further capacity on an existing line, whose reactance stays as it is. */
#pragma once

#include "electricity_agent/dispatch.h"
#include "electricity_agent/line.h"

struct Uprating {
    Asset asset;
    char *line_id;
};

extern const TableSpec uprating_table;

/* Reads the table, and gives each of its rows to its line. */
Table *upratings_read(PowerSystem *system, const Table *lines, const char *folder, Faults *faults);

/* A line's rating with all of its uprating in service. */
double uprating_most(const Line *line);

/* Keeps an uprated line's flow within what is in service. */
void uprating_limit_flow(const Dispatch *dispatch, const Block *block, const Line *line, Var flow);
