/* Result tables with rows for each slot. */
#pragma once

#include "common/report/batch.h"
#include "common/study/study.h"

/* "normal", or the owner and the row of its outage register: "gas-3". Unlike a register's random
 * labels, it is the same in every run. The caller frees it. */
char *state_name(const Study *study, int state);

/* The columns that slot_cells fills. */
#define SLOT_HEADER "period,day,state"

/* Appends the cells that name a slot to a CSV line. */
void slot_cells(GString *line, const Study *study, int slot);

/* Adds a table of offtake and multiplier for each slot and link. `price` may be NULL. */
bool link_table_add(const Study *study, const double *quantity, const double *price,
                    const char *name, Batch *batch, GError **error);
