/* A program without exact squares as a mixed-integer linear program, solved by Cbc. */
#pragma once

#include "common/solver/exact_options.h"
#include "common/solver/program.h"

typedef struct {
    bool found;   /* a solution that keeps to every row, bound and integer */
    bool stopped; /* before it had proven the gap, or that there is no solution */
    double bound;
} MilpOutcome;

/* Solves under the LP's present bounds, costs and rows, with all tangents of the squares. It fills
 * `values` if it finds a solution, and changes nothing in the LP but its count of work. */
MilpOutcome milp_solve(Program *program, const ExactOptions *options, double *values);

/* Whether the environment variable COPLAN_CBC names a place in which coplan's own search is the
 * faster: "slots", "studies" or "admm". The benchmark compares the two in that way. */
bool milp_is_requested(const char *place);
