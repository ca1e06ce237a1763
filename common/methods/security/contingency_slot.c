#include "common/methods/security/contingency_slot.h"

#include "common/methods/slots/slots.h"

ContingencySlot *contingency_slot_new(const Contingency *contingency)
{
    const Study *study = contingency->owner->study;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[contingency->owner->role] = contingency->owner;
    ContingencySlot *subproblem = g_new0(ContingencySlot, 1);
    subproblem->contingency = contingency_copy(contingency);
    subproblem->setting = slot_setting(study, operators);
    subproblem->setting.contingency = subproblem->contingency;
    subproblem->solver = (SlotSolver){.setting = &subproblem->setting, .slot = contingency->slot};
    subproblem->links = g_new0(LinkTerms, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        subproblem->links[link].upper = INFINITY;
    subproblem->answer =
        g_malloc0_n((gsize)slot_answer_width(&subproblem->setting), sizeof(double));
    return subproblem;
}

void contingency_slot_destroy(void *subproblem)
{
    ContingencySlot *self = subproblem;
    slot_solver_clear(&self->solver);
    contingency_destroy(self->contingency);
    g_free((void *)self->setting.couplings);
    g_free(self->links);
    g_free(self->answer);
    g_free(self);
}

SlotStatus contingency_slot_solve(ContingencySlot *subproblem, const double *couplings, bool exact)
{
    SlotAnswer *answer = subproblem->answer;
    slot_solve(&subproblem->solver,
               &(SlotTerms){.couplings = couplings, .links = subproblem->links},
               (SlotTask){ELASTIC_COUPLINGS, exact}, answer);
    if (answer->status != SLOT_UNSERVABLE)
        return (SlotStatus)answer->status;
    /* No coupling variables would do, which the cut 1 ≤ 0 says. */
    memset(answer, 0, sizeof(double) * (size_t)slot_answer_width(&subproblem->setting));
    answer->value = 1;
    return SLOT_INFEASIBLE;
}

SlotModel *contingency_slot_load(ContingencySlot *subproblem, const double *couplings)
{
    slot_solver_clear(&subproblem->solver);
    subproblem->setting.with_readings = true;
    subproblem->solver.model =
        slot_model_new(&subproblem->setting, subproblem->contingency->slot, NULL, false);
    slot_model_constrain(subproblem->solver.model,
                         &(SlotTerms){.couplings = couplings, .links = subproblem->links});
    return subproblem->solver.model;
}
