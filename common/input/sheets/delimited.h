/* CSV files with any delimiter. */
#pragma once

#include "common/input/sheets/grid.h"

/* Splits a text at the delimiter under which it has the best header for `fields` (const Field *).
 * NULL, with a fault, if it is malformed. */
Grid *delimited_parse(const char *text, const char *file, const GPtrArray *fields, Faults *faults);

/* The same at a given delimiter. */
Grid *delimited_split(const char *text, const char *file, char delimiter, Faults *faults);

/* The same without the limit on a cell, for another program's file of which only some columns are
 * read. */
Grid *delimited_split_long(const char *text, const char *file, char delimiter, Faults *faults);

/* Appends a text as a cell that a spreadsheet will not run as a formula. */
void delimited_append_text(GString *line, const char *text);

/* A text cell without the apostrophe that delimited_append_text may have put before it. */
const char *delimited_unguard(const char *cell);
