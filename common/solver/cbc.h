/* Cbc's branch and cut, on a program that is already scaled. It prints nothing, installs no signal
 * handler and looks at no clock, and separate solves may run in threads. Nothing here checks its
 * answers; see milp.h. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Minimises. The matrix is stored row by row, and bounds may be infinite. */
typedef struct {
    int columns;
    int rows;
    const int *row_starts; /* one more than there are rows */
    const int *indices;
    const double *elements;
    const double *row_lower;
    const double *row_upper;
    const double *lower;
    const double *upper;
    const double *costs;
    double offset; /* of the objective */
    const bool *integer;
} CbcProgram;

typedef struct {
    double gap;       /* relative */
    double precision; /* a solution must gain this share of the objective to count as better */
    double integrality;
    /* It ends after the effort of about this many LPs if it has a solution, and of `most_solves` in
     * any case. */
    double solves;
    double most_solves;
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} CbcLimits;

typedef struct {
    bool found;
    bool stopped; /* by a limit, by should_stop or by a failure */
    double objective;
    double bound; /* holds however it ended; infinite if there is no solution */
    double solves;
} CbcOutcome;

/* Fills `values` if it finds a solution. */
CbcOutcome cbc_solve(const CbcProgram *program, const CbcLimits *limits, double *values);

#ifdef __cplusplus
}
#endif
