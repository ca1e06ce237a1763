#include "coordinator/negotiation.h"

#include "common/study/masking.h"
#include "common/study/numbers.h"
#include "coordinator/admm_method.h"
#include "coordinator/search.h"
#include "coordinator/search_admm.h"

#include <math.h>

enum { CLOSING_ROUNDS = 500 };
/* Gas's first plan is held to the first quantities this much more firmly than ADMM would hold it.
 */
static const double FIRST_FIRMNESS = 30;

const NegotiationOptions negotiation_defaults = {
    .gap = 1e-4, .tolerance = 1e-4, .revision = PROTOCOL_REVISION};

/* What the study had reached before an upgrade. */
static void take_over(Negotiation *negotiation)
{
    const NegotiationOptions *options = negotiation->options;
    negotiation->agreement->summary.rounds = options->earlier_rounds;
    negotiation->divided = options->divided;
    if (!options->start_is_agreed)
        return;
    negotiation->agreement->quantity = numbers_copy(options->start_quantity, negotiation->entries);
    negotiation->agreement->price = numbers_copy(options->start_price, negotiation->entries);
}

static void open_warm(Negotiation *negotiation)
{
    numbers_replace(&negotiation->quantity, negotiation->options->start_quantity,
                    negotiation->entries);
    numbers_replace(&negotiation->price, negotiation->options->start_price, negotiation->entries);
    admm_reset_penalties(negotiation, FIRST_FIRMNESS);
}

static void search(Negotiation *negotiation)
{
    if (negotiation->infeasible)
        return;
    g_autoptr(Note) commitment =
        admm_ask(negotiation, ROLE_GAS, STEP_COMMIT, negotiation->quantity);
    if (!negotiation_accept(negotiation, commitment, true))
        return;
    admm_reset_penalties(negotiation, 1);
    if (negotiation_go_on(negotiation))
        search_run(negotiation);
    if (negotiation->stopped && !negotiation->infeasible && !negotiation->agreement->quantity)
        search_settle(negotiation);
}

/* With the builds fixed, ADMM converges to the prices that support the agreement. After local
 * quotes it would converge elsewhere, on the relaxation, in many rounds. Operators that have spent
 * their effort are spared those, if the last round of the search was within the tolerance. */
static bool close_negotiation(Negotiation *negotiation)
{
    const Summary *summary = &negotiation->agreement->summary;
    if (negotiation->exhausted && negotiation->local &&
        fmax(summary->primal_residual, summary->dual_residual) <= negotiation->options->tolerance)
        return true;
    numbers_replace(&negotiation->quantity, negotiation->agreement->quantity, negotiation->entries);
    numbers_replace(&negotiation->price, negotiation->agreement->price, negotiation->entries);
    admm_reset_penalties(negotiation, 1);
    return admm_close(negotiation, negotiation->options->tolerance, CLOSING_ROUNDS);
}

static void disclose(Negotiation *negotiation)
{
    Summary *summary = &negotiation->agreement->summary;
    g_autoptr(Note) electricity =
        negotiation_ask(negotiation, ROLE_ELECTRICITY, STEP_DISCLOSE, 0, NULL, 0);
    g_autoptr(Note) gas = negotiation_ask(negotiation, ROLE_GAS, STEP_DISCLOSE, 0, NULL, 0);
    if (!gas)
        return;
    Amounts joint = masking_sum(electricity, gas);
    summary->objective = joint.cost;
    if (summary_set_bound(summary, joint.bound, negotiation->options->gap, 0, true))
        summary->status = STATUS_OPTIMAL;
    summary->unfinished = summary->status != STATUS_OPTIMAL;
}

/* The default method. Returns whether its closing rounds converged. */
static bool search_and_close(Negotiation *negotiation)
{
    if (negotiation->options->start_quantity && negotiation->options->start_price)
        open_warm(negotiation);
    else
        admm_open(negotiation, FIRST_FIRMNESS);
    search(negotiation);
    negotiation->agreement->summary.unfinished = negotiation->stopped;
    return negotiation->agreement->quantity && negotiation_go_on(negotiation) &&
           close_negotiation(negotiation);
}

static void conclude(Negotiation *negotiation, bool converged)
{
    Summary *summary = &negotiation->agreement->summary;
    bool agreed = negotiation->agreement->quantity != NULL;
    summary->status = converged ? STATUS_CONVERGED : STATUS_LIMIT;
    summary->unfinished |= negotiation->exhausted || !converged;
    if (negotiation->infeasible && !agreed)
        summary->status = STATUS_INFEASIBLE;
    else
        summary->infeasible_slot = -1;
    summary->unfinished &= summary->status != STATUS_INFEASIBLE;
    if (agreed && negotiation->options->joint_cost)
        disclose(negotiation);
    static const unsigned flags[] = {[STATUS_OPTIMAL] = FLAG_OPTIMAL,
                                     [STATUS_CONVERGED] = 0,
                                     [STATUS_LIMIT] = FLAG_LIMIT,
                                     [STATUS_INFEASIBLE] = FLAG_INFEASIBLE};
    Note finish = {
        .step = STEP_FINISH, .flags = flags[summary->status], .slot = summary->infeasible_slot};
    for (int role = 0; role < OPERATOR_COUNT && !negotiation->failed; role++) {
        g_autoptr(Note) answer = negotiation->channel->ask(negotiation->channel->context,
                                                           (Role)role, &finish, negotiation->error);
        negotiation->failed = !answer;
    }
}

bool negotiate(const Study *study, const NegotiationOptions *options, const Channel *channel,
               Agreement *agreement, GError **error)
{
    *agreement = (Agreement){.summary = {.objective = NAN, .bound = NAN, .infeasible_slot = -1},
                             .history = g_array_new(FALSE, FALSE, sizeof(Round))};
    int entries = study_entry_count(study);
    Negotiation negotiation = {study,
                               options,
                               channel,
                               agreement,
                               error,
                               entries,
                               numbers_new(entries),
                               numbers_new(entries),
                               .penalty = numbers_new(entries)};
    take_over(&negotiation);
    negotiation_ask_to_stop(&negotiation);
    conclude(&negotiation, (options->admm ? admm_method_run : search_and_close)(&negotiation));
    g_free(negotiation.quantity);
    g_free(negotiation.price);
    g_free(negotiation.penalty);
    return !negotiation.failed;
}

void agreement_clear(Agreement *agreement)
{
    g_clear_pointer(&agreement->history, g_array_unref);
    g_clear_pointer(&agreement->quantity, g_free);
    g_clear_pointer(&agreement->price, g_free);
}
