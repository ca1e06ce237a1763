/* The tables of a result, which the report and the workbook share. */
#pragma once

#include "common/report/tables/listing.h"

Listing *listing_builds(const json_t *record);
Listing *listing_costs(const json_t *record);

/* The outcomes in each operator's CVaR tail, those that add most to it first. */
Listing *listing_tail(const json_t *record);

/* Lines and pipes that are bottlenecks at times, the most frequent first. */
Listing *listing_bottlenecks(const json_t *record);

/* By region; a site without a region counts as its own. */
Listing *listing_unserved(const json_t *record);

Listing *listing_links(const json_t *record);
Listing *listing_rounds(const json_t *record);
Listing *listing_checks(const json_t *record);

/* The prices and capacities that showed exactly, from the privacy receipt. */
Listing *listing_shown(const json_t *record);

/* A summary, and all tables that have rows: Listing. */
GPtrArray *listings_of(const json_t *record);
