/* Limits on what a store holds at the end of single blocks. */
#pragma once

#include "electricity_agent/system.h"

extern const TableSpec storage_level_table;

/* Gives the rows of `stores` their `level_limits`. */
void storage_levels_read(PowerSystem *system, const Table *stores, const char *folder,
                         Faults *faults);
