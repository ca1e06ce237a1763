/* The search behind program_solve_exact, for callers that set its limits themselves. */
#pragma once

#include "common/solver/exact_options.h"
#include "common/solver/program.h"

typedef struct {
    LpStatus status; /* LP_FAILED if it found neither a solution nor a proof that none exists */
    double bound;
    bool stopped; /* by a limit, or by should_stop */
} ExactOutcome;

/* Leaves the program as program_solve_exact does. The units of an exact square are 0 or 1. */
ExactOutcome exact_solve(Program *program, const ExactOptions *options);
