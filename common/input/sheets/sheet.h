/* One sheet of a workbook, and the parts of the workbook that give its cells their meaning. */
#pragma once

#include "common/input/sheets/archive.h"
#include "common/input/sheets/grid.h"

typedef enum { SHOWN_PLAIN, SHOWN_PERCENT, SHOWN_DATE, SHOWN_TIME, SHOWN_DATE_TIME } Shown;

typedef struct {
    Shown shown;
    char *unit; /* what the format writes after a number, if that is a unit; or NULL */
} CellStyle;

typedef struct {
    GPtrArray *strings; /* the shared texts */
    GArray *styles;     /* CellStyle */
    bool from_1904;     /* dates count from 1904 */
    bool uncalculated;  /* the program that wrote it stored 0 for formulas */
    bool calculated;    /* it keeps the order in which a spreadsheet calculated it */
} SheetContext;

/* Appends to context->strings. */
bool sheet_read_strings(Archive *archive, const char *part, SheetContext *context, Faults *faults);

bool sheet_read_cells(Archive *archive, const char *part, const SheetContext *context, Grid *grid,
                      Faults *faults);
