/* Which slots a pass need not solve, and what stands in for their answers; see Shortcuts. */
#include "common/methods/slots/slots_parts.h"
#include "common/study/numbers.h"

/* Each extrapolation adds this share of its change to a slot's error. */
static const double DRIFT = 0.5;

typedef struct {
    double error;
    int cut_group;
} Doubt;

static int least_first(const void *left, const void *right)
{
    const Doubt *a = left;
    const Doubt *b = right;
    return a->error != b->error ? (a->error < b->error ? -1 : 1) : a->cut_group - b->cut_group;
}

/* How far the curves have risen at a slot's offtake since it was solved. */
static double curve_surprise(const Slots *slots, int slot)
{
    const Curves *curves = slots->setting.curves;
    const SlotAnswer *answer = slots_answer(slots, slot);
    const SlotKey *last = (const void *)ROW(slots->keys, slot, slots->key_width);
    if (!curves || last->facet_count == curves->facets[slot]->len)
        return 0;
    if (curves_forbid(curves, slot, ANSWER_OFFTAKE(answer)))
        return INFINITY;
    return fabs(curves_cost(curves, slot, ANSWER_OFFTAKE(answer)) -
                answer->components[OPERATOR_COUNT - 1 - own_role(&slots->setting)]);
}

void extrapolation_choose(Slots *slots, const double *factors, int width,
                          double extrapolation_error)
{
    const Study *study = slots->setting.study;
    int count = slots->cut_groups->count;
    g_autofree Doubt *doubts = g_new0(Doubt, (gsize)count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        int cut_group = slots->cut_groups->of_slot[slot];
        const SlotAnswer *last = slots_answer(slots, slot);
        bool may = extrapolation_error > 0 && study->slots[slot].state != NORMAL_STATE &&
                   last->status == SLOT_SOLVED && isfinite(slots->errors[slot]);
        doubts[cut_group].cut_group = cut_group;
        doubts[cut_group].error +=
            may ? study->slots[slot].weight *
                      ROW(factors, cut_group, width)[own_role(&slots->setting)] *
                      (slots->errors[slot] + curve_surprise(slots, slot))
                : INFINITY;
    }
    qsort(doubts, (size_t)count, sizeof *doubts, least_first);
    for (int i = 0; i < count; i++) {
        extrapolation_error -= doubts[i].error;
        slots->extrapolated[doubts[i].cut_group] = extrapolation_error > 0;
    }
}

/* The change in a slot's value that its last slopes foretell. */
static double foretold_change(const Slots *slots, int slot, const SlotKey *last,
                              const double *couplings)
{
    const double *slopes =
        ANSWER_SLOPES(slots_answer(slots, slot), slots->setting.study->link_count);
    const double *before = terms_of_key(slots, last).couplings;
    double change = 0;
    for (int i = 0; i < slots->setting.coupling_count; i++)
        change += slopes[i] * (couplings[i] - before[i]);
    return change;
}

void extrapolation_apply(Slots *slots, int slot, SlotKey *last, const double *couplings)
{
    SlotAnswer *answer = (void *)ROW(slots->answers, slot, slots->answer_width);
    double change = foretold_change(slots, slot, last, couplings);
    slots->errors[slot] += DRIFT * fabs(change);
    answer->value += change;
    answer->floor += change;
    answer->components[own_role(&slots->setting)] += change;
    memcpy(ROW(last->vectors, slots->setting.study->link_count, LINK_WIDTH), couplings,
           sizeof(double) * (size_t)slots->setting.coupling_count);
    last->extrapolated = 1;
}

double extrapolation_forecast(const Slots *slots, int slot, const SlotKey *last,
                              const SlotKey *next)
{
    const SlotAnswer *answer = slots_answer(slots, slot);
    if (isnan(last->elastic) || answer->status != SLOT_SOLVED ||
        last->facet_count != next->facet_count ||
        last->curve_generation != next->curve_generation ||
        !numbers_equal(last->vectors, next->vectors, LINK_WIDTH * slots->setting.study->link_count))
        return NAN;
    double value =
        answer->value + foretold_change(slots, slot, last, terms_of_key(slots, next).couplings);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        value += (next->factors[role] - last->factors[role]) * answer->components[role];
    return value;
}
