/* Slots that share one loaded model. Those of one period and day differ by an outage, which for
 * most assets is a change of bounds, or by nothing if the outage is an absent operator's. */
#pragma once

#include "common/methods/slots/slot_solver.h"

typedef struct {
    SlotSolver solver;
    GArray *slots;  /* int, in order */
    LpBasis *basis; /* of the normal state, from which its slots start; or NULL */
} Group;

/* Every slot is in one Group. They depend on the study alone, so results do not depend on the
 * number of threads. Borrows the setting. */
GArray *groups_new(const SlotSetting *setting);

/* The most slots in any of them. */
int groups_largest(const GArray *groups);

/* Solves the normal state under a slot's terms, so that the group's slots can start from there.
 * Returns the work that it took. */
double group_prepare(Group *group, int slot, const SlotTerms *terms);

void group_solve(Group *group, int slot, const SlotTerms *terms, SlotTask task, SlotAnswer *answer);
