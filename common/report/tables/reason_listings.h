/* The tables of reasons. */
#pragma once

#include "common/report/tables/listing.h"

/* Each build, the dearest first. */
Listing *listing_reasons(const json_t *record);

/* Those that are ordered `now`, or else later. Many similar builds are added up, as by
 * build_groups, and each project is named in words. */
Listing *listing_projects(const json_t *record, bool now);

/* The builds that `central --explain` left out. */
Listing *listing_left_out(const json_t *record);

/* The candidates that came nearest. */
Listing *listing_candidates(const json_t *record);

/* A joint emission cap by period: how it is shared, and its price. */
Listing *listing_emission_cap(const json_t *record);

/* Capacity and generation by period and technology. */
Listing *listing_mix(const json_t *record);
