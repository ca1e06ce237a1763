/* A running party's transcript, checkpoint and status. */
#include "common/daemon/daemon.h"

#include "common/daemon/checkpoint.h"
#include "common/daemon/signals.h"
#include "common/version.h"
#include "common/wire/notes.h"

#include <sodium.h>
#include <unistd.h>

/* A power cut may lose the records since the last checkpoint, but not the work: the other end of
 * each exchange has them too, and both ends are deterministic. */
enum { CHECKPOINT_EVERY_US = 5000000, STATUS_EVERY_US = 250000, US_PER_MS = 1000 };
/* 256 kbit/s. */
enum { SLOW_BYTES_A_SECOND = 32000 };

static bool checkpoint(Daemon *daemon, GError **error)
{
    daemon->checkpoint_due = g_get_monotonic_time() + CHECKPOINT_EVERY_US;
    daemon->checkpointed = transcript_count(daemon->transcript);
    return checkpoint_write(daemon->config->out, daemon->inputs, daemon_release(daemon),
                            daemon->transcript, error);
}

/* Whether the transcript has the outcome, and not the signatures. */
static bool awaits_signatures(const Daemon *daemon)
{
    Role role = daemon->role == ROLE_COORDINATOR ? ROLE_ELECTRICITY : daemon->role;
    uint32_t outcome = daemon->transcript ? daemon_outcome_sequence(daemon, role) : 0;
    return outcome > 0 && outcome == transcript_requests(daemon->transcript, role);
}

ExitStatus daemon_close(Daemon *daemon, ExitStatus status, const GError *error)
{
    static const char *const endings[] = {[EXIT_DONE] = "agreed and signed",
                                          [EXIT_INFEASIBLE] = "the study is infeasible",
                                          [EXIT_LIMIT] = "stopped at a limit with the best plan"};
    status = error ? failure_status(error) : status;
    const char *ending = error ? error->message : endings[status];
    if (!error && status == EXIT_LIMIT && daemon->planless)
        ending = "stopped at a limit before there was a plan";
    bool failed = error && status != EXIT_DONE;
    g_autofree char *unsigned_ending =
        failed && awaits_signatures(daemon) ? g_strconcat("not agreed: ", ending, NULL) : NULL;
    ending = unsigned_ending ? unsigned_ending : ending;
    log_line(failed ? LEVEL_ERROR : LEVEL_INFO, "%s", ending);
    if (!daemon->transcript)
        return status;
    g_autoptr(GError) problem = NULL;
    if (!checkpoint(daemon, &problem) && !failed) {
        log_line(LEVEL_ERROR, "%s", problem->message);
        status = EXIT_RUN_FAILED;
    }
    daemon->status.waiting_for[0] = 0;
    g_strlcpy(daemon->status.ended, ending, sizeof daemon->status.ended);
    daemon_status_write(daemon->config->out, &daemon->status);
    return status;
}

void daemon_clear(Daemon *daemon)
{
    transcript_close(daemon->transcript);
    if (daemon->lock >= 0)
        close(daemon->lock);
    json_decref(daemon->inputs);
    handover_clear(&daemon->handover);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&daemon->registers[role], g_array_unref);
    study_destroy(daemon->study);
    config_destroy(daemon->config);
    g_free(daemon->reopen);
    g_free(daemon->release);
    arguments_clear(&daemon->arguments);
    sodium_memzero(&daemon->keys, sizeof daemon->keys);
}

bool daemon_record(Daemon *daemon, RecordKind kind, Role role, GBytes *bytes, bool durable,
                   GError **error)
{
    if (kind == RECORD_DECISION ||
        kind == (daemon->role == ROLE_COORDINATOR ? RECORD_REQUEST : RECORD_ANSWER))
        g_clear_pointer(&daemon->release, g_free);
    return transcript_append(daemon->transcript, kind, role, bytes, error) &&
           (!durable || transcript_sync(daemon->transcript, error));
}

Message *daemon_recall(const Daemon *daemon, RecordKind kind, Role role, uint32_t sequence,
                       GError **error)
{
    const Record *record = transcript_find(daemon->transcript, kind, role, sequence);
    g_assert(record);
    g_autoptr(GBytes) bytes = transcript_payload(daemon->transcript, record, error);
    if (!bytes)
        return NULL;
    bool request = kind == RECORD_REQUEST;
    g_autoptr(GError) problem = NULL;
    Message *message = message_read(bytes, daemon->study, request ? ROLE_COORDINATOR : role,
                                    request ? role : ROLE_COORDINATOR, &problem);
    if (!message)
        failure_set(error, EXIT_BAD_INPUT,
                    "%s: exchange %u does not fit this study or release (%s); start a new study in "
                    "another folder",
                    transcript_file(daemon->transcript), sequence, problem->message);
    return message;
}

const char *daemon_release(const Daemon *daemon)
{
    return daemon->release ? daemon->release : COPLAN_VERSION;
}

int daemon_revision(const Daemon *daemon)
{
    Role role = daemon->role == ROLE_COORDINATOR ? ROLE_ELECTRICITY : daemon->role;
    g_autoptr(Message) request =
        daemon_has_begun(daemon) ? daemon_recall(daemon, RECORD_REQUEST, role, START_SEQUENCE, NULL)
                                 : NULL;
    return request && request->start ? message_revision(request->start) : FIRST_REVISION;
}

uint32_t daemon_outcome_sequence(const Daemon *daemon, Role role)
{
    uint32_t last = transcript_requests(daemon->transcript, role);
    for (uint32_t sequence = last; sequence > 0 && sequence + 1 >= last; sequence--) {
        g_autoptr(Message) request = daemon_recall(daemon, RECORD_REQUEST, role, sequence, NULL);
        if (request && request->outcome)
            return sequence;
    }
    return 0;
}

static void shorten(int *timeout_ms, gint64 wait_us)
{
    *timeout_ms = (int)MIN(*timeout_ms, MAX(wait_us, 0) / US_PER_MS + 1);
}

bool daemon_upkeep(Daemon *daemon, int *timeout_ms, GError **error)
{
    signals_settle();
    /* The coordinator's first Ctrl-C asks for a settlement. */
    if (signals_terminated() || signals_interrupts() > (daemon->role == ROLE_COORDINATOR))
        return failure_set(error, EXIT_DONE, DAEMON_STATUS_STOPPED);
    gint64 now = g_get_monotonic_time();
    if (daemon->status_changed && now >= daemon->status_due) {
        daemon_status_write(daemon->config->out, &daemon->status);
        daemon->status_changed = false;
        daemon->status_due = now + STATUS_EVERY_US;
    } else if (daemon->status_changed) {
        shorten(timeout_ms, daemon->status_due - now);
    }
    if (daemon->checkpointed == transcript_count(daemon->transcript))
        return true;
    if (now >= daemon->checkpoint_due)
        return checkpoint(daemon, error);
    shorten(timeout_ms, daemon->checkpoint_due - now);
    return true;
}

void daemon_set_progress(Daemon *daemon, int round, const Wire__Progress *progress)
{
    DaemonStatus *status = &daemon->status;
    if (!progress || round == status->round)
        return;
    bool new_phase = !g_str_equal(status->phase, progress->phase);
    status->round = round;
    g_strlcpy(status->phase, progress->phase, sizeof status->phase);
    status->primal_residual = progress_residual(progress->primal_residual);
    status->dual_residual = progress_residual(progress->dual_residual);
    daemon->status_changed = true;
    log_line(new_phase ? LEVEL_INFO : LEVEL_DEBUG, "round %d (%s): residuals %.2e and %.2e", round,
             status->phase, status->primal_residual, status->dual_residual);
}

void daemon_set_waiting(Daemon *daemon, const char *format, ...)
{
    char text[DAEMON_STATUS_TEXT];
    va_list values;
    va_start(values, format);
    g_vsnprintf(text, sizeof text, format, values);
    va_end(values);
    daemon->status_changed |= !g_str_equal(text, daemon->status.waiting_for);
    g_strlcpy(daemon->status.waiting_for, text, sizeof text);
}

gint64 daemon_heartbeat(const Daemon *daemon)
{
    return (gint64)(daemon->config->heartbeat * G_USEC_PER_SEC);
}

gint64 daemon_transit(size_t size)
{
    return (gint64)size * G_USEC_PER_SEC / SLOW_BYTES_A_SECOND;
}
