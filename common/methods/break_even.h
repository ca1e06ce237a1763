/* The capex below which a candidate that is not in the plan is sure to be built.
 *
 * Its capex changes the cost of no plan without it, so the search's bound still holds for those.
 * Any plan with it gets cheaper. Once such a plan beats that bound by the gap, no search that
 * reaches its gap can leave the candidate out. So every plan with it gives a sure figure, and a
 * better plan a higher one. */
#pragma once

#include "common/methods/benders/solve.h"

typedef struct {
    const Operator *owner;
    Asset *asset; /* its capex is changed meanwhile, and put back */
    int period;   /* of the order */
    /* The answer. */
    bool tried;
    double built_below; /* NAN if no plan with it was found that would pay */
    bool exhaustive;    /* no plan at all gives a figure that is 1% of the capex higher */
} NearCandidate;

typedef struct {
    const double *plan; /* the best one */
    double objective;   /* its cost */
    double target;      /* the bound, less the gap */
    double work;        /* for all candidates together; see lp_work */
    bool (*should_stop)(void *context);
    void *context;
} BreakEvenGoal;

/* Takes the candidates in their order, until the work is spent. Each is first swapped for a build
 * of its own kind. Then it is added, and the builds most like it may give way. At last all else may
 * change. */
void break_even_find(Problem *problem, const BreakEvenGoal *goal, NearCandidate *candidates,
                     int count);
