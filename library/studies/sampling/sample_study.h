/* A plan checked by sampling, and made again with the coinciding outages that cost it most. */
#pragma once

#include "library/case/case.h"
#include "library/solve/solve.h"
#include "library/studies/sampling/sampling.h"

/* The folder, within the study's, of the last new plan's results. */
#define SAMPLE_REPLANNED "replanned"

typedef struct {
    SolveOptions solve; /* for each new plan */
    const Case *whole;
    SamplingOptions options;
    int replans;                   /* the most times to plan again; not under `independent` */
    GArray *plans[OPERATOR_COUNT]; /* a new plan replaces them */

    /* Set by sample_study_run. */
    char *findings;   /* in sentences; the caller frees them */
    RunEnd replanned; /* EXIT_DONE if there is no new plan */
} SampleStudy;

/* Its data is a SampleStudy. Writes the findings. A plan that cannot serve a day without outages is
 * a failure with the status EXIT_INFEASIBLE. */
MonitoredJob sample_study_run;
