/* Where in a folder a table is kept. */
#pragma once

#include "common/input/sheets/grid.h"
#include "common/input/table.h"

/* The cells of the table in its file or sheet. NULL if there is none, which is a fault unless the
 * table is optional, or if it cannot be read. */
Grid *folder_read_grid(const TableSpec *spec, const char *folder, const char *code_page,
                       Faults *faults);

/* The cells of a CSV file, or of the table's sheet in a workbook. */
Grid *file_read_grid(const TableSpec *spec, const char *file, Faults *faults);
