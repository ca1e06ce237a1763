/* The four files that every study writes. */
#pragma once

#include "common/report/tables/listing.h"

/* Writes `figures` as NAME.json, the first of `listings` (Listing) as NAME.csv, all of them as
 * results.xlsx, and `page`, which it frees, as report.html. batch_clear must know NAME.json. */
bool study_files_write(const char *folder, const char *name, json_t *figures,
                       const GPtrArray *listings, GString *page, GError **error);
