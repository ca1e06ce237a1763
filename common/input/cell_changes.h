/* The --set options that change cells of an operator's tables:
 *
 *     SCOPE.TABLE.ID.COLUMN=VALUE   the rows with this id or, without ids, this first cell
 *     SCOPE.TABLE#N.COLUMN=VALUE    the Nth row
 *     SCOPE.TABLE.COLUMN=VALUE      every row
 *
 * With *= in place of =, the value is a factor. */
#pragma once

#include "common/input/body.h"

/* Takes `text`, whose key names cells, into the list, which it makes if it is NULL. */
void cell_changes_add(CellChanges **changes, const char *text, const char *key, const char *value,
                      Faults *faults);
void cell_changes_destroy(CellChanges *changes);

/* Reports each change to a table that is not among `tables` (char *). */
void cell_changes_check(const CellChanges *changes, const GPtrArray *tables, Faults *faults);

/* Makes the changes to the table `name` in its `rows`, which `body` has read. The body has no grid
 * if the table has no file. The changes are those of the body's notation. */
void cell_changes_apply(const char *name, const Body *body, GArray *rows);
