/* The search behind program_solve_exact, for callers that set its limits themselves. */
#pragma once

#include "common/solver/program.h"

typedef struct {
    double gap;       /* relative; the search ends once its best solution is proven this near */
    double tolerance; /* how far an exact square's argument may be from its law, as a share */
    double give;      /* tangents and chords give way by this share of that */
    long solves;      /* it ends after this many LPs if it has a solution */
    long most_solves; /* and after this many in any case */
    bool probes;      /* try out branches before choosing one: slower steps, far fewer of them */
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} ExactOptions;

typedef struct {
    LpStatus status; /* LP_FAILED if it found neither a solution nor a proof that none exists */
    double bound;
    bool stopped; /* by a limit, or by should_stop */
} ExactOutcome;

/* Leaves the program as program_solve_exact does. The units of an exact square are 0 or 1. */
ExactOutcome exact_solve(Program *program, const ExactOptions *options);
