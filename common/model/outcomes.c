#include "common/model/outcomes.h"

#include "common/study/events.h"

int outcome_count(const Study *study)
{
    return study->path_count * (study->event_count + 1) * study->state_count;
}

Outcome outcome_at(const Study *study, int index)
{
    int kinds = study->event_count + 1;
    Outcome outcome = {.path = index / study->state_count / kinds,
                       .state = index % study->state_count,
                       .event = events_of_year(study, index / study->state_count % kinds)};
    outcome.probability = study->paths[outcome.path].probability *
                          study->states[outcome.state].probability *
                          events_probability(study, outcome.event);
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
            double count = events_day_count(study, slot->day, outcome.event);
            double share = study_day_share(study, slot->day, outcome.state, slot->state);
            terms_append(hours, index, study->periods[slot->period].discount * 24 * count * share);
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
