#include "common/methods/slots/integer_cut.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

static bool in_pattern(const SlotSetting *setting, int coupling)
{
    return setting->couplings[coupling]->asset->shapes_choice;
}

/* Lowers a cut by `amount` for each coupling variable of the pattern that differs. */
static void fade(const SlotSetting *setting, const SlotTerms *terms, double amount, double *slopes)
{
    for (int i = 0; i < setting->coupling_count; i++)
        if (in_pattern(setting, i))
            slopes[i] += terms->couplings[i] > 0.5 ? amount : -amount;
}

/* The height at the given coupling variables of the highest cut with these slopes that holds for
 * the pattern.
 */
static double lagrangian_height(SlotModel *model, const SlotTerms *terms, const double *slopes)
{
    const SlotSetting *setting = model->setting;
    program_release(model->program);
    double shift = 0;
    for (int i = 0; i < setting->coupling_count; i++) {
        if (in_pattern(setting, i))
            continue;
        lp_set_bounds(model->program->lp, model->couplings[i], 0, setting->couplings[i]->upper);
        lp_add_cost(model->program->lp, model->couplings[i], -slopes[i]);
        shift += slopes[i] * terms->couplings[i];
    }
    double bound = 0;
    return program_solve_exact(model->program, &bound) == LP_OPTIMAL ? bound + shift : -INFINITY;
}

void integer_cut_strengthen(SlotModel *model, const SlotTerms *terms, double bound,
                            SlotAnswer *answer)
{
    const SlotSetting *setting = model->setting;
    int links = setting->study->link_count;
    double *relaxed = ANSWER_SLOPES(answer, links);
    g_autofree double *slopes = numbers_copy(relaxed, setting->coupling_count);
    bool any_free = false;
    for (int i = 0; i < setting->coupling_count; i++) {
        if (!in_pattern(setting, i)) {
            slopes[i] = lp_reduced_cost(model->program->lp, model->couplings[i]);
            any_free = true;
        }
    }
    for (int link = 0; link < links; link++)
        ANSWER_PRICES(answer, links)[link] = slot_model_price(model, link);
    double worthwhile = answer->value + SAME_FACET * fabs(answer->value);
    double height =
        any_free && bound > worthwhile ? lagrangian_height(model, terms, slopes) : bound;
    if (height <= worthwhile)
        return;

    double greatest_lead = height - answer->value;
    for (int i = 0; i < setting->coupling_count; i++) {
        double tilt = slopes[i] - relaxed[i];
        greatest_lead +=
            tilt * ((tilt > 0 ? setting->couplings[i]->upper : 0) - terms->couplings[i]);
        relaxed[i] = slopes[i];
    }
    answer->value = height;
    fade(setting, terms, greatest_lead, relaxed);
}

void integer_cut_exclude(SlotModel *elastic, const SlotTerms *terms, SlotAnswer *answer)
{
    const SlotSetting *setting = elastic->setting;
    int links = setting->study->link_count;
    program_release(elastic->program);
    for (int i = 0; i < setting->coupling_count; i++)
        for (int side = 0; in_pattern(setting, i) && side < 2; side++)
            lp_set_bounds(elastic->program->lp, elastic->coupling_misses + 2 * i + side, 0, 0);
    double bound = 0;
    bool hopeless = program_solve_exact(elastic->program, &bound) == LP_INFEASIBLE;
    memset(answer->vectors, 0, sizeof(double) * (size_t)(3 * links + setting->coupling_count));
    answer->value = hopeless ? 1 : 0;
    fade(setting, terms, answer->value, ANSWER_SLOPES(answer, links));
}
