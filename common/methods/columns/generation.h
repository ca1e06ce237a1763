/* The rounds of column generation: the master gives duals, and every period is priced at them. */
#pragma once

#include "common/methods/benders/solve.h"

typedef struct {
    double bound; /* proven; -INFINITY if no round was completed */
    double *plan; /* the master's last, which may be fractional; or NULL. The caller frees it. */
} Generated;

/* At most `depth` rounds are under way at once, so 1 is the synchronous method. */
Generated generation_run(const Problem *problem, const Goal *goal,
                         Operator *const operators[OPERATOR_COUNT], Workers *workers, int depth);
