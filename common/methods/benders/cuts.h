/* Linear lower bounds on what the slots cost under a plan, and the pool that keeps them. They
 * are made in subproblems.c, and those of security criteria in security/security_cuts.c. */
#pragma once

#include "common/solver/model.h"
#include "common/study/study.h"

enum { CUT_FEASIBILITY = -1 };

/* factors · the group's cost components ≥ constant + slopes · plan. `group` is a cut group, or 0
 * for the whole objective. A feasibility cut has no cost components. */
typedef struct {
    int group;       /* or CUT_FEASIBILITY */
    int slot;        /* the slot that a feasibility cut is for */
    double *factors; /* for each cost component that there was when it was made */
    int width;
    double constant;
    GArray *slopes;   /* Terms whose `var` is a decision */
    double *prices;   /* the multipliers that prove it, for each of its slots and links; or NULL */
    double intercept; /* for electricity alone: gas's cost ≥ intercept + prices · offtake */
    int idle;         /* master solves since it last bound */
    bool loaded;      /* in the master's LP */
} Cut;

/* The cut that has `height` at `plan`. `slopes` has one entry for each decision. */
Cut *cut_new(int group, double height, const double *slopes, const double *plan, int count);
void cut_destroy(void *cut);

typedef struct {
    int group_count;
    GPtrArray **groups; /* Cut; the feasibility cuts are at index CUT_FEASIBILITY */
} CutPool;

CutPool *cut_pool_new(int group_count);
void cut_pool_destroy(CutPool *pool);

/* Takes the cut, unless an equal one is there. A full group drops its idlest unloaded cut. */
void cut_pool_add(CutPool *pool, Cut *cut);
