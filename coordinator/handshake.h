/* The first two exchanges of a run, in which the operators accept its terms. */
#pragma once

#include "coordinator/hub.h"

typedef struct {
    int revision;   /* the latest that all three parties speak */
    int max_rounds; /* the least that any party allows; 0: no limit */
} RunTerms;

bool handshake_run(Daemon *daemon, Hub *hub, RunTerms *terms, GError **error);
