/* The tables of coplan.h, which are built column by column. */
#pragma once

#include "library/coplan.h"

#include <glib.h>

CoplanTable *api_table_new(void);

/* Columns count from 0, in the order in which they are added. Each must get a cell for every row.
 */
void api_table_add_column(CoplanTable *table, const char *name, bool numeric);
void api_table_add_number(CoplanTable *table, guint column, double number);
void api_table_add_text(CoplanTable *table, guint column, const char *text);

/* Whether `name` is among `names` (char *), which end with NULL. If not, sets `error`. */
bool api_table_is_among(const char *name, const GPtrArray *names, CoplanError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CoplanTable, coplan_table_destroy)
