#include "common/daemon/line.h"

#include "common/daemon/signals.h"
#include "common/wire/describe.h"
#include "common/wire/dialer.h"

enum { US_PER_MS = 1000 };

struct Line {
    Daemon *daemon;
    Dialer *dialer;
    bool up;
    bool broken; /* since the last dial, in a way that ZeroMQ may not mend */
    bool greeted;
    bool lost;
    int revision; /* the coordinator's; 0 until it has replied on this connection */
    gint64 heard;
    gint64 beat_due;
};

Line *line_open(Daemon *daemon, GError **error)
{
    Dialer *dialer = dialer_new(daemon->config->address, &daemon->keys,
                                message_size_limit(daemon->study), error);
    if (!dialer)
        return NULL;
    log_line(LEVEL_INFO, "dialling the coordinator at %s", daemon->config->address);
    Line *line = g_new(Line, 1);
    *line = (Line){daemon, dialer, .heard = g_get_monotonic_time()};
    return line;
}

void line_close(Line *line)
{
    if (!line)
        return;
    dialer_destroy(line->dialer);
    g_free(line);
}

void line_send(Line *line, GBytes *bytes)
{
    if (line->up)
        dialer_send(line->dialer, bytes);
}

bool line_is_up(const Line *line)
{
    return line->up;
}

int line_revision(const Line *line)
{
    return line->revision;
}

void line_report_lost_run(Line *line)
{
    line->lost = true;
    line->greeted = false;
    line->beat_due = 0;
}

static bool send_aside(Line *line, GBytes *bytes, GError **error)
{
    Daemon *daemon = line->daemon;
    if (!line->greeted &&
        !daemon_record(daemon, RECORD_SENT_ASIDE, daemon->role, bytes, false, error))
        return false;
    line_send(line, bytes);
    return true;
}

/* Heartbeats differ only in their counter, so the transcript keeps one for each start. A hello goes
 * first, unless the coordinator has shown that it knows none. An outdated operator claims no
 * request: by sending one again, the coordinator shows that the run goes on. */
static bool send_heartbeat(Line *line, GError **error)
{
    Daemon *daemon = line->daemon;
    uint32_t answers = transcript_answers(daemon->transcript, daemon->role);
    bool working =
        !daemon->outdated && transcript_requests(daemon->transcript, daemon->role) > answers;
    g_autoptr(GBytes) bytes = message_pack_heartbeat(daemon->study, daemon->role, answers, working);
    g_autoptr(GBytes) hello = message_pack_hello(
        daemon->study, daemon->role, line->lost && daemon->outdated ? daemon->run : NULL);
    bool sent = (line->revision == FIRST_REVISION || send_aside(line, hello, error)) &&
                send_aside(line, bytes, error);
    line->greeted = true;
    return sent;
}

static bool beat(Line *line, gint64 now, GError **error)
{
    Daemon *daemon = line->daemon;
    line->beat_due = now + daemon_heartbeat(daemon);
    bool silent = now - line->heard > PATIENCE * daemon_heartbeat(daemon);
    if (silent)
        log_complaint("no word from the coordinator at %s; still trying", daemon->config->address);
    if (!silent && !line->broken)
        return !line->up || send_heartbeat(line, error);
    line->up = line->broken = false;
    line->heard = now;
    return dialer_redial(line->dialer, error);
}

static void note_event(Line *line, DialerEvent event)
{
    if (event == DIALER_CONNECTED) {
        log_line(LEVEL_INFO, "connected to the coordinator");
        line->heard = line->beat_due = g_get_monotonic_time();
    } else if (event == DIALER_REFUSED) {
        log_complaint("the coordinator does not know this key; send it %s",
                      line->daemon->config->public_keys[line->daemon->role]);
    } else if (event == DIALER_STRANGER) {
        log_complaint("the handshake with %s failed; if this lasts, check that %s is its key",
                      line->daemon->config->address,
                      line->daemon->config->public_keys[ROLE_COORDINATOR]);
    } else if (line->up) {
        log_line(LEVEL_INFO, "the connection to the coordinator ended");
    }
    line->up = event == DIALER_CONNECTED;
    line->broken = !line->up;
    line->revision = 0;
}

/* Before the run has begun, a coordinator with another study ends it. */
static bool check(Line *line, GBytes *bytes, Message **message, GError **error)
{
    Daemon *daemon = line->daemon;
    g_autoptr(GError) problem = NULL;
    *message = message_read(bytes, daemon->study, ROLE_COORDINATOR, daemon->role, &problem);
    if (*message) {
        line->heard = g_get_monotonic_time();
        if ((*message)->hello)
            line->revision = (int)(*message)->hello->revision;
        else if ((*message)->heartbeat && line->revision == 0)
            line->revision = FIRST_REVISION;
        return true;
    }
    if (!daemon_has_begun(daemon) &&
        (problem->code == MESSAGE_OTHER_STUDY || problem->code == MESSAGE_OTHER_VERSION))
        return failure_set(error, EXIT_BAD_INPUT, "%s", problem->message);
    log_complaint("refused a message from the coordinator: %s", problem->message);
    return true;
}

bool line_wait(Line *line, int timeout_ms, Message **message, GBytes **bytes, GError **error)
{
    gint64 now = g_get_monotonic_time();
    if (now >= line->beat_due && !beat(line, now, error))
        return false;
    timeout_ms = (int)MIN(timeout_ms, (line->beat_due - now) / US_PER_MS + 1);
    g_autoptr(GBytes) received = NULL;
    DialerEvent event = dialer_wait(line->dialer, signals_descriptor(), timeout_ms, &received);
    if (event != DIALER_MESSAGE && event != DIALER_NOTHING)
        note_event(line, event);
    if (received && !check(line, received, message, error))
        return false;
    *bytes = *message ? g_steal_pointer(&received) : NULL;
    return true;
}
