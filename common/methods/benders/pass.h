/* One solve of every slot under a plan and an emphasis: an operation, and the cuts that its duals
 * prove. */
#pragma once

#include "common/methods/benders/problem.h"

/* How all slots are run. */
typedef struct {
    double *accounts; /* for each bundle and account */
    double *hourly;   /* for each slot and operator */
    double *offtake;  /* for each slot and link */
} Schedule;

Schedule *schedule_new(const Problem *problem);
void schedule_destroy(void *schedule);

/* Adds a share of one bundle's part of `source`. */
void schedule_add(Schedule *target, const Problem *problem, int bundle, double share,
                  const Schedule *source);

/* Solves the slots, as slots_solve does. Returns the worst status, and a slot that has it. */
SlotStatus pass_solve(Problem *problem, const double *plan, const Trade *trade,
                      const double *factors, SlotTask task, Shortcuts shortcuts, int *slot);

/* The rest read the last pass. */
Schedule *pass_schedule(Problem *problem);

/* The bound that it proves on the plan's objective. */
double pass_floor(const Problem *problem, const double *plan, const double *emphasis);

/* Its multipliers, for each slot and link. */
double *pass_prices(const Problem *problem);

/* The direction in which each slot's offtake gave way, for each slot and link. */
double *pass_limits(const Problem *problem);

/* Its cuts. */
GPtrArray *pass_cuts(const Problem *problem, const double *plan, const double *emphasis,
                     const double *factors);

/* Cuts that exclude the plan, from the slots that are infeasible under it. */
GPtrArray *pass_feasibility_cuts(const Problem *problem, const double *plan);
