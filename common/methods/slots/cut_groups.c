#include "common/methods/slots/cut_groups.h"

#include "common/study/events.h"
#include "common/study/numbers.h"

/* More cut groups give stronger cuts but a slower master. */
enum { AIMED_CUT_GROUPS = 130, FINE_CUT_GROUPS = 2000 };

/* Periods that lie on the same paths share a stretch, which is named by its first period. */
static int stretch_of(const Study *study, int period)
{
    int parent = study->periods[period].parent;
    for (int other = 0; parent >= 0 && other < study->period_count; other++)
        if (other != period && study->periods[other].parent == parent)
            return period;
    return parent < 0 ? period : stretch_of(study, parent);
}

static void assign_slots(CutGroups *cut_groups, const Study *study, int aimed)
{
    int most = (study->slot_count + aimed - 1) / aimed;
    int states = MAX(study->state_count, study->event_state_count);
    int classes = 2 + 2 * study->event_count;
    gsize kinds = (gsize)classes * (gsize)study->period_count * (gsize)states;
    g_autofree int *open = g_new0(int, kinds);
    g_autofree int *room = g_new0(int, kinds);
    int period = -1;
    int stretch = 0;
    for (int index = 0; index < study->slot_count; index++) {
        const Slot *slot = &study->slots[index];
        if (slot->period != period) {
            period = slot->period;
            stretch = stretch_of(study, period);
        }
        int own = events_day_class(study, slot->day);
        int kind = classes * (stretch * states + slot->state) +
                   (own ? 1 + own : study->days[slot->day].outages);
        if (room[kind] == 0) {
            open[kind] = cut_groups->count++;
            room[kind] = most;
        }
        room[kind]--;
        cut_groups->of_slot[index] = open[kind];
    }
}

static bool has_limit_shares(const Investment *investment)
{
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].coupling->limit_share)
            return true;
    return false;
}

CutGroups *cut_groups_new(const Investment *investment)
{
    const Study *study = investment->study;
    CutGroups *cut_groups = g_new0(CutGroups, 1);
    cut_groups->of_slot = g_new0(int, (gsize)study->slot_count);
    /* One cut cannot say which of several days is short of its limit share. */
    assign_slots(cut_groups, study,
                 has_limit_shares(investment) ? FINE_CUT_GROUPS : AIMED_CUT_GROUPS);

    cut_groups->slots = g_new0(int, (gsize)study->slot_count);
    cut_groups->starts = g_new0(int, (gsize)cut_groups->count + 2);
    cut_groups->weights = numbers_new(cut_groups->count);
    cut_groups->shares = numbers_new(study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        cut_groups->starts[cut_groups->of_slot[slot] + 2]++;
        cut_groups->weights[cut_groups->of_slot[slot]] += study->slots[slot].weight;
    }
    for (int cut_group = 0; cut_group < cut_groups->count; cut_group++)
        cut_groups->starts[cut_group + 2] += cut_groups->starts[cut_group + 1];
    for (int slot = 0; slot < study->slot_count; slot++) {
        int cut_group = cut_groups->of_slot[slot];
        cut_groups->slots[cut_groups->starts[cut_group + 1]++] = slot;
        if (cut_groups->weights[cut_group] > 0)
            cut_groups->shares[slot] = study->slots[slot].weight / cut_groups->weights[cut_group];
    }
    return cut_groups;
}

void cut_groups_destroy(CutGroups *cut_groups)
{
    if (!cut_groups)
        return;
    g_free(cut_groups->of_slot);
    g_free(cut_groups->slots);
    g_free(cut_groups->starts);
    g_free(cut_groups->weights);
    g_free(cut_groups->shares);
    g_free(cut_groups);
}
