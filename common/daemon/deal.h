/* What a party's config asks of the deal. */
#pragma once

#include "common/daemon/daemon.h"
#include "common/study/deal_terms.h"

/* Under revision 1 none of it can be had: says so, as soon as the run starts. */
void deal_warn_of_revision(const Config *config, int revision);

/* What deal_record_new gives. Logs what the config asked for in vain. */
json_t *deal_members(const Config *config, int revision, const DealTerms *terms, bool has_plan);

/* Whether an operator's config lets it answer this step of the deal. */
bool deal_allows(const Config *config, Step step);

/* Whether its key `sign` keeps this answer from leaving, given the results that it has written. */
bool deal_declines(const Config *config, const Message *answer);

/* Whether that key holds this answer for a person. */
bool deal_asks(const Config *config, const Message *answer);
