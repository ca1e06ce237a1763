/* An operator's part in the protocol: it records each request, answers it once, and repeats that
 * answer whenever it is asked again. */
#pragma once

#include "common/daemon/responder.h"
#include "common/study/summary.h"

/* Replays the transcript, then serves the coordinator until the agreement is signed. After a
 * failure the responder may still be busy. */
bool agent_session_run(Daemon *daemon, Solver *solver, Responder *responder, Status *status,
                       GError **error);
