/* The bounds within which an operator's answers leave without a person's approval. */
#pragma once

#include "common/daemon/daemon.h"

/* Why a person must decide on this answer, as a sentence; NULL if the config's standing rules cover
 * it. The caller frees it. */
char *standing_rules_objection(const Daemon *daemon, const Message *request, const Message *answer);
