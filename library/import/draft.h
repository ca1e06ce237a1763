/* A case that an import is putting together. Its study is one undiscounted period "p1". Unless it
 * is given days, that is one hour of the day DRAFT_DAY. */
#pragma once

#include "library/import/matlab/mfile.h"

#define DRAFT_DAY "hour"

typedef struct Draft Draft;
typedef struct DraftRow DraftRow;

Draft *import_draft_new(void);
void import_draft_destroy(Draft *draft);

/* Sets a key of "study", "electricity/operator" or "gas/operator" to a text or a number. */
void draft_key(Draft *draft, const char *file, const char *key, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* A copy of a file's path that lasts as long as the draft, for an Origin. */
const char *draft_path(Draft *draft, const char *path);

/* Adds a representative day, whose id needs no quotes. */
void draft_day(Draft *draft, const char *id, double count);

/* Gives electricity the one block of DRAFT_DAY. */
void draft_hour_profile(Draft *draft, Origin source);

/* Adds a link to the study, with no tariff. */
void draft_link(Draft *draft, const char *id);

/* Makes sure that a table such as "gas/pipes" is written, even with no row: with these
 * comma-separated columns first. */
void draft_table(Draft *draft, const char *table, const char *columns);

/* Starts a row of a table. A fault that the case's reader finds in it is reported at `source`. */
DraftRow *draft_row(Draft *draft, const char *table, Origin source);

/* Sets a cell. A number that is not finite leaves it blank, as are cells that are never set. */
void draft_text(DraftRow *row, const char *column, const char *format, ...) G_GNUC_PRINTF(3, 4);
void draft_number(DraftRow *row, const char *column, double value);

/* Lists something that the case leaves out, and that has no bearing on its answer. A text that
 * repeats is listed once, with a count. */
void draft_omit(Draft *draft, Origin source, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same for something that can change the answer, so that the user must accept its loss. */
void draft_lose(Draft *draft, Origin source, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Lists something that the file does not state, and the case does. */
void draft_assume(Draft *draft, Origin source, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Lists cells that the file has no values for, and that the user must fill in. */
void draft_ask(Draft *draft, Origin source, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Lists every assignment of the file that has not been taken. A table of numbers is a loss, unless
 * it is known to describe only. */
void draft_omit_rest(Draft *draft, const MFile *file);

/* Adds a fault for each loss. */
void draft_refuse_losses(const Draft *draft, Faults *faults);

/* The lists under their headings, with a "file:line: what" line for each entry. The caller
 * frees it. */
char *draft_remarks(const Draft *draft);

/* Writes the case's files into a folder that exists. */
bool draft_write_files(const Draft *draft, const char *folder, GError **error);

/* Where the row on this line of a table's file came from; no file if it is not a row's line. */
Origin draft_source(const Draft *draft, const char *table, int line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Draft, import_draft_destroy)
