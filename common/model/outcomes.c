#include "common/model/outcomes.h"

int outcome_count(const Study *study)
{
    return study->path_count * study->state_count;
}

Outcome outcome_at(const Study *study, int index)
{
    Outcome outcome = {.path = index / study->state_count, .state = index % study->state_count};
    outcome.probability =
        study->paths[outcome.path].probability * study->states[outcome.state].probability;
    return outcome;
}

GArray *outcome_hours(const Study *study, Outcome outcome)
{
    GArray *hours = g_array_new(FALSE, FALSE, sizeof(Term));
    const Path *path = &study->paths[outcome.path];
    int per_period = study->slot_count / study->period_count;
    for (int step = 0; step < path->period_count; step++) {
        int first = path->periods[step] * per_period;
        for (int index = first; index < first + per_period; index++) {
            const Slot *slot = &study->slots[index];
            const Day *day = &study->days[slot->day];
            double share = day->outages ? study_state_share(study, outcome.state, slot->state) : 1;
            terms_append(hours, index,
                         study->periods[slot->period].discount * 24 * day->count * share);
        }
    }
    return hours;
}

typedef struct {
    double value;
    int index;
} Ranked;

static int largest_first(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->index - b->index;
}

double tail_shares(int count, const double *values, const double *caps, double mass, double *shares)
{
    g_autofree Ranked *ranked = g_new(Ranked, (guint)count + 1);
    for (int i = 0; i < count; i++)
        ranked[i] = (Ranked){values[i], i};
    qsort(ranked, (size_t)count, sizeof *ranked, largest_first);
    double threshold = 0;
    for (int i = 0; i < count; i++) {
        double share = fmin(mass, caps[ranked[i].index]);
        shares[ranked[i].index] = share;
        mass -= share;
        if (share > 0)
            threshold = ranked[i].value;
    }
    return threshold;
}
