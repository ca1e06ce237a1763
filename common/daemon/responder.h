/* Makes an operator's answers, on a thread of its own, so that no solve delays a heartbeat. */
#pragma once

#include "common/daemon/mpi_agent.h"

typedef struct Responder Responder;

/* Borrows both, and uses only what does not change in the daemon. */
Responder *responder_new(const Daemon *daemon, Solver *solver);

/* Waits for the results that it is writing, if any. */
void responder_finish_writing(Responder *responder);

/* Not while it is busy. */
void responder_destroy(Responder *responder);

/* Starts on a request that admission_check has passed, and takes it over. `given` is the answer
 * that the transcript holds, or NULL. It calls signals_wake when it is done. */
void responder_submit(Responder *responder, Message *request, GBytes *given);

bool responder_is_busy(const Responder *responder);

/* The answer, once it is done. Until then NULL without an error. */
GBytes *responder_collect(Responder *responder, GError **error);
