/* Named factors that change with the period, the day and the block: wind, inflow, prices. */
#pragma once

#include "electricity_agent/system.h"

extern const TableSpec series_table;

/* Fills in the system's series. Its profile must have been read. */
void series_read(PowerSystem *system, const char *folder, Faults *faults);

/* The series that `column` of the row at `origin` names. NULL for a blank, or with a fault. */
const Series *series_resolve(const PowerSystem *system, const char *name, Origin origin,
                             const char *column, Faults *faults);

/* The mean over a year of a period, by hours. */
double series_yearly_mean(const PowerSystem *system, const Series *series, int period);

/* The factor for a period and a row of the profile. NULL stands for 1 throughout. */
double series_at(const Series *series, int period, int profile_row);
