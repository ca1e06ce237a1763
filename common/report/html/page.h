/* A self-contained HTML page: no script, and nothing to fetch. */
#pragma once

#include "common/report/tables/listing.h"
#include "common/report/words.h"

/* Starts a page, up to and including its heading. */
GString *page_new(const char *title, const char *subtitle);

/* Ends the page, frees it and adds it to a folder. */
bool page_finish(GString *page, const char *name, Batch *batch, GError **error);

/* Appends markup. Every argument is escaped, so only the format can hold tags. */
void page_add(GString *page, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Escapes a user's text, and keeps right-to-left letters from reordering what surrounds it. */
Quoter page_quote;

/* Appends markup that was made with page_quote, and frees it. */
void page_take(GString *page, char *markup);

/* The number at `path` of a result, marked with that path. */
void page_figure(GString *page, const json_t *record, const char *path);

/* A heading, then a paragraph for each line of `text`, the first in larger letters. */
void page_paragraphs(GString *page, const char *heading, const char *text);

/* A headline figure over its label, for an element of the class "cards"; nothing if it is absent.
 */
void page_card(GString *page, const json_t *record, const char *path, const char *label);

/* A table of a listing's first `most` rows, with a note if there are more. */
void page_table(GString *page, const Listing *listing, size_t most);

/* Says how many of `count` rows are left out when `most` are shown. */
void page_omitted(GString *page, size_t count, size_t most);
