/* The processes that `mpirun` starts for one operator. Without MPI there is one, of rank 0.
 *
 * Every rank runs the same deterministic agent. Rank 0 is the daemon: it broadcasts each request
 * before it answers, and the others answer the same request and drop their answer. One thread at a
 * time may call these functions and workers_run.
 *
 * The C library's pow, exp and log round differently on processors with fused multiply-add, and
 * their long double forms do not. So numbers that go into a model come from those. */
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
void ranks_open_pass(int count, int width);
bool ranks_close_pass(double *rows, int count, int width, atomic_bool *interrupt);

/* Adds numbers that must be the same on every rank to what the next pass or broadcast compares. */
void ranks_compare(const double *numbers, int count);

/* Whether the ranks have been found out of step. Every pass then fails, and every broadcast is
 * empty.
 */
bool ranks_have_diverged(void);

/* During a pass: raises `interrupt` on the other ranks once it is raised on rank 0. Never waits. */
void ranks_spread_interrupt(atomic_bool *interrupt);
