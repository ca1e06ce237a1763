#include "common/methods/link_curve.h"

#include "common/methods/slots/slots.h"
#include "common/study/numbers.h"

static double *amounts_in_service(const OperatorResult *result, const SlotSetting *setting,
                                  int slot)
{
    Investment *investment = investment_new(setting->study, setting->operators);
    g_autofree double *plan = numbers_new(investment->count);
    investment_set_builds(investment, result->owner->role, result->builds, plan);
    investment_set_limit_shares(investment, result->owner->role, result->limit_shares, plan);
    double *couplings = numbers_new(setting->coupling_count);
    couplings_of_slot(investment, plan, slot, couplings);
    investment_destroy(investment);
    return couplings;
}

void link_curve_trace(const OperatorResult *result, int slot, int link, double reach,
                      double prices[CURVE_POINTS])
{
    const Study *study = result->owner->study;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[result->owner->role] = result->owner;
    SlotSetting setting = slot_setting(study, operators);
    g_autofree double *couplings = amounts_in_service(result, &setting, slot);
    g_autofree LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count);
    for (int other = 0; other < study->link_count; other++)
        links[other].lower = links[other].upper =
            ROW(result->offtake, slot, study->link_count)[other];
    SlotTerms terms = {{1, 1}, couplings, links, NULL};
    SlotSolver solver = {.setting = &setting, .slot = slot};
    SlotModel *model = slot_solver_model(&solver);
    for (int point = 0; point < CURVE_POINTS; point++)
        prices[point] = NAN;
    for (int point = 0; point < CURVE_POINTS; point++) {
        links[link].lower = links[link].upper = link_curve_quantity(reach, point);
        slot_model_constrain(model, &terms);
        slot_model_charge(model, &terms);
        if (program_solve(model->program) == LP_OPTIMAL)
            prices[point] = study->links[link].tariff + slot_model_price(model, link);
        else if (point > 0 && !isnan(prices[point - 1]))
            break; /* what it can trade is one interval */
    }
    slot_solver_clear(&solver);
    g_free(setting.couplings);
}
