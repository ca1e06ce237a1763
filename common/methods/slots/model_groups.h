/* Slots that share one loaded model. Those of one period and day differ by an outage, which for
 * most assets is a change of bounds, or by nothing if the outage is an absent operator's. */
#pragma once

#include "common/methods/slots/slot_solver.h"

typedef struct {
    SlotSolver solver;
    GArray *slots;  /* int, in order */
    LpBasis *basis; /* of the normal state, from which its slots start; or NULL */
} ModelGroup;

/* Every slot is in one ModelGroup. They depend on the study alone, so results do not depend on the
 * number of threads. Borrows the setting. */
GArray *model_groups_new(const SlotSetting *setting);

/* The most slots in any of them. */
int model_groups_largest(const GArray *groups);

/* Solves the normal state under a slot's terms, so that the group's slots can start from there.
 * Returns the work that it took. */
double model_group_prepare(ModelGroup *group, int slot, const SlotTerms *terms);

void model_group_solve(ModelGroup *group, int slot, const SlotTerms *terms, SlotTask task,
                       SlotAnswer *answer);
