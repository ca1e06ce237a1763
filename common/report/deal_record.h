/* The members of result.json that tell of the deal: whether it is signed, each operator's gain over
 * going alone, the side payment, and what was published. */
#pragma once

#include "common/report/tables/listing.h"
#include "common/report/words.h"
#include "common/study/deal_terms.h"

/* The values of the member "agreement". A plan is not agreed until all three have signed it. */
#define AGREED "agreed"
#define NOT_AGREED "not agreed"

/* The extent of a publication that has been announced, and has not arrived. */
#define AWAITED "awaited"

/* The members that all three parties' records get, as an object. `unavailable` holds a sentence for
 * each thing that the party asked for in vain, and ends with NULL. */
json_t *deal_record_new(const DealTerms *terms, bool has_plan, char *const *unavailable);

/* Takes an operator's members over from its own record into the joint one. */
void deal_record_join(json_t *joint, const json_t *own, Role role);

/* An operator's "alone", "gain" and the like, from its own record or the joint one; or NULL. */
json_t *deal_record_own(const json_t *record, Role role, const char *key);

/* The publication (see publication.h) of this extent of an operator's builds. */
json_t *deal_record_publication(json_t *builds, Extent extent);

/* That of an operator in a record; or NULL. */
json_t *deal_record_published(const json_t *record, Role role);

/* Whether either operator has one that is more than nothing. */
bool deal_record_publishes(const json_t *record);

/* The rows that both operators have published. */
Listing *listing_published(const json_t *record);

/* Sentences, each of which the caller frees; NULL if the record has nothing on the matter. */
char *deal_gain_text(const json_t *record, Role role);
char *deal_payment_text(const json_t *record);
char *deal_publication_text(const json_t *record, Role role);

/* Appends all of these and what was unavailable, as lines for a terminal. */
void deal_append_text(GString *text, const json_t *record);
