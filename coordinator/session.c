#include "coordinator/session.h"

#include "common/daemon/deal.h"
#include "common/daemon/inputs.h"
#include "common/report/coordinator_results.h"
#include "common/wire/notes.h"
#include "coordinator/bargaining.h"
#include "coordinator/handshake.h"
#include "coordinator/negotiation.h"
#include "coordinator/signing.h"
#include "coordinator/stopping.h"
#include "coordinator/upgrade.h"

#include <math.h>

typedef struct {
    Daemon *daemon;
    Hub *hub;
    NegotiationOptions options;
    Round last;
    Stopping stopping;
    bool abandoned;
    Note *offers[OPERATOR_COUNT]; /* the answers to `finish` */
    DealTerms terms;
    GError *error; /* from should_stop, for the next request to report */
} Session;

static Wire__Progress last_progress(const Session *session)
{
    return progress_pack(phase_name(session->last.phase), session->last.primal_residual,
                         session->last.dual_residual);
}

static Note *ask(void *context, Role role, const Note *request, GError **error)
{
    Session *session = context;
    const Study *study = session->daemon->study;
    if (session->error) {
        g_propagate_error(error, g_steal_pointer(&session->error));
        return NULL;
    }
    Wire__Progress progress = last_progress(session);
    GBytes *bytes =
        notes_pack(hub_header(session->hub, role, session->last.round), request, study,
                   session->last.round > session->options.earlier_rounds ? &progress : NULL);
    if (!hub_post(session->hub, role, bytes, error))
        return NULL;
    g_autoptr(Message) answer = !step_may_be_abandoned(request->step)
                                    ? hub_await(session->hub, role, G_MAXINT64, error)
                                    : stopping_await(&session->stopping, session->hub, role, error);
    if (answer && answer->abandoned)
        log_line(LEVEL_INFO, "the settle time is over, and %s has abandoned its '%s'",
                 role_name(role), step_name(request->step));
    session->abandoned |= answer && answer->abandoned;
    if (answer && request->step == STEP_FINISH)
        session->offers[role] = notes_unpack(answer->note, study);
    return answer && answer->note ? notes_unpack(answer->note, study) : NULL;
}

static void report(void *context, const Round *round)
{
    Session *session = context;
    session->last = *round;
    stopping_end_round(&session->stopping, round->round);
    Wire__Progress progress = last_progress(session);
    daemon_set_progress(session->daemon, round->round, &progress);
    if (session->daemon->progress) {
        printf("round %d %s %g %g\n", round->round, progress.phase, round->primal_residual,
               round->dual_residual);
        (void)fflush(stdout);
    }
}

static bool should_stop(void *context, int settling_rounds)
{
    Session *session = context;
    return session->error ||
           stopping_check(&session->stopping, session->hub, settling_rounds, &session->error);
}

/* A replayed transcript also holds the signing, which does not count. */
static int64_t bytes_sent(const Session *session)
{
    const Transcript *transcript = session->daemon->transcript;
    int64_t total = 0;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        for (uint32_t sequence = 1; sequence <= hub_posted(session->hub, role); sequence++)
            total += (int64_t)transcript_find(transcript, RECORD_REQUEST, role, sequence)->size +
                     transcript_find(transcript, RECORD_ANSWER, role, sequence)->size;
    return total;
}

/* Whoever has stopped the run does not wait for more solves. A replay does as was done. */
static bool is_in_a_hurry(const Session *session)
{
    const Daemon *daemon = session->daemon;
    uint32_t next = hub_posted(session->hub, ROLE_ELECTRICITY) + 1;
    if (next > transcript_requests(daemon->transcript, ROLE_ELECTRICITY))
        return session->abandoned || session->stopping.urged;
    return next == daemon_outcome_sequence(daemon, ROLE_ELECTRICITY);
}

static bool bargain(Session *session, const Channel *channel, const Agreement *agreement,
                    GError **error)
{
    if (!session->daemon->config->compare || session->options.revision == FIRST_REVISION)
        return true;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        if (!(session->offers[role]->flags & FLAG_COMPARE))
            log_line(LEVEL_WARNING, "%s's config does not say 'compare: yes'", role_name(role));
    if (!bargaining_is_offered(session->offers, FLAG_COMPARE))
        return true;
    if (agreement->quantity && !is_in_a_hurry(session))
        return bargaining_run(channel, session->offers, &session->terms, error);
    session->terms.comparison =
        agreement->summary.status == STATUS_INFEASIBLE ? COMPARISON_INFEASIBLE : COMPARISON_STOPPED;
    return true;
}

static bool conclude(Session *session, Agreement *agreement, GError **error)
{
    Daemon *daemon = session->daemon;
    Summary *summary = &agreement->summary;
    summary->exchanges = SIGNING_EXCHANGES + (int)MAX(hub_posted(session->hub, ROLE_ELECTRICITY),
                                                      hub_posted(session->hub, ROLE_GAS));
    const DealTerms *terms = &session->terms;
    g_autoptr(json_t) deal =
        deal_members(daemon->config, session->options.revision, terms, agreement->quantity != NULL);
    if (!coordinator_results_write(daemon->study, summary, agreement->history, agreement->quantity,
                                   agreement->price, bytes_sent(session), deal, daemon->config->out,
                                   error))
        return false;
    Wire__Progress progress = progress_pack(phase_name(session->last.phase),
                                            summary->primal_residual, summary->dual_residual);
    Wire__Outcome outcome = WIRE__OUTCOME__INIT;
    outcome.status = (Wire__Outcome__Status)(summary->status + 1);
    outcome.slot = (uint32_t)(summary->infeasible_slot + 1);
    outcome.progress = &progress;
    outcome.quantity = agreement->quantity;
    outcome.price = agreement->price;
    outcome.n_quantity = outcome.n_price =
        agreement->quantity ? (size_t)study_entry_count(daemon->study) : 0;
    if (session->options.revision > FIRST_REVISION) {
        outcome.unfinished = summary->unfinished;
        outcome.exchanges = (uint32_t)summary->exchanges;
    }
    Wire__SidePayment payment = WIRE__SIDE_PAYMENT__INIT;
    payment.exists = terms->finding == PAYMENT_FOUND;
    payment.amount = terms->payment;
    Wire__Comparison comparison = WIRE__COMPARISON__INIT;
    comparison.ending = (Wire__Comparison__Ending)terms->comparison;
    comparison.side_payment = terms->finding == PAYMENT_UNASKED ? NULL : &payment;
    outcome.comparison = terms->comparison == COMPARISON_UNASKED ? NULL : &comparison;
    Message message = {.round = (uint32_t)summary->rounds, .outcome = &outcome};
    if (summary->infeasible_slot >= 0) {
        g_autofree char *slot = study_slot_name(daemon->study, summary->infeasible_slot);
        log_line(LEVEL_WARNING, "no plan can serve the demand and keep every other rule in %s",
                 slot);
    }
    return signing_run(daemon, session->hub, &message, error);
}

/* If both operators can leave an outdated run, a new one lets all three speak the latest revision.
 */
static bool leave_outdated_run(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    bool leave =
        daemon->reopened || (hub_revision(session->hub, ROLE_ELECTRICITY, error) > FIRST_REVISION &&
                             hub_revision(session->hub, ROLE_GAS, error) > FIRST_REVISION);
    return leave ? upgrade_to_new_run(daemon, session->hub, UPGRADE_CAUSE, error) : !*error;
}

static void start_at_handover(Session *session)
{
    const Handover *handover = &session->daemon->handover;
    NegotiationOptions *options = &session->options;
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        hub_skip(session->hub, role, MAX(handover->inherited[role], START_SEQUENCE));
    options->earlier_rounds = session->last.round = session->stopping.rounds = handover->rounds;
    options->start_is_agreed = handover->agreed;
    options->divided = handover->divided;
    if (handover->quantity && handover->price) {
        options->start_quantity = handover->quantity;
        options->start_price = handover->price;
    }
}

static bool negotiate_all(Session *session, Status *status, GError **error)
{
    Daemon *daemon = session->daemon;
    RunTerms terms = {0};
    if ((daemon->outdated && !leave_outdated_run(session, error)) ||
        !handshake_run(daemon, session->hub, &terms, error) ||
        (daemon->outdated && !upgrade_within_run(daemon, session->hub, error)) ||
        !stopping_recall(&session->stopping, error))
        return false;
    start_at_handover(session);
    deal_warn_of_revision(daemon->config, terms.revision);
    session->options.revision = session->stopping.revision = terms.revision;
    session->stopping.max_rounds = terms.max_rounds;
    Channel channel = {
        .ask = ask, .report = report, .should_stop = should_stop, .context = session};
    Agreement agreement = {0};
    bool concluded =
        negotiate(session->daemon->study, &session->options, &channel, &agreement, error) &&
        bargain(session, &channel, &agreement, error) && conclude(session, &agreement, error);
    *status = agreement.summary.status;
    agreement_clear(&agreement);
    return concluded;
}

/* The results are written before the outcome is recorded, so only the signing is left. */
static bool finish_sealing(Session *session, Status *status, GError **error)
{
    Daemon *daemon = session->daemon;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        uint32_t sequence = daemon_outcome_sequence(daemon, role);
        hub_skip(session->hub, role,
                 sequence > 0 ? sequence - 1 : transcript_requests(daemon->transcript, role));
    }
    g_autoptr(Message) outcome =
        daemon_recall(daemon, RECORD_REQUEST, ROLE_ELECTRICITY,
                      hub_posted(session->hub, ROLE_ELECTRICITY) + 1, error);
    if (!outcome)
        return false;
    *status = (Status)(outcome->outcome->status - 1);
    daemon_set_progress(daemon, (int)outcome->round, outcome->outcome->progress);
    return signing_run(daemon, session->hub, outcome, error);
}

static int earlier_rounds(const Daemon *daemon)
{
    g_autofree char *file = certificate_path(daemon->config->out);
    g_autoptr(Certificate) earlier = daemon->reopen ? certificate_read(file, NULL) : NULL;
    return earlier ? earlier->rounds : 0;
}

static bool set_options(Session *session, double *warm, GError **error)
{
    Daemon *daemon = session->daemon;
    const Config *config = daemon->config;
    session->options = negotiation_defaults;
    session->options.joint_cost = config->disclosure == DISCLOSURE_JOINT_COST;
    session->options.gap = config->gap;
    inputs_add(daemon->inputs, "gap", &config->gap, sizeof config->gap);
    inputs_add(daemon->inputs, "disclosure", &session->options.joint_cost, sizeof(bool));
    session->options.admm = config->method == NEGOTIATION_ADMM;
    /* Checkpoints of the default method have no such input. */
    if (session->options.admm)
        inputs_add(daemon->inputs, "method", &session->options.admm, sizeof(bool));
    if (config->compare)
        inputs_add(daemon->inputs, "compare", &config->compare, sizeof(bool));
    if (!config->warm_start)
        return true;
    size_t count = (size_t)study_entry_count(daemon->study);
    if (!certificate_transfer(config->warm_start, daemon->study, warm, warm + count, error))
        return false;
    session->options.start_quantity = warm;
    session->options.start_price = warm + count;
    inputs_add(daemon->inputs, INPUT_WARM_START, warm, 2 * count * sizeof *warm);
    return true;
}

/* Takes a copy of the session, so that a new run can start from the same one. */
static bool see_run_through(Session session, Status *status, GError **error)
{
    bool sealed = session.daemon->has_results ? finish_sealing(&session, status, error)
                                              : negotiate_all(&session, status, error);
    g_clear_error(&session.error);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        note_destroy(session.offers[role]);
    return sealed;
}

bool session_run(Daemon *daemon, Status *status, GError **error)
{
    Session session = {daemon, .last = {.primal_residual = NAN, .dual_residual = NAN},
                       .stopping = stopping_new(daemon)};
    session.stopping.retraced_rounds = earlier_rounds(daemon);
    g_autofree double *warm = g_new(double, 2 * (gsize)study_entry_count(daemon->study));
    if (!set_options(&session, warm, error) || !daemon_open(daemon, error))
        return false;
    g_autoptr(Hub) hub = session.hub = hub_open(daemon, error);
    if (!hub)
        return false;
    if (!daemon->has_run)
        hub_begin_run(hub);
    if (daemon->progress) {
        printf("listening %s\n", hub_address(hub));
        (void)fflush(stdout);
    }
    while (!see_run_through(session, status, error)) {
        if (!hub_run_is_lost(hub))
            return false;
        g_autoptr(GError) cause = g_steal_pointer(error);
        if (!upgrade_to_new_run(daemon, hub, cause->message, error))
            return false;
    }
    return true;
}
