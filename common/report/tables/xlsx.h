/* Listings as the sheets of an .xlsx workbook, in which text is never a formula. */
#pragma once

#include "common/report/tables/listing.h"

/* `listings` holds Listing. */
bool xlsx_add(const GPtrArray *listings, const char *name, Batch *batch, GError **error);
