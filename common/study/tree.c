#include "common/study/tree.h"

#include "common/input/input_limits.h"

#include <math.h>

/* Lets three siblings be written 0.333333 each. */
static const double PROBABILITY_SLACK = 2e-6;

/* Returns whether `parent`, which is -1 for the roots, has children. */
static bool check_children(const Study *study, int parent, Faults *faults)
{
    const Period *first = NULL;
    double sum = 0;
    for (int i = parent + 1; i < study->period_count; i++) {
        if (study->periods[i].parent != parent)
            continue;
        first = first ? first : &study->periods[i];
        sum += study->periods[i].probability;
    }
    if (!first || fabs(sum - 1) <= PROBABILITY_SLACK)
        return first != NULL;
    if (parent < 0)
        faults_add(faults, first->origin.file, first->origin.line,
                   "the probabilities of the periods without a parent sum to %.8g, not to 1", sum);
    else
        faults_add(faults, first->origin.file, first->origin.line,
                   "the probabilities of the periods that follow '%s' sum to %.8g, not to 1",
                   study->periods[parent].id, sum);
    return true;
}

static void place(Study *study, Period *period, Faults *faults)
{
    const Period *parent = period->parent < 0 ? NULL : &study->periods[period->parent];
    period->start_year = parent ? parent->start_year + parent->years : 0;
    period->reach = period->probability * (parent ? parent->reach : 1);
    if (period->start_year + period->years > MOST_YEARS) {
        faults_add(faults, period->origin.file, period->origin.line,
                   "period '%s' ends beyond the limit of %d years", period->id, MOST_YEARS);
        period->years = 0;
    }
    for (int year = 1; year <= period->years; year++)
        period->discount += (double)powl(1 + study->discount_rate, -(period->start_year + year));
}

static Path path_to(const Study *study, int leaf)
{
    Path path = {.probability = study->periods[leaf].reach};
    for (int period = leaf; period >= 0; period = study->periods[period].parent)
        path.period_count++;
    path.periods = g_new(int, (guint)path.period_count);
    int step = path.period_count;
    for (int period = leaf; period >= 0; period = study->periods[period].parent)
        path.periods[--step] = period;
    return path;
}

void tree_derive(Study *study, Faults *faults)
{
    study->paths = g_new0(Path, (guint)study->period_count);
    check_children(study, -1, faults);
    const Period *first_leaf = NULL;
    for (int i = 0; i < study->period_count; i++) {
        Period *period = &study->periods[i];
        place(study, period, faults);
        if (check_children(study, i, faults))
            continue;
        study->paths[study->path_count++] = path_to(study, i);
        first_leaf = first_leaf ? first_leaf : period;
        int span = period->start_year + period->years;
        int first_span = first_leaf->start_year + first_leaf->years;
        if (span != first_span)
            faults_add(faults, period->origin.file, period->origin.line,
                       "every path must span the same years, but '%s' ends after %d and '%s' "
                       "after %d",
                       period->id, span, first_leaf->id, first_span);
    }
}
