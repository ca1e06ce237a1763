/* Tables, declared once as data and read into plain structs. */
#pragma once

#include "common/input/field.h"

typedef struct {
    const char *name; /* "lines" is read from lines.csv */
    const char *help;
    size_t row_size;
    const Field *fields;        /* a text field named "id" must be unique */
    const Field *shared_fields; /* further columns that several tables have, or NULL */
    bool optional;              /* an absent file is an empty table */
    bool repeats_ids;           /* an id may stand in several rows; table_find gives the first */
} TableSpec;

typedef struct Table Table;

/* Reads a table of `folder`. Never NULL: a faulty cell holds its fallback, and a blank
 * required text is "", so checks can go on. `notation` may be NULL; its changes to cells are made.
 */
Table *table_read(const TableSpec *spec, const char *folder, Notation *notation, Faults *faults);
void table_destroy(Table *table);

int table_count(const Table *table);

/* The rows, as one array of the declared struct, owned by the table. */
void *table_rows(const Table *table);

/* The file that the table was read from, for faults that concern no single row. */
const char *table_file(const Table *table);

/* The index of the row with this id, or of the only one that has it in another letter case; or
 * -1. */
int table_find(const Table *table, const char *id);

/* Like table_find, but an unknown id is a fault in `column` of the row at `origin`. */
int table_resolve(const Table *table, const char *id, Origin origin, const char *column,
                  Faults *faults);

/* Writes `count` rows atomically to the table's file, leaving out columns that are all default. */
bool table_write(const TableSpec *spec, const char *folder, const void *rows, int count,
                 GError **error);

/* The CSV file that table_write writes. The caller frees it. */
char *table_path(const TableSpec *spec, const char *folder);

/* Like table_read, for rows that each join two `sites`. With one site there can be none, so the
 * table may then be absent. */
Table *table_read_connections(const TableSpec *spec, const char *folder, const Table *sites,
                              Notation *notation, Faults *faults);

/* Like table_read, for a file of any name. */
Table *table_read_file(const TableSpec *spec, const char *file, Faults *faults);

/* Whether `folder` holds the table in any form. */
bool table_exists(const TableSpec *spec, const char *folder);

/* Reports the changes in `notation` to tables that are not among `specs`, which ends with NULL. */
void table_check_changes(const TableSpec *const *specs, const Notation *notation, Faults *faults);

/* Reports the files and sheets of `folder` that none of `specs`, which ends with NULL, would read.
 */
void table_check_folder(const TableSpec *const *specs, const char *folder, Faults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_destroy)
