#include "coordinator/negotiation.h"

#include "common/study/masking.h"
#include "common/study/numbers.h"
#include "coordinator/admm.h"
#include "coordinator/search.h"

#include <math.h>

enum { CLOSING_ROUNDS = 500 };
/* Gas's first plan is held to the first quantities this much more firmly than ADMM would hold it.
 */
static const double FIRST_FIRMNESS = 30;

const NegotiationOptions negotiation_defaults = {
    .gap = 1e-4, .tolerance = 1e-4, .revision = PROTOCOL_REVISION};

/* What the study had reached before an upgrade. */
static void take_over(Talks *talks)
{
    const NegotiationOptions *options = talks->options;
    talks->agreement->summary.rounds = options->earlier_rounds;
    talks->divided = options->divided;
    if (!options->start_is_agreed)
        return;
    talks->agreement->quantity = numbers_copy(options->start_quantity, talks->entries);
    talks->agreement->price = numbers_copy(options->start_price, talks->entries);
}

static void open_warm(Talks *talks)
{
    numbers_replace(&talks->quantity, talks->options->start_quantity, talks->entries);
    numbers_replace(&talks->price, talks->options->start_price, talks->entries);
    admm_reset_penalties(talks, FIRST_FIRMNESS);
}

static void search(Talks *talks)
{
    if (talks->infeasible)
        return;
    g_autoptr(Note) commitment = admm_ask(talks, ROLE_GAS, STEP_COMMIT, talks->quantity);
    if (!talks_accept(talks, commitment, true))
        return;
    admm_reset_penalties(talks, 1);
    if (talks_go_on(talks))
        search_run(talks);
    if (talks->stopped && !talks->infeasible && !talks->agreement->quantity)
        search_settle(talks);
}

/* With the builds fixed, ADMM converges to the prices that support the agreement. */
static bool close_talks(Talks *talks)
{
    numbers_replace(&talks->quantity, talks->agreement->quantity, talks->entries);
    numbers_replace(&talks->price, talks->agreement->price, talks->entries);
    admm_reset_penalties(talks, 1);
    return admm_close(talks, talks->options->tolerance, CLOSING_ROUNDS);
}

static void disclose(Talks *talks)
{
    Summary *summary = &talks->agreement->summary;
    g_autoptr(Note) electricity = talks_ask(talks, ROLE_ELECTRICITY, STEP_DISCLOSE, 0, NULL, 0);
    g_autoptr(Note) gas = talks_ask(talks, ROLE_GAS, STEP_DISCLOSE, 0, NULL, 0);
    if (!gas)
        return;
    Amounts joint = masking_sum(electricity, gas);
    summary->objective = joint.cost;
    summary->bound = isfinite(joint.bound) ? fmin(joint.bound, joint.cost) : NAN;
    if (summary->objective - summary->bound <= talks->options->gap * fabs(summary->objective))
        summary->status = STATUS_OPTIMAL;
    summary->unfinished = summary->status != STATUS_OPTIMAL;
}

static void conclude(Talks *talks)
{
    Summary *summary = &talks->agreement->summary;
    bool agreed = talks->agreement->quantity != NULL;
    bool converged = agreed && talks_go_on(talks) && close_talks(talks);
    summary->status = converged ? STATUS_CONVERGED : STATUS_LIMIT;
    summary->unfinished |= talks->weary || !converged;
    if (talks->infeasible && !agreed)
        summary->status = STATUS_INFEASIBLE;
    else
        summary->infeasible_slot = -1;
    summary->unfinished &= summary->status != STATUS_INFEASIBLE;
    if (agreed && talks->options->joint_cost)
        disclose(talks);
    static const unsigned flags[] = {[STATUS_OPTIMAL] = FLAG_OPTIMAL,
                                     [STATUS_CONVERGED] = 0,
                                     [STATUS_LIMIT] = FLAG_LIMIT,
                                     [STATUS_INFEASIBLE] = FLAG_INFEASIBLE};
    Note finish = {
        .step = STEP_FINISH, .flags = flags[summary->status], .slot = summary->infeasible_slot};
    for (int role = 0; role < OPERATOR_COUNT && !talks->failed; role++) {
        g_autoptr(Note) answer =
            talks->channel->ask(talks->channel->context, (Role)role, &finish, talks->error);
        talks->failed = !answer;
    }
}

bool negotiate(const Study *study, const NegotiationOptions *options, const Channel *channel,
               Agreement *agreement, GError **error)
{
    *agreement = (Agreement){.summary = {.objective = NAN, .bound = NAN, .infeasible_slot = -1},
                             .history = g_array_new(FALSE, FALSE, sizeof(Round))};
    int entries = study_entry_count(study);
    Talks talks = {study,
                   options,
                   channel,
                   agreement,
                   error,
                   entries,
                   numbers_new(entries),
                   numbers_new(entries),
                   .penalty = numbers_new(entries)};
    take_over(&talks);
    talks_ask_to_stop(&talks);
    if (options->start_quantity && options->start_price)
        open_warm(&talks);
    else
        admm_open(&talks, FIRST_FIRMNESS);
    search(&talks);
    agreement->summary.unfinished = talks.stopped || talks.weary;
    conclude(&talks);
    g_free(talks.quantity);
    g_free(talks.price);
    g_free(talks.penalty);
    return !talks.failed;
}

void agreement_clear(Agreement *agreement)
{
    g_clear_pointer(&agreement->history, g_array_unref);
    g_clear_pointer(&agreement->quantity, g_free);
    g_clear_pointer(&agreement->price, g_free);
}
