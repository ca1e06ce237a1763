/* What a simulation is asked to do. */
#pragma once

#include "common/study/deal_terms.h"
#include "library/solve/solve.h"

typedef struct {
    SolveOptions solve; /* its threads are each operator's, and its gap as in NegotiationOptions */
    const char *case_folder;
    Overrides overrides;
    const char *daemons;    /* their folder; NULL: see daemon_find */
    const char *warm_start; /* the folder of an earlier run, whose agreement this one starts from */
    bool admm;              /* `method: admm` for all three parties */
    bool joint_cost;
    bool compare;
    bool side_payment;
    Extent publish;     /* by both operators */
    bool resume;        /* carry on from what the results folder holds, if it holds anything */
    bool salvage;       /* with `resume`: from what is intact of a damaged checkpoint */
    int max_rounds;     /* 0: no limit */
    const char *reopen; /* the run that the daemons set aside; simulate works it out */
} SimulateOptions;
