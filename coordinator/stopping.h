/* When a run stops before its end: at a limit on rounds or time, or on Ctrl-C. The negotiation then
 * settles. A user who waits gives it the settle time for that, and then its request is abandoned.
 */
#pragma once

#include "coordinator/hub.h"

typedef struct {
    Daemon *daemon;
    int max_rounds;      /* the least that any party allows; 0: no limit */
    int revision;        /* of the run */
    int retraced_rounds; /* of a reopened run; the time limit counts from their end */
    int rounds;          /* that have ended */
    gint64 started;
    gint64 checks;  /* how often the negotiation has asked whether to stop */
    gint64 stop_at; /* the check at which it is told to; 0 if there is no stop */
    gint64 urged;   /* when the time limit or Ctrl-C was noticed; or 0 */
} Stopping;

Stopping stopping_new(Daemon *daemon);

/* Takes up the stop that the transcript holds, if any. */
bool stopping_recall(Stopping *stopping, GError **error);

void stopping_end_round(Stopping *stopping, int round);

/* The reply to Channel.should_stop. It may also set an error. */
bool stopping_check(Stopping *stopping, const Hub *hub, int settling_rounds, GError **error);

/* Waits for the answer to a note that may be abandoned. NULL on a failure. */
Message *stopping_await(Stopping *stopping, Hub *hub, Role role, GError **error);
