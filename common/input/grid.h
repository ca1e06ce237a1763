/* The cells of a CSV file or a sheet as trimmed texts, before they have a meaning. */
#pragma once

#include "common/input/faults.h"

/* Stands for a formula whose result the workbook does not hold. */
#define UNCALCULATED_CELL "#UNCALCULATED!"

typedef struct {
    int line;
    int first; /* its first cell's place in `cells` */
    int count;
} GridRow;

typedef struct Grid {
    char *file;
    char delimiter;   /* 0 for a sheet */
    GArray *rows;     /* GridRow; rows without any text are left out */
    GPtrArray *cells; /* const char * */
    GStringChunk *texts;
    size_t text_bytes;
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

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_destroy)
