/* What a simulation is asked for. */
#pragma once

#include "common/input/settings.h"

typedef struct {
    const char *case_folder;
    const char *out;
    Overrides overrides;
    const char *warm_start; /* the folder of an earlier run, whose agreement this one starts from */
    bool joint_cost;
    bool resume;        /* carry on from what `out` holds, if it holds anything */
    bool salvage;       /* with `resume`: from what is intact of a damaged checkpoint */
    bool quiet;         /* print nothing but errors */
    int threads;        /* of each operator; 0: one for each core */
    double gap;         /* as in NegotiationOptions */
    double time_limit;  /* seconds; 0: none */
    double settle_time; /* seconds that a stop may take to reach a plan */
    int max_rounds;     /* 0: no limit */
    const char *reopen; /* the run that the daemons set aside; simulate works it out */
} SimulateOptions;
