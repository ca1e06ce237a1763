/* What planning for all scenarios is worth (VSS), and what foresight would be (EVPI). */
#pragma once

#include "library/solve/solve.h"

typedef struct {
    SolveOptions solve; /* its time limit holds for each run */
    const Case *whole;
    const char *case_folder; /* and the overrides, from which `whole` was read */
    Overrides overrides;

    /* Set by value_run. */
    char *findings; /* in sentences; the caller frees them */
    bool limited;   /* some run was stopped early */
} ValueStudy;

/* Its data is a ValueStudy. Writes the runs and the findings. An infeasible case is a failure with
 * that status. */
MonitoredJob value_run;
