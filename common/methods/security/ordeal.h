/* A case of a security criterion as a slot of its own, in which the links give any offtake. */
#pragma once

#include "common/methods/slots/slot_solver.h"
#include "common/model/security/stress.h"

typedef struct {
    Stress *stress;
    SlotSetting setting;
    SlotSolver solver;
    LinkTerms *links;
    SlotAnswer *answer;
} Ordeal;

/* Copies the case. */
Ordeal *ordeal_new(const Stress *stress);
void ordeal_destroy(void *ordeal);

/* Whether the owner's levers withstand the case. After SLOT_INFEASIBLE, `answer` is a cut. */
SlotStatus ordeal_solve(Ordeal *ordeal, const double *levers, bool exact);

/* A model of the case under these levers, with readings and no costs. The ordeal owns it. */
SlotModel *ordeal_load(Ordeal *ordeal, const double *levers);
