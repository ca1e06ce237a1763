#include "common/methods/slots/bundles.h"

#include "common/study/numbers.h"

/* More bundles give stronger cuts but a slower master. */
enum { AIMED_BUNDLES = 130, FINE_BUNDLES = 2000 };

/* Periods that lie on the same paths share a stretch, which is named by its first period. */
static int stretch_of(const Study *study, int period)
{
    int parent = study->periods[period].parent;
    for (int other = 0; parent >= 0 && other < study->period_count; other++)
        if (other != period && study->periods[other].parent == parent)
            return period;
    return parent < 0 ? period : stretch_of(study, parent);
}

static void assign_slots(Bundles *bundles, const Study *study, int aimed)
{
    int most = (study->slot_count + aimed - 1) / aimed;
    gsize kinds = 2 * (gsize)study->period_count * (gsize)study->state_count;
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
        int kind =
            2 * (stretch * study->state_count + slot->state) + study->days[slot->day].outages;
        if (room[kind] == 0) {
            open[kind] = bundles->count++;
            room[kind] = most;
        }
        room[kind]--;
        bundles->of_slot[index] = open[kind];
    }
}

static bool has_allowances(const Investment *investment)
{
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].lever->allowance)
            return true;
    return false;
}

Bundles *bundles_new(const Investment *investment)
{
    const Study *study = investment->study;
    Bundles *bundles = g_new0(Bundles, 1);
    bundles->of_slot = g_new0(int, (gsize)study->slot_count);
    /* One cut cannot say which of several days is short of its allowance. */
    assign_slots(bundles, study, has_allowances(investment) ? FINE_BUNDLES : AIMED_BUNDLES);

    bundles->slots = g_new0(int, (gsize)study->slot_count);
    bundles->starts = g_new0(int, (gsize)bundles->count + 2);
    bundles->weights = numbers_new(bundles->count);
    bundles->shares = numbers_new(study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        bundles->starts[bundles->of_slot[slot] + 2]++;
        bundles->weights[bundles->of_slot[slot]] += study->slots[slot].weight;
    }
    for (int bundle = 0; bundle < bundles->count; bundle++)
        bundles->starts[bundle + 2] += bundles->starts[bundle + 1];
    for (int slot = 0; slot < study->slot_count; slot++) {
        int bundle = bundles->of_slot[slot];
        bundles->slots[bundles->starts[bundle + 1]++] = slot;
        if (bundles->weights[bundle] > 0)
            bundles->shares[slot] = study->slots[slot].weight / bundles->weights[bundle];
    }
    return bundles;
}

void bundles_destroy(Bundles *bundles)
{
    if (!bundles)
        return;
    g_free(bundles->of_slot);
    g_free(bundles->slots);
    g_free(bundles->starts);
    g_free(bundles->weights);
    g_free(bundles->shares);
    g_free(bundles);
}
