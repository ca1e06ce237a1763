#include "coordinator/chair.h"

#include "common/daemon/inputs.h"
#include "common/report/coordinator_results.h"
#include "common/wire/notes.h"
#include "coordinator/joining.h"
#include "coordinator/negotiation.h"
#include "coordinator/sealing.h"
#include "coordinator/stopping.h"
#include "coordinator/upgrade.h"

#include <math.h>

typedef struct {
    Daemon *daemon;
    Hub *hub;
    NegotiationOptions options;
    Round last;
    Stopping stopping;
    GError *error; /* from should_stop, for the next request to report */
} Chair;

static Wire__Progress last_progress(const Chair *chair)
{
    return progress_pack(phase_name(chair->last.phase), chair->last.primal_residual,
                         chair->last.dual_residual);
}

static Note *ask(void *context, Role role, const Note *request, GError **error)
{
    Chair *chair = context;
    const Study *study = chair->daemon->study;
    if (chair->error) {
        g_propagate_error(error, g_steal_pointer(&chair->error));
        return NULL;
    }
    Wire__Progress progress = last_progress(chair);
    GBytes *bytes =
        notes_pack(hub_header(chair->hub, role, chair->last.round), request, study,
                   chair->last.round > chair->options.earlier_rounds ? &progress : NULL);
    if (!hub_post(chair->hub, role, bytes, error))
        return NULL;
    g_autoptr(Message) answer = request->step == STEP_DISCLOSE || request->step == STEP_FINISH
                                    ? hub_await(chair->hub, role, G_MAXINT64, error)
                                    : stopping_await(&chair->stopping, chair->hub, role, error);
    if (answer && answer->abandoned)
        log_line(LEVEL_INFO, "the settle time is over, and %s has abandoned its '%s'",
                 role_name(role), step_name(request->step));
    return answer && answer->note ? notes_unpack(answer->note, study) : NULL;
}

static void report(void *context, const Round *round)
{
    Chair *chair = context;
    chair->last = *round;
    stopping_end_round(&chair->stopping, round->round);
    Wire__Progress progress = last_progress(chair);
    daemon_set_progress(chair->daemon, round->round, &progress);
    if (chair->daemon->progress) {
        printf("round %d %s %g %g\n", round->round, progress.phase, round->primal_residual,
               round->dual_residual);
        (void)fflush(stdout);
    }
}

static bool should_stop(void *context, int settling_rounds)
{
    Chair *chair = context;
    return chair->error ||
           stopping_check(&chair->stopping, chair->hub, settling_rounds, &chair->error);
}

/* A replayed transcript also holds the signing, which does not count. */
static int64_t bytes_sent(const Chair *chair)
{
    const Transcript *transcript = chair->daemon->transcript;
    int64_t total = 0;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        for (uint32_t sequence = 1; sequence <= hub_posted(chair->hub, role); sequence++)
            total += (int64_t)transcript_find(transcript, RECORD_REQUEST, role, sequence)->size +
                     transcript_find(transcript, RECORD_ANSWER, role, sequence)->size;
    return total;
}

static bool conclude(Chair *chair, Agreement *agreement, GError **error)
{
    Daemon *daemon = chair->daemon;
    Summary *summary = &agreement->summary;
    summary->exchanges = SIGNING_EXCHANGES + (int)MAX(hub_posted(chair->hub, ROLE_ELECTRICITY),
                                                      hub_posted(chair->hub, ROLE_GAS));
    if (!coordinator_results_write(daemon->study, summary, agreement->history, agreement->quantity,
                                   agreement->price, bytes_sent(chair), daemon->config->out, error))
        return false;
    Wire__Progress progress = progress_pack(phase_name(chair->last.phase), summary->primal_residual,
                                            summary->dual_residual);
    Wire__Outcome outcome = WIRE__OUTCOME__INIT;
    outcome.status = (Wire__Outcome__Status)(summary->status + 1);
    outcome.slot = (uint32_t)(summary->infeasible_slot + 1);
    outcome.progress = &progress;
    outcome.quantity = agreement->quantity;
    outcome.price = agreement->price;
    outcome.n_quantity = outcome.n_price =
        agreement->quantity ? (size_t)study_entry_count(daemon->study) : 0;
    if (chair->options.revision > FIRST_REVISION) {
        outcome.unfinished = summary->unfinished;
        outcome.exchanges = (uint32_t)summary->exchanges;
    }
    Message message = {.round = (uint32_t)summary->rounds, .outcome = &outcome};
    if (summary->infeasible_slot >= 0) {
        g_autofree char *slot = study_slot_name(daemon->study, summary->infeasible_slot);
        log_line(LEVEL_WARNING, "no plan can serve the demand and keep every other rule in %s",
                 slot);
    }
    return sealing_run(daemon, chair->hub, &message, error);
}

/* If both operators can leave an outdated run, a new one lets all three speak the latest revision.
 */
static bool leave_outdated_run(Chair *chair, GError **error)
{
    Daemon *daemon = chair->daemon;
    bool leave =
        daemon->reopened || (hub_revision(chair->hub, ROLE_ELECTRICITY, error) > FIRST_REVISION &&
                             hub_revision(chair->hub, ROLE_GAS, error) > FIRST_REVISION);
    return leave ? upgrade_to_new_run(daemon, chair->hub, UPGRADE_CAUSE, error) : !*error;
}

static void start_at_handover(Chair *chair)
{
    const Handover *handover = &chair->daemon->handover;
    NegotiationOptions *options = &chair->options;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        hub_skip(chair->hub, role, MAX(handover->inherited[role], START_SEQUENCE));
    options->earlier_rounds = chair->last.round = chair->stopping.rounds = handover->rounds;
    options->start_is_agreed = handover->agreed;
    options->divided = handover->divided;
    if (handover->quantity && handover->price) {
        options->start_quantity = handover->quantity;
        options->start_price = handover->price;
    }
}

static bool negotiate_all(Chair *chair, Status *status, GError **error)
{
    Daemon *daemon = chair->daemon;
    RunTerms terms = {0};
    if ((daemon->outdated && !leave_outdated_run(chair, error)) ||
        !joining_run(daemon, chair->hub, &terms, error) ||
        (daemon->outdated && !upgrade_within_run(daemon, chair->hub, error)) ||
        !stopping_recall(&chair->stopping, error))
        return false;
    start_at_handover(chair);
    chair->options.revision = chair->stopping.revision = terms.revision;
    chair->stopping.max_rounds = terms.max_rounds;
    Channel channel = {.ask = ask, .report = report, .should_stop = should_stop, .context = chair};
    Agreement agreement = {0};
    bool concluded =
        negotiate(chair->daemon->study, &chair->options, &channel, &agreement, error) &&
        conclude(chair, &agreement, error);
    *status = agreement.summary.status;
    agreement_clear(&agreement);
    return concluded;
}

/* The results are written before the outcome is recorded, so only the signing is left. */
static bool finish_sealing(Chair *chair, Status *status, GError **error)
{
    Daemon *daemon = chair->daemon;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        uint32_t sequence = daemon_outcome_sequence(daemon, role);
        hub_skip(chair->hub, role,
                 sequence > 0 ? sequence - 1 : transcript_requests(daemon->transcript, role));
    }
    g_autoptr(Message) outcome = daemon_recall(daemon, RECORD_REQUEST, ROLE_ELECTRICITY,
                                               hub_posted(chair->hub, ROLE_ELECTRICITY) + 1, error);
    if (!outcome)
        return false;
    *status = (Status)(outcome->outcome->status - 1);
    daemon_set_progress(daemon, (int)outcome->round, outcome->outcome->progress);
    return sealing_run(daemon, chair->hub, outcome, error);
}

static int earlier_rounds(const Daemon *daemon)
{
    g_autofree char *file = certificate_path(daemon->config->out);
    g_autoptr(Certificate) earlier = daemon->reopen ? certificate_read(file, NULL) : NULL;
    return earlier ? earlier->rounds : 0;
}

static bool set_options(Chair *chair, double *warm, GError **error)
{
    Daemon *daemon = chair->daemon;
    const Config *config = daemon->config;
    chair->options = negotiation_defaults;
    chair->options.joint_cost = config->disclosure == DISCLOSURE_JOINT_COST;
    chair->options.gap = config->gap;
    inputs_add(daemon->inputs, "gap", &config->gap, sizeof config->gap);
    inputs_add(daemon->inputs, "disclosure", &chair->options.joint_cost, sizeof(bool));
    if (!config->warm_start)
        return true;
    size_t count = (size_t)study_entry_count(daemon->study);
    if (!certificate_transfer(config->warm_start, daemon->study, warm, warm + count, error))
        return false;
    chair->options.start_quantity = warm;
    chair->options.start_price = warm + count;
    inputs_add(daemon->inputs, INPUT_WARM_START, warm, 2 * count * sizeof *warm);
    return true;
}

/* Takes a copy of the chair, so that a new run can start from the same one. */
static bool see_run_through(Chair chair, Status *status, GError **error)
{
    bool sealed = chair.daemon->has_results ? finish_sealing(&chair, status, error)
                                            : negotiate_all(&chair, status, error);
    g_clear_error(&chair.error);
    return sealed;
}

bool chair_run(Daemon *daemon, Status *status, GError **error)
{
    Chair chair = {daemon, .last = {.primal_residual = NAN, .dual_residual = NAN},
                   .stopping = stopping_new(daemon)};
    chair.stopping.retraced_rounds = earlier_rounds(daemon);
    g_autofree double *warm = g_new(double, 2 * (gsize)study_entry_count(daemon->study));
    if (!set_options(&chair, warm, error) || !daemon_open(daemon, error))
        return false;
    g_autoptr(Hub) hub = chair.hub = hub_open(daemon, error);
    if (!hub)
        return false;
    if (!daemon->has_run)
        hub_begin_run(hub);
    if (daemon->progress) {
        printf("listening %s\n", hub_address(hub));
        (void)fflush(stdout);
    }
    while (!see_run_through(chair, status, error)) {
        if (!hub_run_is_lost(hub))
            return false;
        g_autoptr(GError) cause = g_steal_pointer(error);
        if (!upgrade_to_new_run(daemon, hub, cause->message, error))
            return false;
    }
    return true;
}
