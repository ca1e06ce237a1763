#include "common/methods/security/ordeal.h"

#include "common/methods/slots/slots.h"

Ordeal *ordeal_new(const Stress *stress)
{
    const Study *study = stress->owner->study;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[stress->owner->role] = stress->owner;
    Ordeal *ordeal = g_new0(Ordeal, 1);
    ordeal->stress = stress_copy(stress);
    ordeal->setting = slot_setting(study, operators);
    ordeal->setting.stress = ordeal->stress;
    ordeal->solver = (SlotSolver){.setting = &ordeal->setting, .slot = stress->slot};
    ordeal->links = g_new0(LinkTerms, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        ordeal->links[link].upper = INFINITY;
    ordeal->answer = g_malloc0_n((gsize)slot_answer_width(&ordeal->setting), sizeof(double));
    return ordeal;
}

void ordeal_destroy(void *ordeal)
{
    Ordeal *self = ordeal;
    slot_solver_clear(&self->solver);
    stress_destroy(self->stress);
    g_free((void *)self->setting.levers);
    g_free(self->links);
    g_free(self->answer);
    g_free(self);
}

SlotStatus ordeal_solve(Ordeal *ordeal, const double *levers, bool exact)
{
    SlotAnswer *answer = ordeal->answer;
    slot_solve(&ordeal->solver, &(SlotTerms){.levers = levers, .links = ordeal->links},
               (SlotTask){GIVE_LEVERS, exact}, answer);
    if (answer->status != SLOT_UNSERVABLE)
        return (SlotStatus)answer->status;
    /* No levers would do, which the cut 1 ≤ 0 says. */
    memset(answer, 0, sizeof(double) * (size_t)slot_answer_width(&ordeal->setting));
    answer->value = 1;
    return SLOT_INFEASIBLE;
}

SlotModel *ordeal_load(Ordeal *ordeal, const double *levers)
{
    slot_solver_clear(&ordeal->solver);
    ordeal->setting.with_readings = true;
    ordeal->solver.model = slot_model_new(&ordeal->setting, ordeal->stress->slot, NULL, false);
    slot_model_constrain(ordeal->solver.model,
                         &(SlotTerms){.levers = levers, .links = ordeal->links});
    return ordeal->solver.model;
}
