/* What a staged plan leaves for later, and on which future each order waits. */
#pragma once

#include "common/report/tables/listing.h"

/* A row for each later period that has orders or that is one of several futures. */
Listing *listing_later_orders(const json_t *record);

/* The yearly limits that bind in a period, or in any if it is NULL, as "the emission cap"; or NULL.
 * The caller frees it. */
char *binding_limits_text(const json_t *record, const char *period);
