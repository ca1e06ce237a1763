#include "common/methods/deliverable.h"

#include "common/methods/slots/slots.h"
#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { MOST_SLOTS_SOLVED = 8, TAG_UNSERVED = PROGRAM_LAST_TAG + 100 };
/* A link that could take this many times the peak of all links has no limit that matters. */
static const double BOUNDLESS = 1e3;

static double total_of(const Study *study, const double *offtake, int slot)
{
    double total = 0;
    for (int link = 0; link < study->link_count; link++)
        total += link < study_gas_links(study) ? ROW(offtake, slot, study->link_count)[link] : 0;
    return total;
}

static double most_in_slot(const SlotSetting *setting, int slot, const double *couplings,
                           const double *offtake, double unserved, double peak)
{
    const Study *study = setting->study;
    double room = 100 * LP_TOLERANCE * peak;
    g_autofree LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count);
    for (int link = 0; link < study->link_count; link++)
        links[link] = (LinkTerms){.lower = offtake[link] - room,
                                  .upper = link < study_gas_links(study) ? BOUNDLESS * peak
                                                                         : offtake[link] + room};
    SlotModel *model = slot_model_new(setting, slot, NULL, false);
    Lp *lp = model->program->lp;
    slot_model_constrain(model, &(SlotTerms){{1, 1}, couplings, links, NULL});
    Terms shed = terms_of(model->operations[ROLE_GAS].unserved);
    if (shed.count > 0)
        lp_add_row(lp, -INFINITY, unserved + room, shed, TAG_UNSERVED);
    for (int link = 0; link < study->link_count; link++)
        lp_add_cost(lp, model->traded[link], link < study_gas_links(study) ? -1 : 0);
    double most = program_solve(model->program) == LP_OPTIMAL ? -lp_objective(lp) : NAN;
    slot_model_destroy(model);
    return most < BOUNDLESS * peak / 2 ? most : NAN;
}

double *deliverable_by_slot(const SlotSetting *setting, const Investment *investment,
                            const double *plan, const double *offtake, const double *unserved,
                            int stride)
{
    const Study *study = setting->study;
    double *most = numbers_new(study->slot_count);
    g_autofree double *totals = numbers_new(study->slot_count);
    g_autofree double *couplings = numbers_new(setting->coupling_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        most[slot] = NAN;
        totals[slot] =
            study->slots[slot].state == NORMAL_STATE ? total_of(study, offtake, slot) : 0;
    }
    double peak = numbers_peak(totals, study->slot_count);
    for (int solved = 0; solved < MOST_SLOTS_SOLVED; solved++) {
        int next = 0;
        for (int slot = 1; slot < study->slot_count; slot++)
            next = totals[slot] > totals[next] ? slot : next;
        if (totals[next] <= 0)
            break;
        totals[next] = 0;
        couplings_of_slot(investment, plan, next, couplings);
        most[next] = most_in_slot(setting, next, couplings, ROW(offtake, next, study->link_count),
                                  *ROW(unserved, next, stride), peak);
    }
    return most;
}
