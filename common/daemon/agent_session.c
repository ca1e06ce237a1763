#include "common/daemon/agent_session.h"

#include "common/daemon/admission.h"
#include "common/daemon/approval/approval.h"
#include "common/daemon/approval/standing_rules.h"
#include "common/daemon/connection.h"
#include "common/daemon/deal.h"
#include "common/daemon/signals.h"
#include "common/daemon/snapshot_file.h"
#include "common/version.h"
#include "common/wire/describe.h"
#include "common/wire/notes.h"

enum { POLL_MS = 100, FAREWELL_HEARTBEATS = 5 };

/* What an operator does with a run in which another release gave its answers, or which it cannot
 * retrace. */
typedef enum {
    OUTDATED_WAITING,   /* to hear whether the coordinator goes on with it */
    OUTDATED_RETRACING, /* as far as its answers come out the same */
    OUTDATED_LOST,      /* and has asked for a new run */
} Outdated;

typedef struct {
    Daemon *daemon;
    Solver *solver;
    Responder *responder;
    Connection *connection;
    Previous previous; /* the last recorded request */
    uint32_t next;     /* the request that the responder has, or gets next */
    uint32_t abandon;  /* the request that the coordinator wants given up, or 0 */
    bool plain;        /* its answer need not be synced, as the snapshot has it */
    GBytes *held;      /* its answer, while it waits for approval */
    Outdated outdated; /* while the daemon is */
    bool costs_again;  /* it has its plan for going alone from a snapshot */
    Status status;
    bool dismissed;  /* the coordinator has confirmed the last receipt */
    gint64 leave_at; /* once all is answered; else 0 */
} Session;

static uint32_t answered(const Session *session)
{
    return transcript_answers(session->daemon->transcript, session->daemon->role);
}

static uint32_t asked(const Session *session)
{
    return transcript_requests(session->daemon->transcript, session->daemon->role);
}

static const Record *recorded(const Session *session, RecordKind kind, uint32_t sequence)
{
    return transcript_find(session->daemon->transcript, kind, session->daemon->role, sequence);
}

static const char *remedy(const Session *session, Reason reason)
{
    if (reason != WIRE__REFUSAL__REASON__ADMM_ONLY)
        return reason == WIRE__REFUSAL__REASON__NO_CONSENT
                   ? "; 'disclosure: joint-cost' in its config would"
                   : "";
    int revision = connection_revision(session->connection);
    return revision > 0 && revision < ADMM_REVISION
               ? ", but the coordinator asks for more: its release is too old for that method"
               : ", but the run asks for more: the coordinator's config must say the same";
}

/* A refusal is no answer, so a restart with another config can still give one. Always false. */
static bool refuse(Session *session, Reason reason, uint32_t sequence, GError **error)
{
    Daemon *daemon = session->daemon;
    g_autoptr(GBytes) bytes =
        message_pack_refusal(daemon->study, daemon->role, sequence,
                             reason_for_revision(reason, connection_revision(session->connection)));
    if (!daemon_record(daemon, RECORD_SENT_ASIDE, daemon->role, bytes, false, error))
        return false;
    connection_send(session->connection, bytes);
    return failure_set(error, reason_is_bad_input(reason) ? EXIT_BAD_INPUT : EXIT_RUN_FAILED,
                       "%s %s%s", role_name(daemon->role), describe_reason(reason),
                       remedy(session, reason));
}

/* An answer in the opening commits an operator to nothing, so another release's need no replay. */
static bool is_passed_over(const Session *session, const Message *request)
{
    const Daemon *daemon = session->daemon;
    uint32_t inherited =
        daemon->outdated ? answered(session) : daemon->handover.inherited[daemon->role];
    return request->sequence <= inherited && request->note &&
           g_str_equal(request->note->step, step_name(STEP_OPEN));
}

static bool submit(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    g_autoptr(Message) request =
        daemon_recall(daemon, RECORD_REQUEST, daemon->role, session->next, error);
    if (!request)
        return false;
    if (is_passed_over(session, request)) {
        session->next++;
        signals_wake();
        return true;
    }
    Reason objection = admission_objection(daemon, request);
    if (objection && reason_is_bad_input(objection))
        return refuse(session, objection, session->next, error);
    const Record *record = recorded(session, RECORD_ANSWER, session->next);
    g_autoptr(GBytes) given = record ? transcript_payload(daemon->transcript, record, error) : NULL;
    if (record && !given)
        return false;
    if (request->note)
        daemon_set_progress(daemon, (int)request->round, request->note->progress);
    if (request->outcome) {
        daemon_set_progress(daemon, (int)request->round, request->outcome->progress);
        daemon->planless = request->outcome->n_quantity == 0;
        session->status = (Status)(request->outcome->status - 1);
    }
    responder_submit(session->responder, g_steal_pointer(&request), given);
    return true;
}

static bool release(Session *session, GBytes *answer, GError **error)
{
    Daemon *daemon = session->daemon;
    if (!daemon_record(daemon, RECORD_ANSWER, daemon->role, answer, !session->plain, error))
        return false;
    /* A config may have changed since the answer was held. */
    approval_withdraw(daemon->config->out);
    connection_send(session->connection, answer);
    session->next++;
    return true;
}

static bool hold(Session *session, GBytes *answer, const char *reason, GError **error)
{
    log_line(LEVEL_INFO, "answer %u waits for 'coplan approve'", session->next);
    session->held = g_bytes_ref(answer);
    return approval_ask(session->daemon, answer, reason, error);
}

static bool cannot_retrace(const Session *session, GError **error)
{
    return failure_set(
        error, EXIT_BAD_INPUT,
        "%s: answer %u now comes out differently. Restore " SNAPSHOT_FILE
        ", or carry on with release %s on the machine that began this run, or start a "
        "new study in another folder",
        transcript_file(session->daemon->transcript), session->next,
        daemon_release(session->daemon));
}

static bool lose_run(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    uint32_t outcome = daemon_outcome_sequence(daemon, daemon->role);
    if (outcome > 0 && outcome <= answered(session))
        return cannot_retrace(session, error);
    log_line(LEVEL_INFO, "this %s would not have given answer %u; asking for a new run",
             daemon->outdated ? "release" : "process", session->next);
    daemon->outdated = true;
    session->outdated = OUTDATED_LOST;
    connection_report_lost_run(session->connection);
    return true;
}

/* STEP_FINISH also for a message that is no note. */
static Step step_of(GBytes *answer)
{
    g_autoptr(Message) message = message_unpack(answer);
    return message->note ? notes_step(message->note) : STEP_FINISH;
}

static bool is_in_negotiation(Step step)
{
    return step != STEP_FINISH && !step_belongs_to_deal(step);
}

/* Before the answer is held or recorded, so that no restart has to search for it again. All later
 * answers follow from the two plans. */
static bool save_snapshot(Session *session, GBytes *answer, GError **error)
{
    Step step = step_of(answer);
    if (!is_in_negotiation(step) && step != STEP_PLAN_ALONE)
        return true;
    g_auto(SnapshotFile)
        snapshot = {session->next, g_bytes_ref(answer), solver_save(session->solver)};
    return snapshot_file_write(session->daemon, &snapshot, error);
}

static bool take_answer(Session *session, GBytes *answer, GError **error)
{
    Daemon *daemon = session->daemon;
    const Record *given = recorded(session, RECORD_ANSWER, session->next);
    /* The same plans may be costed with other last digits, and what was said stands. */
    if (given && session->costs_again && step_belongs_to_deal(step_of(answer)))
        return ++session->next;
    if (given && !record_holds(given, answer))
        return lose_run(session, error);
    if (given)
        return (session->next < answered(session) || save_snapshot(session, answer, error)) &&
               ++session->next;
    /* Nothing leaves the host but the vectors that the step allows. */
    g_autoptr(Message) message =
        message_read(answer, daemon->study, daemon->role, ROLE_COORDINATOR, error);
    if (!message) {
        g_prefix_error(error, "this agent's own answer %u cannot be sent: ", session->next);
        return false;
    }
    if (deal_declines(daemon->config, message))
        return refuse(session, WIRE__REFUSAL__REASON__DECLINED, session->next, error);
    if (!save_snapshot(session, answer, error))
        return false;
    /* Even after a power cut, a mask must never serve for a second value, nor consent change. */
    session->plain = is_in_negotiation(step_of(answer)) && message->note->masked.len == 0;
    if (deal_asks(daemon->config, message))
        return hold(session, answer, "The config says 'sign: ask'.", error);
    if (!daemon->config->approve || message->receipt || message->abandoned)
        return release(session, answer, error);
    g_autoptr(Message) request =
        daemon_recall(daemon, RECORD_REQUEST, daemon->role, session->next, error);
    if (!request)
        return false;
    g_autofree char *reason = standing_rules_objection(daemon, request, message);
    if (reason)
        return hold(session, answer, reason, error);
    log_line(LEVEL_INFO, "answer %u is within the standing rules", session->next);
    return release(session, answer, error);
}

/* Once the agent has started: takes the snapshot in place of the solves behind it, if it can. */
static bool resume(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    g_auto(SnapshotFile) snapshot = {0};
    g_autoptr(GError) problem = NULL;
    if (snapshot_file_read(daemon, &snapshot, &problem) &&
        !solver_load(session->solver, snapshot.state))
        failure_set(&problem, EXIT_BAD_INPUT, "this release cannot use the snapshot of release %s",
                    daemon_release(daemon));
    if (problem) {
        if (answered(session) >= session->next)
            log_line(LEVEL_WARNING, "%s; working through the transcript again", problem->message);
        return submit(session, error);
    }
    log_line(LEVEL_INFO, "going on from the snapshot at answer %u", snapshot.sequence);
    g_autoptr(Message) request =
        daemon_recall(daemon, RECORD_REQUEST, daemon->role, snapshot.sequence, error);
    if (!request)
        return false;
    daemon_set_progress(daemon, (int)request->round, request->note->progress);
    signals_wake();
    /* The deal is retraced from `finish`, which comes just before. */
    session->costs_again = step_of(snapshot.answer) == STEP_PLAN_ALONE;
    session->next = snapshot.sequence - session->costs_again;
    if (session->costs_again)
        return true;
    return session->next <= answered(session) ? ++session->next
                                              : take_answer(session, snapshot.answer, error);
}

static bool check_approval(Session *session, GError **error)
{
    const char *folder = session->daemon->config->out;
    Approval approval = approval_check(folder, session->held, error);
    if (approval == APPROVAL_PENDING || approval == APPROVAL_UNREADABLE)
        return approval == APPROVAL_PENDING;
    g_autoptr(GBytes) answer = g_steal_pointer(&session->held);
    approval_withdraw(folder);
    return approval == APPROVAL_GIVEN
               ? release(session, answer, error)
               : refuse(session, WIRE__REFUSAL__REASON__NOT_APPROVED, session->next, error);
}

static bool follow_upgrade(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    bool stuck = session->outdated == OUTDATED_LOST &&
                 connection_revision(session->connection) == FIRST_REVISION;
    if (stuck && daemon->handover.search == SEARCH_REVISION)
        return cannot_retrace(session, error);
    if (stuck)
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s holds a study that an earlier release began. This release cannot "
                           "retrace it, and the coordinator's cannot begin a new run. Nothing is "
                           "lost: start this daemon again once the coordinator is upgraded too, or "
                           "finish the study with the earlier release",
                           daemon->config->out);
    if (session->outdated != OUTDATED_RETRACING || session->next <= answered(session))
        return true;
    log_line(LEVEL_INFO, "this release carries on with the run that an earlier one began");
    return daemon_take_over(daemon, &daemon->handover, error);
}

/* Does all that needs no word from the coordinator. */
static bool advance(Session *session, GError **error)
{
    g_autoptr(GBytes) answer = responder_collect(session->responder, error);
    if (*error || (answer && !take_answer(session, answer, error)) ||
        (session->held && !check_approval(session, error)))
        return false;
    if (session->daemon->outdated && !follow_upgrade(session, error))
        return false;
    if (session->daemon->outdated && session->outdated != OUTDATED_RETRACING)
        return true;
    /* Never during a replay, whose answers must come out as they did. */
    if (session->abandon == session->next && session->next > answered(session))
        solver_interrupt(session->solver);
    if (session->held || responder_is_busy(session->responder))
        return true;
    if (session->next <= asked(session))
        return (session->next == START_SEQUENCE + 1 ? resume : submit)(session, error);
    if (!session->leave_at && g_strcmp0(session->previous.kind, "signatures") == 0)
        session->leave_at =
            g_get_monotonic_time() + FAREWELL_HEARTBEATS * daemon_heartbeat(session->daemon);
    return true;
}

static bool repeat_answer(Session *session, const Message *request, GBytes *bytes, GError **error)
{
    if (!record_holds(recorded(session, RECORD_REQUEST, request->sequence), bytes)) {
        log_complaint("refused a message from the coordinator: request %u is not what it was",
                      request->sequence);
        return true;
    }
    /* A folder's last request is read at every heartbeat. */
    if (!session->daemon->config->folder)
        log_complaint("refused a replayed request; it gets the answer that it got before");
    const Record *record = recorded(session, RECORD_ANSWER, request->sequence);
    g_autoptr(GBytes) answer =
        record ? transcript_payload(session->daemon->transcript, record, error) : NULL;
    if (answer)
        connection_send(session->connection, answer);
    return answer || !record;
}

/* The coordinator invites anew if its inputs were corrected before the study began, or after an
 * upgrade. */
static bool may_leave_run(const Session *session, const Wire__Invitation *invitation)
{
    const Daemon *daemon = session->daemon;
    return !daemon_has_begun(daemon) || daemon->outdated ||
           (message_names_run(invitation->replaces, daemon->run) && !session->abandon &&
            g_strcmp0(session->previous.kind, "signatures") != 0);
}

static bool leave_run(Session *session, GError **error)
{
    Daemon *daemon = session->daemon;
    Handover handover = {.requests = daemon->handover.requests};
    if (daemon_has_begun(daemon)) {
        log_line(LEVEL_INFO, "the study goes on in a new run");
        handover.requests += (int)asked(session) - START_SEQUENCE;
    }
    if (session->held)
        approval_withdraw(daemon->config->out);
    g_clear_pointer(&session->held, g_bytes_unref);
    session->previous = (Previous){0};
    session->next = 1;
    session->outdated = OUTDATED_WAITING;
    session->costs_again = false;
    return daemon_start_afresh(daemon, &handover, error);
}

static bool take_request(Session *session, const Message *request, GBytes *bytes, GError **error)
{
    Daemon *daemon = session->daemon;
    bool other_run = daemon->has_run && memcmp(request->run.data, daemon->run, RUN_BYTES) != 0;
    if (other_run && request->invitation && may_leave_run(session, request->invitation)) {
        /* The coordinator repeats a request that gets no answer. */
        if (responder_is_busy(session->responder))
            return true;
        if (!leave_run(session, error))
            return false;
        other_run = false;
    }
    if (other_run && request->invitation)
        return failure_set(error, EXIT_BAD_INPUT,
                           "%s holds another run than the coordinator's; each study needs its own "
                           "'out' folder",
                           daemon->config->out);
    if (!other_run && daemon->outdated) {
        session->outdated = MAX(session->outdated, OUTDATED_RETRACING);
        if (request->sequence > answered(session) && request->sequence <= asked(session))
            return true;
    }
    if (!other_run && request->sequence <= asked(session))
        return repeat_answer(session, request, bytes, error);
    g_autoptr(GError) problem = NULL;
    if (other_run)
        message_refuse(&problem, "it belongs to another run");
    else if (request->sequence != answered(session) + 1)
        message_refuse(&problem, "it is ahead of request %u", answered(session) + 1);
    if (problem || !admission_check(daemon, session->previous, request, &problem)) {
        log_complaint("refused a message from the coordinator: %s", problem->message);
        return true;
    }
    Reason objection = admission_objection(daemon, request);
    if (objection)
        return daemon_record(daemon, RECORD_RECEIVED_ASIDE, daemon->role, bytes, false, error) &&
               refuse(session, objection, request->sequence, error);
    memcpy(daemon->run, request->run.data, RUN_BYTES);
    daemon->has_run = true;
    session->previous = (Previous){message_kind(request), request->round};
    return daemon_record(daemon, RECORD_REQUEST, daemon->role, bytes, false, error);
}

/* It is repeated until the answer arrives, and may overtake its request. */
static bool take_abandon(Session *session, const Message *message, GBytes *bytes, GError **error)
{
    Daemon *daemon = session->daemon;
    if (message->sequence == session->abandon || message->sequence != answered(session) + 1)
        return true;
    if (memcmp(message->run.data, daemon->run, RUN_BYTES) != 0 ||
        daemon_revision(daemon) == FIRST_REVISION) {
        log_complaint("refused a message from the coordinator: this run has nothing to abandon");
        return true;
    }
    log_line(LEVEL_INFO, "the study is stopping: abandoning request %u", message->sequence);
    session->abandon = message->sequence;
    return daemon_record(daemon, RECORD_RECEIVED_ASIDE, daemon->role, bytes, false, error);
}

/* The coordinator's heartbeat says that it has the last receipt. */
static bool is_farewell(const Session *session, const Message *message)
{
    return message && message->heartbeat && message->sequence == asked(session) &&
           g_strcmp0(session->previous.kind, "signatures") == 0;
}

static bool had_farewell(const Session *session)
{
    const Transcript *transcript = session->daemon->transcript;
    const Record *record = transcript_last(transcript, RECORD_RECEIVED_ASIDE);
    g_autoptr(GBytes) bytes = record ? transcript_payload(transcript, record, NULL) : NULL;
    g_autoptr(Message) message = bytes ? message_unpack(bytes) : NULL;
    return is_farewell(session, message);
}

static bool take_message(Session *session, const Message *message, GBytes *bytes, GError **error)
{
    Daemon *daemon = session->daemon;
    if (message->hello || (message->heartbeat && !is_farewell(session, message)))
        return true;
    if (message->abandon)
        return take_abandon(session, message, bytes, error);
    if (!message->heartbeat && !message->refusal)
        return take_request(session, message, bytes, error);
    if (!daemon_record(daemon, RECORD_RECEIVED_ASIDE, daemon->role, bytes, false, error))
        return false;
    if (message->heartbeat) {
        session->dismissed = true;
        return true;
    }
    Reason reason = message->refusal->reason;
    return failure_set(error, reason_is_bad_input(reason) ? EXIT_BAD_INPUT : EXIT_RUN_FAILED,
                       "the coordinator cannot go on: %s %s",
                       reason == WIRE__REFUSAL__REASON__WRONG_ROLE ? "this operator"
                                                                   : "the other operator",
                       describe_reason(reason));
}

static void show_waiting(Session *session)
{
    Daemon *daemon = session->daemon;
    if (session->held)
        daemon_set_waiting(daemon, "approval of answer %u: run 'coplan approve'", session->next);
    else if (daemon->outdated && session->outdated != OUTDATED_RETRACING)
        daemon_set_waiting(daemon, "the coordinator, to say how the study goes on");
    else if (session->next <= answered(session))
        daemon_set_waiting(daemon, DAEMON_STATUS_SOLVING ": retracing answer %u of %u",
                           session->next, answered(session));
    else if (responder_is_busy(session->responder))
        daemon_set_waiting(daemon, DAEMON_STATUS_SOLVING ": %s",
                           solver_stage(session->solver).text);
    else
        daemon_set_waiting(daemon, "%sthe coordinator%s",
                           daemon->config->folder ? "a file from " : "",
                           connection_is_up(session->connection) ? "" : " (not connected)");
}

static bool has_work(const Session *session)
{
    return session->held || responder_is_busy(session->responder) ||
           (session->next <= asked(session) &&
            (!session->daemon->outdated || session->outdated == OUTDATED_RETRACING));
}

static bool serve(Session *session, GError **error)
{
    for (;;) {
        int timeout_ms = INT_MAX;
        if (!daemon_upkeep(session->daemon, &timeout_ms, error) || !advance(session, error))
            return false;
        if (session->leave_at && (session->dismissed || g_get_monotonic_time() > session->leave_at))
            return true;
        if (!has_work(session) && connection_is_drained(session->connection))
            return session->leave_at ||
                   failure_set(error, EXIT_DONE, DAEMON_WAITS_FOR_FILE, "the coordinator");
        show_waiting(session);
        if (session->held || session->daemon->status_changed ||
            responder_is_busy(session->responder))
            timeout_ms = MIN(timeout_ms, POLL_MS);
        g_autoptr(Message) message = NULL;
        g_autoptr(GBytes) bytes = NULL;
        if (!connection_wait(session->connection, timeout_ms, &message, &bytes, error) ||
            (message && !take_message(session, message, bytes, error)))
            return false;
    }
}

bool agent_session_run(Daemon *daemon, Solver *solver, Responder *responder, Status *status,
                       GError **error)
{
    Session session = {daemon, solver, responder, .next = 1};
    if (asked(&session) > 0) {
        g_autoptr(Message) last =
            daemon_recall(daemon, RECORD_REQUEST, daemon->role, asked(&session), error);
        if (!last)
            return false;
        session.previous = (Previous){message_kind(last), last->round};
    }
    /* A salvaging coordinator waits to hear from both operators. */
    session.dismissed = !daemon->salvage && had_farewell(&session);
    uint32_t outcome = daemon_outcome_sequence(daemon, daemon->role);
    if (daemon->has_results && outcome <= answered(&session))
        session.next = outcome;
    if (daemon->outdated)
        log_line(LEVEL_INFO,
                 "an earlier release began this study; the coordinator decides how it goes on");
    session.connection = connection_open(daemon, error);
    bool signed_off = session.connection && serve(&session, error);
    connection_close(session.connection);
    g_bytes_unref(session.held);
    *status = session.status;
    return signed_off;
}
