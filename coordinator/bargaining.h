/* The coordinator's side of the deal: it relays going alone, and works out the side payment. */
#pragma once

#include "common/study/deal_terms.h"
#include "coordinator/negotiation_types.h"

/* Whether both operators' answers to `finish` have this flag. */
bool bargaining_is_offered(Note *const offers[OPERATOR_COUNT], NoteFlag flag);

/* Plays out going alone and, if both offer it, the side payment. Returns false if a party fails. */
bool bargaining_run(const Channel *channel, Note *const offers[OPERATOR_COUNT], DealTerms *terms,
                    GError **error);
