/* Runs independent jobs on all cores and, in an MPI build, on all ranks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Workers Workers;

/* Does job `index` and writes all of its `width` numbers to `output`. */
typedef void WorkerJob(void *context, int index, double *output);

/* `threads` of 0 means one for each core. */
Workers *workers_new(int threads);
void workers_destroy(Workers *workers);

/* The threads of this rank, with the caller's. */
int workers_threads(const Workers *workers);

/* Runs jobs 0 to count - 1; job i writes at outputs[i * width]. Under MPI every rank makes the same
 * calls, job i always runs on the same rank, and every rank receives every output. After an
 * interrupt it skips the jobs that are left and returns false, on every rank; no output counts. */
bool workers_run(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                 int width);

/* The same on this rank's threads alone, for jobs whose results are not plain numbers. No interrupt
 * cuts it short, so a stopped search can still work out its result. */
void workers_run_here(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                      int width);

/* Raises the interrupt, from any thread of rank 0. It is never lowered again. */
void workers_interrupt(Workers *workers);

/* Whether it is raised. Every rank calls this at the same point, and gets the same reply. */
bool workers_interrupted(Workers *workers);

/* For a long job of workers_run: whether it may return at once, as its output will not count. */
bool workers_job_is_void(Workers *workers);

/* Whether the interrupt has reached a solve yet. Until then every result is what it would have been
 * without it. */
bool workers_were_cut_short(const Workers *workers);

/* Whoever follows a solve. Either function may be NULL, and any thread may call it. */
typedef struct {
    bool (*should_stop)(void *context); /* asked before each job; true raises the interrupt */
    void (*report)(void *context, const char *stage, double gap);
    void *context;
} Observer;
void workers_observe(Workers *workers, Observer observer);

/* Tells the observer where the solve stands. `stage` is a string constant of a few words, and `gap`
 * is relative, or NAN. It costs next to nothing, and never reaches another party. */
void workers_report(Workers *workers, const char *stage, double gap);
