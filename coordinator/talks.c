#include "coordinator/talks.h"

#include "common/study/numbers.h"

#include <math.h>

Note *talks_ask(Talks *talks, Role role, Step step, unsigned flags, const Note *source,
                unsigned vectors)
{
    if (talks->failed || (talks->abandoned && step != STEP_DISCLOSE))
        return NULL;
    Note request = {.step = step, .flags = flags, .slot = -1};
    for (int vector = 0; source && vector < VECTOR_COUNT; vector++)
        request.vectors[vector] = vectors & 1U << vector ? source->vectors[vector] : NULL;
    Note *answer = talks->channel->ask(talks->channel->context, role, &request, talks->error);
    talks->failed = *talks->error != NULL;
    talks->abandoned |= !answer;
    talks->stopped |= talks->abandoned;
    talks->weary |= answer && (answer->flags & FLAG_LIMIT);
    return answer;
}

bool talks_accept(Talks *talks, const Note *answer, bool final)
{
    if (!answer || !(answer->flags & FLAG_INFEASIBLE))
        return answer != NULL;
    if (answer->slot >= 0)
        talks->agreement->summary.infeasible_slot = answer->slot;
    talks->infeasible |= final;
    return false;
}

void talks_ask_to_stop(Talks *talks)
{
    talks->stopped |=
        talks->channel->should_stop(talks->channel->context, !talks->agreement->quantity);
}

void talks_end_round(Talks *talks, Phase phase, double primal_residual, double dual_residual)
{
    Summary *summary = &talks->agreement->summary;
    const Channel *channel = talks->channel;
    Round round = {++summary->rounds, phase, primal_residual, dual_residual};
    g_array_append_val(talks->agreement->history, round);
    channel->report(channel->context, &round);
    talks_ask_to_stop(talks);
}

bool talks_go_on(const Talks *talks)
{
    return !talks->failed && !talks->stopped && !talks->infeasible;
}

static double root_mean_square(const Study *study, const double *values)
{
    double sum = 0;
    double weight = 0;
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *row = ROW(values, slot, study->link_count);
        sum += study->slots[slot].weight * numbers_dot(row, row, study->link_count);
        weight += study->slots[slot].weight * study->link_count;
    }
    return weight > 0 ? sqrt(sum / weight) : 0;
}

double talks_quantity_residual(const Talks *talks, const double *asked, const double *offered)
{
    g_autofree double *difference = numbers_copy(asked, talks->entries);
    numbers_add(difference, -1, offered, talks->entries);
    double size =
        fmax(root_mean_square(talks->study, asked), root_mean_square(talks->study, offered));
    return root_mean_square(talks->study, difference) / fmax(size, 1e-3);
}

double talks_price_size(const Talks *talks)
{
    const Study *study = talks->study;
    g_autofree double *full = numbers_copy(talks->price, talks->entries);
    for (int entry = 0; entry < talks->entries; entry++)
        full[entry] += study->links[entry % study->link_count].tariff;
    double size = fmax(root_mean_square(study, full), root_mean_square(study, talks->price));
    return size > 0 ? size : 1;
}

double talks_price_residual(const Talks *talks, const double *change)
{
    return root_mean_square(talks->study, change) / talks_price_size(talks);
}
