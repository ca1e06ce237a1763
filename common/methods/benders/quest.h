/* The state that the stages of one solve share. */
#pragma once

#include "common/methods/benders/master.h"
#include "common/methods/benders/solve.h"

typedef struct {
    Problem *problem;
    const Goal *goal;
    Master *master;
    Solution *solution;
    int count; /* of decisions */
    double *lower;
    double *upper;
    double first_work;
} Quest;

/* How far below `value` a bound may stay. */
double quest_allowance(const Quest *quest, double value);

/* Costs a plan and gives its cuts to the master. */
Costing *quest_cost(Quest *quest, const double *plan, bool exact, double cutoff, double estimate);

/* Whether a limit is reached or the solve is over; sets the solution's status. */
bool quest_must_stop(Quest *quest);

/* Solves the relaxation, setting the solution's bound and prices. Returns its best plan, or NULL.
 */
Costing *relaxation_solve(Quest *quest);

/* Searches the whole units, setting the solution's plan and bound. `relaxed` may be NULL. */
void tree_search(Quest *quest, const double *relaxed);
