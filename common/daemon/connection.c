#include "common/daemon/connection.h"

#include "common/daemon/mailbox.h"
#include "common/daemon/signals.h"
#include "common/wire/describe.h"
#include "common/wire/dialer.h"

enum { US_PER_MS = 1000 };

struct Connection {
    Daemon *daemon;
    Dialer *dialer; /* one of these two is NULL */
    Mailbox *mailbox;
    bool up;
    bool broken; /* since the last dial, in a way that ZeroMQ may not mend */
    bool greeted;
    bool lost;
    int revision; /* the coordinator's; 0 until it has replied on this connection */
    gint64 heard;
    gint64 beat_due;
};

Connection *connection_open(Daemon *daemon, GError **error)
{
    const Config *config = daemon->config;
    Connection connection = {daemon, .up = config->folder != NULL, .heard = g_get_monotonic_time()};
    if (config->folder)
        connection.mailbox = mailbox_open(daemon, error);
    else
        connection.dialer = dialer_new(config->address, config->proxy, &daemon->keys,
                                       message_size_limit(daemon->study), error);
    if (connection.dialer)
        log_line(LEVEL_INFO, "dialling the coordinator at %s%s%s", config->address,
                 config->proxy ? " through " : "", config->proxy ? config->proxy : "");
    return connection.dialer || connection.mailbox ? g_memdup2(&connection, sizeof connection)
                                                   : NULL;
}

void connection_close(Connection *connection)
{
    if (!connection)
        return;
    dialer_destroy(connection->dialer);
    mailbox_close(connection->mailbox);
    g_free(connection);
}

static void transmit(Connection *connection, GBytes *bytes)
{
    if (connection->mailbox)
        mailbox_send(connection->mailbox, ROLE_COORDINATOR, bytes);
    else if (connection->up)
        dialer_send(connection->dialer, bytes);
}

void connection_send(Connection *connection, GBytes *bytes)
{
    transmit(connection, bytes);
    /* The heartbeat that counts an answer goes in the same envelope. */
    if (connection->mailbox)
        connection->beat_due = 0;
}

bool connection_is_drained(Connection *connection)
{
    return connection->daemon->no_wait && connection->greeted &&
           mailbox_is_drained(connection->mailbox);
}

bool connection_is_up(const Connection *connection)
{
    return connection->up;
}

int connection_revision(const Connection *connection)
{
    return connection->revision;
}

void connection_report_lost_run(Connection *connection)
{
    connection->lost = true;
    connection->greeted = false;
    connection->beat_due = 0;
}

static bool send_aside(Connection *connection, GBytes *bytes, GError **error)
{
    Daemon *daemon = connection->daemon;
    if (!connection->greeted &&
        !daemon_record(daemon, RECORD_SENT_ASIDE, daemon->role, bytes, false, error))
        return false;
    transmit(connection, bytes);
    return true;
}

/* Heartbeats differ only in their counter, so the transcript keeps one for each start. A hello goes
 * first, unless the coordinator has shown that it knows none. An outdated operator claims no
 * request: by sending one again, the coordinator shows that the run goes on. Nor is one
 * claimed in a folder, where that would take another file. */
static bool send_heartbeat(Connection *connection, GError **error)
{
    Daemon *daemon = connection->daemon;
    uint32_t answers = transcript_answers(daemon->transcript, daemon->role);
    bool working = !daemon->outdated && !connection->mailbox &&
                   transcript_requests(daemon->transcript, daemon->role) > answers;
    g_autoptr(GBytes) bytes = message_pack_heartbeat(daemon->study, daemon->role, answers, working);
    g_autoptr(GBytes) hello = message_pack_hello(
        daemon->study, daemon->role, connection->lost && daemon->outdated ? daemon->run : NULL);
    bool sent = (connection->revision == FIRST_REVISION || send_aside(connection, hello, error)) &&
                send_aside(connection, bytes, error);
    connection->greeted = true;
    return sent;
}

static bool beat(Connection *connection, gint64 now, GError **error)
{
    Daemon *daemon = connection->daemon;
    connection->beat_due = now + daemon_heartbeat(daemon);
    if (connection->mailbox)
        return send_heartbeat(connection, error);
    /* Nothing is heard while a large message is on its way, in either direction. */
    gint64 transit = connection->up ? daemon_transit(message_size_limit(daemon->study)) : 0;
    bool silent = now - connection->heard > PATIENCE * daemon_heartbeat(daemon) + transit;
    if (silent)
        log_complaint("no word from the coordinator at %s; still trying", daemon->config->address);
    if (!silent && !connection->broken)
        return !connection->up || send_heartbeat(connection, error);
    connection->up = connection->broken = false;
    if (silent)
        connection->heard = now;
    return dialer_redial(connection->dialer, error);
}

static void note_event(Connection *connection, DialerEvent event)
{
    if (event == DIALER_CONNECTED) {
        log_line(LEVEL_INFO, "connected to the coordinator");
        connection->heard = connection->beat_due = g_get_monotonic_time();
    } else if (event == DIALER_REFUSED) {
        log_complaint("the coordinator does not know this key; send it %s",
                      connection->daemon->config->public_keys[connection->daemon->role]);
    } else if (event == DIALER_STRANGER) {
        log_complaint("the handshake with %s failed; if this lasts, check that %s is its key",
                      connection->daemon->config->address,
                      connection->daemon->config->public_keys[ROLE_COORDINATOR]);
    } else if (connection->up) {
        log_line(LEVEL_INFO, "the connection to the coordinator ended");
    }
    connection->up = event == DIALER_CONNECTED;
    connection->broken = !connection->up;
    connection->revision = 0;
}

/* Before the run has begun, a coordinator with another study ends it. */
static bool check(Connection *connection, GBytes *bytes, Message **message, GError **error)
{
    Daemon *daemon = connection->daemon;
    g_autoptr(GError) problem = NULL;
    *message = message_read(bytes, daemon->study, ROLE_COORDINATOR, daemon->role, &problem);
    if (*message) {
        connection->heard = g_get_monotonic_time();
        if ((*message)->hello)
            connection->revision = (int)(*message)->hello->revision;
        else if ((*message)->heartbeat && connection->revision == 0)
            connection->revision = FIRST_REVISION;
        return true;
    }
    if (!daemon_has_begun(daemon) &&
        (problem->code == MESSAGE_OTHER_STUDY || problem->code == MESSAGE_OTHER_VERSION))
        return failure_set(error, EXIT_BAD_INPUT, "%s", problem->message);
    log_complaint("refused a message from the coordinator: %s", problem->message);
    return true;
}

bool connection_wait(Connection *connection, int timeout_ms, Message **message, GBytes **bytes,
                     GError **error)
{
    gint64 now = g_get_monotonic_time();
    if (now >= connection->beat_due && !beat(connection, now, error))
        return false;
    timeout_ms = (int)MIN(timeout_ms, (connection->beat_due - now) / US_PER_MS + 1);
    g_auto(Delivery) delivery = {0};
    if (connection->mailbox && !mailbox_receive(connection->mailbox, timeout_ms, &delivery, error))
        return false;
    DialerEvent event = connection->dialer ? dialer_wait(connection->dialer, signals_descriptor(),
                                                         timeout_ms, &delivery.bytes)
                                           : DIALER_NOTHING;
    if (event != DIALER_MESSAGE && event != DIALER_NOTHING)
        note_event(connection, event);
    if (delivery.bytes && !check(connection, delivery.bytes, message, error))
        return false;
    *bytes = *message ? g_steal_pointer(&delivery.bytes) : NULL;
    return true;
}
