/* An .xlsx workbook. */
#pragma once

#include "common/input/sheets/grid.h"

typedef struct Workbook Workbook;

/* NULL, with a fault, if it cannot be read. */
Workbook *workbook_open(const char *file, Faults *faults);
void workbook_destroy(Workbook *workbook);

/* The names (char *) of its sheets. */
const GPtrArray *workbook_sheets(const Workbook *workbook);

/* "FILE[SHEET]", as faults name a sheet. The caller frees it. */
char *workbook_place(const Workbook *workbook, int sheet);

/* A sheet's cells as they are shown, but unrounded: "5%", "2030-01-31", "06:30", "TRUE", "#REF!".
 * NULL, with a fault, if it cannot be read. */
Grid *workbook_read(Workbook *workbook, int sheet, Faults *faults);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workbook, workbook_destroy)
