#include "coordinator/negotiation_state.h"

#include "common/study/residuals.h"

Note *negotiation_ask(Negotiation *negotiation, Role role, Step step, unsigned flags,
                      const Note *source, unsigned vectors)
{
    if (negotiation->failed || (negotiation->abandoned && step != STEP_DISCLOSE))
        return NULL;
    Note request = {.step = step, .flags = flags, .slot = -1};
    for (int vector = 0; source && vector < VECTOR_COUNT; vector++)
        request.vectors[vector] = vectors & 1U << vector ? source->vectors[vector] : NULL;
    Note *answer = negotiation->channel->ask(negotiation->channel->context, role, &request,
                                             negotiation->error);
    negotiation->failed = *negotiation->error != NULL;
    negotiation->abandoned |= !answer;
    negotiation->stopped |= negotiation->abandoned;
    negotiation->exhausted |= answer && (answer->flags & FLAG_LIMIT);
    return answer;
}

bool negotiation_accept(Negotiation *negotiation, const Note *answer, bool final)
{
    if (!answer || !(answer->flags & FLAG_INFEASIBLE))
        return answer != NULL;
    if (answer->slot >= 0)
        negotiation->agreement->summary.infeasible_slot = answer->slot;
    negotiation->infeasible |= final;
    return false;
}

void negotiation_ask_to_stop(Negotiation *negotiation)
{
    negotiation->stopped |= negotiation->channel->should_stop(negotiation->channel->context,
                                                              !negotiation->agreement->quantity);
}

void negotiation_end_round(Negotiation *negotiation, Phase phase, double primal_residual,
                           double dual_residual)
{
    Summary *summary = &negotiation->agreement->summary;
    const Channel *channel = negotiation->channel;
    Round round = {++summary->rounds, phase, primal_residual, dual_residual};
    g_array_append_val(negotiation->agreement->history, round);
    channel->report(channel->context, &round);
    negotiation_ask_to_stop(negotiation);
}

bool negotiation_go_on(const Negotiation *negotiation)
{
    return !negotiation->failed && !negotiation->stopped && !negotiation->infeasible;
}

double negotiation_quantity_residual(const Negotiation *negotiation, const double *asked,
                                     const double *offered)
{
    return residual_of_quantities(negotiation->study, asked, offered);
}

double negotiation_price_residual(const Negotiation *negotiation, const double *change)
{
    return residual_of_prices(negotiation->study, change, negotiation->price);
}
