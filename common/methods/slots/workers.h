/* Runs independent jobs on all cores and, in an MPI build, on all ranks. */
#pragma once

#include <stddef.h>

typedef struct Workers Workers;

/* Does job `index` and writes all of its `width` numbers to `output`. */
typedef void WorkerJob(void *context, int index, double *output);

/* `threads` of 0 means one for each core. */
Workers *workers_new(int threads);
void workers_destroy(Workers *workers);

/* Runs jobs 0 to count - 1; job i writes at outputs[i * width]. Under MPI every rank makes the same
 * calls, job i always runs on the same rank, and every rank receives every output. */
void workers_run(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                 int width);

/* The same on this rank's threads alone, for jobs whose results are not plain numbers. */
void workers_run_here(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                      int width);
