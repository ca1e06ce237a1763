/* The processes that `mpirun` starts for one operator. Without MPI there is one, of rank 0.
 *
 * Every rank runs the same deterministic agent. Rank 0 is the daemon: it broadcasts each request
 * before it answers, and the others answer the same request and drop their answer. One thread at a
 * time may call these functions and workers_run. */
#pragma once

#include <glib.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Joins the other ranks. Returns false if mpirun started several and this build has no MPI. */
bool ranks_start(GError **error);

/* Leaves them. With `failed`, ends them all, as they would otherwise wait for this one for ever. */
void ranks_stop(bool failed);

int ranks_self(void);
int ranks_count(void);

/* Every rank calls this, and receives a new reference to the bytes that rank 0 gives. The other
 * ranks give NULL, and sleep while they wait. */
GBytes *ranks_broadcast(GBytes *bytes);

/* A pass of jobs lies between these two calls. Row i of `rows`, of `width` numbers, is known on
 * rank i mod ranks_count: closing fills in the others. It returns false, on every rank, if rank 0's
 * `interrupt` was raised in time. */
void ranks_open_pass(void);
bool ranks_close_pass(double *rows, int count, int width, atomic_bool *interrupt);

/* During a pass: raises `interrupt` on the other ranks once it is raised on rank 0. Never waits. */
void ranks_spread_interrupt(atomic_bool *interrupt);
