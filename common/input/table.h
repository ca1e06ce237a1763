/* Tables and YAML keys, declared once as data and read into plain structs. */
#pragma once

#include "common/input/faults.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    FIELD_TEXT,    /* char *; NULL when blank */
    FIELD_NUMBER,  /* double; NAN when blank and without a fallback */
    FIELD_INTEGER, /* int */
    FIELD_FLAG,    /* bool */
    FIELD_CHOICE,  /* int or enum: an index into `choices` */
} FieldType;

typedef enum {
    RANGE_ANY,
    RANGE_NON_NEGATIVE,
    RANGE_POSITIVE,
    RANGE_NON_ZERO,
    RANGE_FRACTION,  /* 0 to 1 */
    RANGE_BELOW_ONE, /* 0 up to, but not including, 1 */
} FieldRange;

/* A column of a table or a key of a YAML mapping. Lists of fields end with a NULL name. */
typedef struct {
    const char *name;
    FieldType type;
    size_t offset;
    bool required;
    const char *fallback; /* what a blank stands for, as a user would type it; "inf" is allowed */
    FieldRange range;
    const char *const *choices; /* ends with NULL */
    const char *unit;
    const char *help;
} Field;

/* Where a row was read. It is the first member of every row struct. */
typedef struct {
    const char *file;
    int line;
} Origin;

typedef struct {
    const char *name; /* "lines" is read from lines.csv */
    const char *help;
    size_t row_size;
    const Field *fields;        /* a text field named "id" must be unique */
    const Field *shared_fields; /* further columns that several tables have, or NULL */
    bool optional;              /* an absent file is an empty table */
} TableSpec;

typedef struct Table Table;

/* Reads a table of `folder`. Never NULL: a faulty cell holds its fallback, so checks can go on. */
Table *table_read(const TableSpec *spec, const char *folder, Faults *faults);
void table_destroy(Table *table);

int table_count(const Table *table);

/* The rows, as one array of the declared struct, owned by the table. */
void *table_rows(const Table *table);

/* The file that the table was read from, for faults that concern no single row. */
const char *table_file(const Table *table);

/* The index of the row with this id, or -1. */
int table_find(const Table *table, const char *id);

/* Like table_find, but an unknown id is a fault in `column` of the row at `origin`. */
int table_resolve(const Table *table, const char *id, Origin origin, const char *column,
                  Faults *faults);

/* Writes `count` rows atomically to the table's file, leaving out columns that are all default. */
bool table_write(const TableSpec *spec, const char *folder, const void *rows, int count,
                 GError **error);
