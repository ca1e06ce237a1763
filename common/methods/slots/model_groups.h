/* Slots that share one loaded model. Those of one period and day differ by an outage, which for
 * most assets is a change of bounds, or by nothing if the outage is an absent operator's. */
#pragma once

#include "common/methods/slots/slot_solver.h"

/* A slot that lies far from the normal state keeps a basis of its own. */
typedef struct {
    LpBasis *basis;  /* or NULL */
    double distance; /* the work that it last took to come from the normal state's basis */
    double drift; /* the most work that the normal state has taken in a pass, since it was saved */
} OwnStart;

typedef struct {
    SlotSolver solver;
    GArray *slots;    /* int, in order */
    LpBasis *basis;   /* of the normal state, from which its slots start; or NULL */
    OwnStart *starts; /* for each of its slots, once it has `basis` */
} ModelGroup;

/* Every slot is in one ModelGroup. They depend on the study alone, so results do not depend on the
 * number of threads. Borrows the setting. */
GArray *model_groups_new(const SlotSetting *setting);

/* The most slots in any of them. */
int model_groups_largest(const GArray *groups);

/* Solves the normal state under a slot's terms, so that the group's slots can start from there.
 * Returns the work that it took. */
double model_group_prepare(ModelGroup *group, int slot, const SlotTerms *terms, SlotTask task);

void model_group_solve(ModelGroup *group, int slot, const SlotTerms *terms, SlotTask task,
                       SlotAnswer *answer);
