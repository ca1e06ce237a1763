/* A case of a security criterion as a slot of its own, in which the links give any offtake. */
#pragma once

#include "common/methods/slots/slot_solver.h"
#include "common/model/security/contingency.h"

typedef struct {
    Contingency *contingency;
    SlotSetting setting;
    SlotSolver solver;
    LinkTerms *links;
    SlotAnswer *answer;
} ContingencySlot;

/* Copies the case. */
ContingencySlot *contingency_slot_new(const Contingency *contingency);
void contingency_slot_destroy(void *subproblem);

/* Whether the owner's coupling variables withstand the case. After SLOT_INFEASIBLE, `answer` is a
 * cut. */
SlotStatus contingency_slot_solve(ContingencySlot *subproblem, const double *couplings, bool exact);

/* A model of the case under these coupling variables, with readings and no costs. The slot owns it.
 */
SlotModel *contingency_slot_load(ContingencySlot *subproblem, const double *couplings);
