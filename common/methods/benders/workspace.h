/* The workspace that the stages of one Benders solve share. */
#pragma once

#include "common/methods/benders/goal.h"
#include "common/methods/benders/master.h"

/* The share of the open gap that extrapolated slots may be off by. */
static const double EXTRAPOLATION_SHARE = 0.25;
/* Slack on a limit share costs this many times the master's price of the share. */
static const double SLACK_MARKUP = 2;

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
} Benders;

/* How far below `value` a bound may stay. */
double benders_tolerance(const Benders *benders, double value);

/* Evaluates a plan and gives its cuts to the master. See EvaluationGoal for the last three. */
Evaluation *benders_evaluate(Benders *benders, const double *plan, bool exact, double cutoff,
                             double estimate, Shortcuts shortcuts);

/* Whether it has done the work that the goal allows. */
bool benders_is_spent(const Benders *benders);

/* Whether a limit is reached or the solve is over; sets the solution's status. */
bool benders_must_stop(Benders *benders);

/* Solves the relaxation, setting the solution's bound and prices. Returns its best plan, or NULL.
 */
Evaluation *relaxation_solve(Benders *benders);

/* Searches the whole units, setting the solution's plan and bound. Without `relaxed`, it tries only
 * vertices of the master. */
void tree_search(Benders *benders, const double *relaxed);
