#include "library/studies/compare/alone.h"

#include "common/methods/going_alone.h"
#include "common/report/operator_results.h"

/* Returns false only if the solver fails. */
static bool solve_alone(const Case *whole, const CentralOptions *options, CentralResult *result,
                        GError **error)
{
    g_auto(GoingAlone) electricity = {whole->operators[ROLE_ELECTRICITY], .options = *options};
    g_auto(GoingAlone) gas = {whole->operators[ROLE_GAS], .options = *options};
    GoingAlone *const turns[] = {&electricity, &gas, &electricity, &gas};
    *result = (CentralResult){
        .summary = {STATUS_CONVERGED, .objective = NAN, .bound = NAN, .infeasible_slot = -1}};
    const double *quantity = NULL;
    for (size_t turn = 0; turn < G_N_ELEMENTS(turns); turn++) {
        GoingAlone *party = turns[turn];
        if (!(turn < OPERATOR_COUNT ? going_alone_plan : going_alone_operate)(party, quantity,
                                                                              error))
            return false;
        if (party->summary.status == STATUS_LIMIT || party->summary.status == STATUS_INFEASIBLE) {
            result->summary.status = party->summary.status;
            result->summary.infeasible_slot = party->summary.infeasible_slot;
        }
        if (!party->result)
            return true;
        quantity = party->result->offtake;
    }
    result->summary.objective = electricity.result->objective + gas.result->objective;
    result->operators[ROLE_ELECTRICITY] = g_steal_pointer(&electricity.result);
    result->operators[ROLE_GAS] = g_steal_pointer(&gas.result);
    return true;
}

bool alone_write(const Case *whole, const CentralOptions *options, int rounds, const char *folder,
                 Status *status, GError **error)
{
    CentralResult result = {0};
    if (!solve_alone(whole, options, &result, error))
        return false;
    result.summary.rounds = rounds;
    if (rounds > 0 && result.summary.status != STATUS_INFEASIBLE)
        result.summary.status = STATUS_LIMIT;
    *status = result.summary.status;
    bool written = joint_results_write(whole->study, whole->operators, &result.summary,
                                       result.operators, "alone", NULL, folder, error);
    central_result_clear(&result);
    return written;
}
