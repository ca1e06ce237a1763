/* The Benders subproblems. A pass solves every slot under a plan and its risk weights. It gives an
 * operation, and the optimality or feasibility cuts that its duals prove. */
#pragma once

#include "common/methods/benders/problem.h"

/* How all slots are run. */
typedef struct {
    double *components; /* for each cut group and cost component */
    double *hourly;     /* for each slot and operator */
    double *offtake;    /* for each slot and link */
} Schedule;

Schedule *schedule_new(const Problem *problem);
void schedule_destroy(void *schedule);

/* Adds a share of one cut group's part of `source`. */
void schedule_add(Schedule *target, const Problem *problem, int cut_group, double share,
                  const Schedule *source);

/* Solves the slots, as slots_solve does. Returns the worst status, and a slot that has it. */
SlotStatus subproblems_solve(Problem *problem, const double *plan, const Trade *trade,
                             const double *factors, SlotTask task, Shortcuts shortcuts, int *slot);

/* The rest read the last pass. */
Schedule *subproblems_schedule(Problem *problem);

/* The bound that it proves on the plan's objective. */
double subproblems_floor(const Problem *problem, const double *plan, const double *risk_weights);

/* Its multipliers, for each slot and link. */
double *subproblems_prices(const Problem *problem);

/* The direction in which each slot's offtake gave way, for each slot and link. */
double *subproblems_limits(const Problem *problem);

/* Its cuts. */
GPtrArray *subproblems_cuts(const Problem *problem, const double *plan, const double *risk_weights,
                            const double *factors);

/* Cuts that exclude the plan, from the slots that are infeasible under it. */
GPtrArray *subproblems_feasibility_cuts(const Problem *problem, const double *plan);
