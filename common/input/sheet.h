/* One sheet of a workbook, and the parts of the workbook that give its cells their meaning. */
#pragma once

#include "common/input/archive.h"
#include "common/input/grid.h"

typedef enum { SHOWN_PLAIN, SHOWN_PERCENT, SHOWN_DATE } Shown;

typedef struct {
    GPtrArray *strings; /* the shared texts */
    GByteArray *styles; /* Shown, for each cell style */
    bool from_1904;     /* dates count from 1904 */
    bool uncalculated;  /* the program that wrote it stored 0 for formulas */
} SheetContext;

/* Appends to context->strings. */
bool sheet_read_strings(Archive *archive, const char *part, SheetContext *context, Faults *faults);

bool sheet_read_cells(Archive *archive, const char *part, const SheetContext *context, Grid *grid,
                      Faults *faults);
