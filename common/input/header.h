/* A table's header: which row it is, and which field each column holds. */
#pragma once

#include "common/input/field.h"
#include "common/input/sheets/grid.h"

enum { MOST_TITLE_ROWS = 50, COLUMN_UNNAMED = -1, COLUMN_IGNORED = -2 };

typedef struct {
    int field;             /* an index into the fields, COLUMN_UNNAMED or COLUMN_IGNORED */
    Conversion conversion; /* by the unit in its heading */
} Column;

typedef struct {
    int line;
    int next_row; /* the first below the headings and their units */
    int count;
    Column *columns;
    bool complete;         /* no required column is missing */
    const Field *capacity; /* what a cost in money per MW refers to; or NULL */
} Header;

/* The index in `fields` (const Field *) of the field that a heading names, or -1. */
int header_field(const GPtrArray *fields, const char *heading);

/* NULL, with a fault, if the grid has no header. */
Header *header_find(const Grid *grid, const GPtrArray *fields, Notation *notation, Faults *faults);
void header_destroy(Header *header);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Header, header_destroy)
