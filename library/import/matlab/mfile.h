/* Case files in MATLAB syntax, as MATPOWER and matgas have them: assignments of numbers, texts and
 * tables to the fields of one struct, and arithmetic on them. */
#pragma once

#include "common/input/table.h"

typedef struct {
    const char *text; /* as first written, without quotes */
    double number;    /* NAN unless it is a number; Inf is one */
} MCell;

typedef struct {
    Origin origin;
    MCell *cells;
    int count; /* rows of one table may differ in length */
} MRow;

/* One assignment. A single value is a table of one row and one cell. */
typedef struct {
    Origin origin;
    const char *name; /* "bus" for mpc.bus */
    bool is_single;
    bool is_variable; /* it is no field of a struct */
    char **columns;   /* the names on its %column_names% line, ending with NULL; or NULL */
    char **heading;   /* the words of a plain comment just above it, ending with NULL; or NULL */
    MRow *rows;
    int count;
    bool taken; /* it has been asked for by name */
} MTable;

typedef struct {
    const char *path;
    const char *name;  /* the function's, or NULL */
    GPtrArray *tables; /* MTable *, in the file's order */
    GStringChunk *texts;
} MFile;

/* NULL if the file has a fault. A statement that does more than arithmetic is one. */
MFile *mfile_read(const char *path, Faults *faults);
MFile *mfile_parse(const char *text, const char *path, Faults *faults);
void mfile_destroy(MFile *file);

/* The assignment to this field, now marked as taken; or NULL. */
MTable *mfile_take(MFile *file, const char *name);

/* A single value; NAN or NULL if the file has none. Any other kind of value is a fault. */
double mfile_number(MFile *file, const char *name, Faults *faults);
const char *mfile_text(MFile *file, const char *name, Faults *faults);

/* The place of a name on the table's %column_names% line, or -1. */
int mtable_column(const MTable *table, const char *name);

/* The number in a cell, counted from 0. A missing cell, or a text, is a fault that calls the column
 * `name`, and gives NAN. */
double mrow_number(const MRow *row, int column, const char *name, Faults *faults);

/* The same, but a row that is too short, or a `column` of -1, gives `fallback`. */
double mrow_number_or(const MRow *row, int column, const char *name, double fallback,
                      Faults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MFile, mfile_destroy)
