/* Runs of many variants of one case, and their joint table. */
#pragma once

#include "library/solve/solving.h"
#include "library/studies/sweep/variants.h"

typedef struct {
    const char *case_folder;
    Overrides overrides;
    const Solving *solving; /* its gap is NAN for each method's own default */
    const char *method;     /* "simulate" or "central" */
    const char *disclosure; /* or NULL */
    int jobs;
    GPtrArray *variants; /* Variant */
} Sweep;

/* Runs the variants that are not finished, each as a process. SIGINT and SIGTERM stop them at a
 * checkpoint. Returns EXIT_RUN_FAILED if any failed, which it prints, or EXIT_LIMIT if stopped. */
ExitStatus sweep_run(const Sweep *sweep);

/* Whether a variant's run has come to its end. */
bool sweep_is_finished(const Sweep *sweep, const Variant *variant);

/* Writes sweep.json, sweep.csv, report.html and results.xlsx from the finished runs, and prints the
 * table. Sets `limited` if one of them stopped at its time limit. */
bool sweep_write(const Sweep *sweep, bool *limited, GError **error);
