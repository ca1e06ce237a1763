/* What a solve is asked for, and what it answers. */
#pragma once

#include "common/methods/benders/evaluation.h"

typedef struct {
    bool integer;   /* keep to whole units */
    bool rough;     /* without `integer`: the best evaluation may be rough */
    bool snaps;     /* with `integer`: the plan is final; see snapping.h and its shadow prices */
    bool exact;     /* keep to the slots' integers and exact squares */
    bool unclamped; /* keep a bound that exceeds the best cost, as that shows an error */
    const double *lower; /* bounds on the decisions, or NULL */
    const double *upper;
    const double *start;       /* a plan to begin with, or NULL */
    bool starts_at_vertex;     /* of the extensive form, so that plan needs no snapping */
    const GPtrArray *excluded; /* plans whose whole units may not recur, or NULL */
    double cutoff;             /* only plans below this count */
    /* The search ends once the bound is within tolerance + gap · |best| + haste · (cutoff - best).
     */
    double tolerance;
    double gap;
    double haste;
    double work_limit; /* once there is a plan; see lp_work */
    bool resumes;      /* the slots were last solved for this problem, and its cuts stand */
    double extrapolation_error; /* with `resumes`: for its first pass; see Shortcuts */
    int step_limit;             /* on the plans that the relaxation evaluates; 0 for none */
    long node_limit; /* once there is a plan, the tree stops soon after so many nodes; 0 for none */
    bool (*should_stop)(void *context);
    void *context;
} Goal;

/* A goal with no cutoff and no limits. */
extern const Goal open_goal;

typedef enum {
    SOLVE_DONE, /* without a plan, none lies below the bound */
    SOLVE_STOPPED,
    SOLVE_FAILED,
} SolveStatus;

typedef struct {
    SolveStatus status;
    Evaluation *best;     /* or NULL */
    double bound;         /* on every plan that is not excluded; INFINITY if none is feasible */
    int slot;             /* a slot that could not be served under some plan, or -1 */
    double *prices;       /* the relaxation's multipliers, or NULL; see master_prices */
    double intercept;     /* with them; see master_intercept */
    bool out_of_reach;    /* it stopped, and more work would hardly close the gap */
    double *final_prices; /* the multipliers that go with the plan's shadow prices, or NULL */
} Solution;

void solution_clear(Solution *solution);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solution, solution_clear)

/* A copy of a plan's `multipliers`. With its builds and its days' shares fixed, they may put no
 * value on a joint emission cap that binds, so that link takes the `relaxed` ones unless those are
 * NULL.
 */
double *goal_multipliers(const Study *study, const double *multipliers, const double *relaxed);
