/* Lines of result tables, in which a user's text stays text when a spreadsheet opens them. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* Each of these appends one cell and a comma. NULL, and NAN in csv_line_number, give an empty cell.
 */

/* Text that a spreadsheet would run as a formula gets a leading apostrophe. */
void csv_line_text(GString *line, const char *text);

/* With ten significant digits. */
void csv_line_number(GString *line, double value);

/* The same into a buffer with this much room, and no NUL. Returns the end of what it wrote. */
#define CSV_NUMBER_ROOM ((size_t)24)
char *csv_put_number(char *out, double value);

/* With the fewest digits that read back as the same number. */
void csv_line_exact(GString *line, double value);

/* Writes the line and empties it. */
void csv_line_end(GString *line, FILE *out);
