/* What one plan costs. The slots are independent but for the weight that risk puts on each, so a
 * costing alternates passes over the slots with a small program that finds those weights. */
#pragma once

#include "common/methods/benders/pass.h"

/* A costing ends as soon as one of these is met. */
typedef struct {
    SlotTask task;
    double tolerance; /* its bounds are this near */
    double cutoff;    /* its lower bound reaches this */
    double estimate;  /* its lower bound is far above this, compared with its own gap */
    Shortcuts shortcuts;
} CostingGoal;

#define FULL_COSTING(...) ((CostingGoal){{__VA_ARGS__}, 0, INFINITY, INFINITY, {0, NULL, false}})

typedef struct {
    SlotStatus status;
    int slot; /* a slot with that status, unless it is SLOT_SOLVED */
    double *plan;
    double upper;     /* the objective under the schedule; INFINITY without one */
    double lower;     /* proven for this plan */
    bool rough;       /* it took shortcuts, so both are only estimates */
    double overdraft; /* what `upper` holds for passing allowances */
    double parts[OPERATOR_COUNT];
    Schedule *schedule;
    double *factors; /* for each bundle and account, where the lower bound was found */
    double *prices;  /* the multipliers there */
    GPtrArray *cuts; /* Cut */
} Costing;

Costing *costing_new(Problem *problem, const double *plan, CostingGoal goal);
void costing_destroy(Costing *costing);

/* For each slot, the factor that risk puts on an operator's cost there. The caller frees it. */
double *costing_emphasis(const Costing *costing, const Problem *problem, Role role);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Costing, costing_destroy)
