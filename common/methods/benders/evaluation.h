/* The evaluation of one plan: what it costs. The slots are independent but for the weight that risk
 * puts on each, so an evaluation alternates passes over the slots with a small program that finds
 * those weights. */
#pragma once

#include "common/methods/benders/subproblems.h"

/* An evaluation ends as soon as one of these is met. */
typedef struct {
    SlotTask task;
    double tolerance; /* its bounds are this near */
    double cutoff;    /* its lower bound reaches this */
    double estimate;  /* its lower bound is far above this, compared with its own gap */
    Shortcuts shortcuts;
} EvaluationGoal;

#define FULL_EVALUATION(...)                                                                       \
    ((EvaluationGoal){{__VA_ARGS__}, 0, INFINITY, INFINITY, {0, NULL, false}})

typedef struct {
    SlotStatus status;
    int slot; /* a slot with that status, unless it is SLOT_SOLVED */
    double *plan;
    double upper;        /* the objective under the schedule; INFINITY without one */
    double lower;        /* proven for this plan */
    bool rough;          /* it took shortcuts, so both are only estimates */
    double slack_cost;   /* what `upper` holds for exceeding limit shares */
    bool short_of_share; /* a slot of the normal state exceeded one */
    double parts[OPERATOR_COUNT];
    Schedule *schedule;
    double *factors; /* for each cut group and cost component, where the lower bound was found */
    double *prices;  /* the multipliers there */
    GPtrArray *cuts; /* Cut */
    double *shadow_prices; /* of a solve's final plan, or NULL; see master_shadow_prices */
} Evaluation;

Evaluation *evaluation_new(Problem *problem, const double *plan, EvaluationGoal goal);
void evaluation_destroy(Evaluation *evaluation);

/* For each slot, the factor that risk puts on an operator's cost there. The caller frees it. */
double *evaluation_risk_weights(const Evaluation *evaluation, const Problem *problem, Role role);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Evaluation, evaluation_destroy)
