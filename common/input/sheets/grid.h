/* The cells of a CSV file or a sheet as trimmed texts, before they have a meaning. */
#pragma once

#include "common/input/faults.h"
#include "common/input/number.h"

/* Starts the text of a formula whose result the workbook does not hold. */
#define UNCALCULATED_CELL "#UNCALCULATED!"

typedef struct {
    int line;
    int first; /* its first cell's place in `cells` */
    int count;
} GridRow;

/* A cell of a sheet, such as B7. */
typedef struct {
    int line;
    int column; /* counted from 0 */
} GridPlace;

/* Merged cells, of which the first is not blank. */
typedef struct {
    const char *name; /* "C2:D2" */
    int first_row;    /* in `rows` */
    int last_row;
    int first_column;
    int last_column;
} GridMerge;

typedef struct Grid {
    char *file;
    char delimiter;        /* 0 for a sheet */
    GArray *rows;          /* GridRow; rows without any text are left out */
    GPtrArray *cells;      /* const char * */
    GByteArray *is_number; /* for each cell: a sheet holds it as a number, not as text */
    GArray *merges;        /* GridMerge */
    GStringChunk *texts;
    size_t text_bytes;
    bool keeps_long_cells; /* its reader checks the length of those that it uses */
    int row_start;         /* where the unfinished row begins in `cells` */
    struct Grid *comments; /* the comment lines that have several cells; or NULL */
} Grid;

Grid *grid_new(const char *file, char delimiter);
void grid_destroy(Grid *grid);

/* Both return false, with a fault, once the grid is over a limit. */
bool grid_add_cell(Grid *grid, const char *text, size_t size, int line, Faults *faults);
bool grid_end_row(Grid *grid, int line, Faults *faults);

const GridRow *grid_row(const Grid *grid, int row);

/* Blank beyond the row's end. */
const char *grid_cell(const Grid *grid, int row, int column);

/* Whether a sheet holds the cell as a number. */
bool grid_is_number(const Grid *grid, int row, int column);

/* The mark to read a cell with, given those `seen` in the table's numbers that are text. */
DecimalMark grid_mark(const Grid *grid, int row, int column, DecimalMark seen);

/* The first row on or below a line; the count of rows if there is none. */
int grid_row_from(const Grid *grid, int line);

/* Reads "B7" or "$B$7", and returns where it ends; NULL if the text starts with no such place. */
const char *grid_place_parse(const char *text, GridPlace *place);

/* Whether a cell is a spreadsheet's error, in any language: "#REF!", "#BEZUG!", "#N/A". */
bool grid_is_error(const char *cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_destroy)
