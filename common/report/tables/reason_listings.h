/* The tables of reasons. What `central --explain` found by solving again takes the place of the
 * marginal figures, and the column "basis" says which a row has. */
#pragma once

#include "common/report/tables/listing.h"

/* Each build, the dearest first. */
Listing *listing_reasons(const json_t *record);

/* The same with many similar builds added up, as by build_groups, and each named in words. */
Listing *listing_projects(const json_t *record);

/* The builds that were solved again. */
Listing *listing_left_out(const json_t *record);

/* The candidates that came nearest. */
Listing *listing_candidates(const json_t *record);

/* Capacity and generation by period and technology. */
Listing *listing_mix(const json_t *record);
