/* The state that the stages of one solve share. */
#pragma once

#include "common/methods/benders/goal.h"
#include "common/methods/benders/master.h"

/* The share of the open gap that extrapolated slots may be off by. */
static const double LEEWAY = 0.25;
/* An overdraft costs this many times the master's price of the allowance. */
static const double OVERDRAFT_MARKUP = 2;

typedef struct {
    Problem *problem;
    const Goal *goal;
    Master *master;
    Solution *solution;
    int count; /* of decisions */
    double *lower;
    double *upper;
    double first_work;
    bool ignores_outages; /* see Shortcuts */
    bool has_cuts;        /* from a pass over all slots */
} Quest;

/* How far below `value` a bound may stay. */
double quest_allowance(const Quest *quest, double value);

/* Costs a plan and gives its cuts to the master. See CostingGoal for the last three. */
Costing *quest_cost(Quest *quest, const double *plan, bool exact, double cutoff, double estimate,
                    Shortcuts shortcuts);

/* Whether a limit is reached or the solve is over; sets the solution's status. */
bool quest_must_stop(Quest *quest);

/* Solves the relaxation, setting the solution's bound and prices. Returns its best plan, or NULL.
 */
Costing *relaxation_solve(Quest *quest);

/* Searches the whole units, setting the solution's plan and bound. Without `relaxed`, it tries only
 * vertices of the master. */
void tree_search(Quest *quest, const double *relaxed);
