/* Runs of many variants of one case, and their joint table. */
#pragma once

#include "library/solve/solve.h"
#include "library/studies/sweep/variants.h"

/* A run that is stopped may leave a result too, so one that ended by itself is marked. */
#define SWEEP_FINISHED_FILE "finished"

typedef struct {
    const char *case_folder;
    Overrides overrides;
    SolveOptions solve;     /* its gap is NAN for each method's own default */
    const char *method;     /* "simulate" or "central" */
    const char *disclosure; /* or NULL */
    int jobs;
    GPtrArray *variants; /* Variant */
} Sweep;

/* A file in a variant's folder or, if `name` is NULL, that folder. The caller frees it. */
char *sweep_path(const Sweep *sweep, const Variant *variant, const char *name);

/* Whether a variant's run has come to its end. */
bool sweep_is_finished(const Sweep *sweep, const Variant *variant);

/* Writes sweep.json, sweep.csv, report.html and results.xlsx from the finished runs, and returns
 * the table for a terminal, which the caller frees; NULL on a failure. Sets `limited` if one of
 * them stopped at its time limit. */
char *sweep_write(const Sweep *sweep, bool *limited, GError **error);
