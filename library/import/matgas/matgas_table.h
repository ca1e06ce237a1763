/* A matgas table joined with its extension (NAME_data), read by column name. */
#pragma once

#include "library/import/draft.h"

typedef struct MatgasTable MatgasTable;

typedef struct {
    MatgasTable *table;
    int index;
    Origin origin;
    const char *id;
} MatgasRow;

/* An absent table is an empty one. */
MatgasTable *matgas_table_open(MFile *file, const char *name, Draft *draft, Faults *faults);

/* Lists the columns that nothing has read, and frees the table. */
void matgas_table_close(MatgasTable *table);

/* Moves to the next row that is in service, and lists those that are not. Start from
 * (MatgasRow){.table = table, .index = -1}. */
bool matgas_next(MatgasRow *row);

/* A cell that the row must have; NAN or "" after a fault. */
double matgas_number(const MatgasRow *row, const char *column);
const char *matgas_text(const MatgasRow *row, const char *column);

/* A cell that the row may lack. */
double matgas_number_or(const MatgasRow *row, const char *column, double fallback);

/* The same for a whole number from `least` to `most`. */
int matgas_code(const MatgasRow *row, const char *column, int least, int most, int fallback);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatgasTable, matgas_table_close)
