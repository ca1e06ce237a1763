#include "coordinator/hub.h"

#include "common/daemon/mailbox.h"
#include "common/daemon/signals.h"
#include "common/wire/describe.h"
#include "common/wire/listener.h"
#include "common/wire/publication.h"

#include <sodium.h>

enum { US_PER_MS = 1000, MOST_DOUBLINGS = 5 };

typedef struct {
    GBytes *route; /* NULL until it has been heard */
    gint64 heard;
    gint64 repeat_due; /* until then, the last request or its answer may be on its way */
    uint32_t sent;     /* that request */
    int repeats;       /* of it */
    GBytes *greeted;   /* the connection of its last hello, or NULL */
    int revision;      /* the latest that it speaks; 0 until it has been heard */
    uint32_t posted;
    Message *request;    /* the last posted */
    uint32_t abandoning; /* the request that it has been told to give up, or 0 */
    uint32_t lagging;    /* an earlier request that it has lost and was sent again, or 0 */
    bool level;          /* it is known to hold all the exchanges that the transcript has */
} Peer;

struct Hub {
    Daemon *daemon;
    Listener *listener; /* one of these two may be NULL */
    Mailbox *mailbox;
    Certificate *certificate;
    bool run_is_lost;
    Peer peers[OPERATOR_COUNT];
};

static void complain(const char *text, bool refused)
{
    log_sparingly(refused ? LEVEL_WARNING : LEVEL_INFO, "%s", text);
}

Hub *hub_open(Daemon *daemon, GError **error)
{
    g_autoptr(Hub) hub = g_new0(Hub, 1);
    hub->daemon = daemon;
    if (config_has_socket(daemon->config)) {
        hub->listener = listener_new(daemon->config->address, &daemon->keys,
                                     message_size_limit(daemon->study), complain, error);
        if (!hub->listener)
            return NULL;
        log_line(LEVEL_INFO, "listening on %s", listener_address(hub->listener));
    }
    hub->mailbox = daemon->config->folder ? mailbox_open(daemon, error) : NULL;
    return *error ? NULL : g_steal_pointer(&hub);
}

void hub_close(Hub *hub)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_bytes_unref(hub->peers[role].route);
        g_bytes_unref(hub->peers[role].greeted);
        message_destroy(hub->peers[role].request);
    }
    listener_destroy(hub->listener);
    mailbox_close(hub->mailbox);
    g_free(hub);
}

const char *hub_address(const Hub *hub)
{
    return hub->listener ? listener_address(hub->listener) : hub->daemon->config->address;
}

Message hub_header(const Hub *hub, Role role, int round)
{
    Message header = message_header(hub->daemon->study, ROLE_COORDINATOR, hub->daemon->run,
                                    hub->peers[role].posted + 1);
    header.round = (uint32_t)round;
    return header;
}

uint32_t hub_posted(const Hub *hub, Role role)
{
    return hub->peers[role].posted;
}

void hub_skip(Hub *hub, Role role, uint32_t count)
{
    hub->peers[role].posted = count;
}

bool hub_run_is_lost(const Hub *hub)
{
    return hub->run_is_lost;
}

void hub_begin_run(Hub *hub)
{
    hub->run_is_lost = false;
    for (Peer *peer = hub->peers; peer < hub->peers + OPERATOR_COUNT; peer++) {
        message_destroy(peer->request);
        *peer =
            (Peer){peer->route, peer->heard, .greeted = peer->greeted, .revision = peer->revision};
    }
    randombytes_buf(hub->daemon->run, RUN_BYTES);
}

bool hub_is_replaying(const Hub *hub)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        if (hub->peers[role].posted < transcript_requests(hub->daemon->transcript, role))
            return true;
    return false;
}

void hub_expect_signatures(Hub *hub, Certificate *certificate)
{
    hub->certificate = certificate;
}

static uint32_t answered(const Hub *hub, Role role)
{
    return transcript_answers(hub->daemon->transcript, role);
}

static bool is_by_folder(const Hub *hub, Role role)
{
    return mailbox_has_route(hub->mailbox, role, hub->peers[role].route);
}

static void transmit(Hub *hub, Role role, GBytes *route, GBytes *bytes)
{
    if (mailbox_has_route(hub->mailbox, role, route))
        mailbox_send(hub->mailbox, role, bytes);
    else if (route && hub->listener)
        listener_send(hub->listener, route, bytes);
}

/* A request gets the time to cross a slow link, and twice as long after each repeat. */
static void send_request(Hub *hub, Role role, uint32_t sequence, GBytes *request)
{
    Peer *peer = &hub->peers[role];
    peer->repeats = sequence == peer->sent ? MIN(peer->repeats + 1, MOST_DOUBLINGS) : 0;
    peer->sent = sequence;
    gint64 wait = daemon_heartbeat(hub->daemon) + daemon_transit(g_bytes_get_size(request));
    peer->repeat_due = g_get_monotonic_time() + (wait << peer->repeats);
    transmit(hub, role, peer->route, request);
}

/* Operators of a later revision can leave the run for a new one, unless they have signed. */
static bool cannot_retrace(Hub *hub, Role role, GError **error)
{
    const Daemon *daemon = hub->daemon;
    hub->run_is_lost = daemon_revision(daemon) > FIRST_REVISION &&
                       daemon_outcome_sequence(daemon, ROLE_ELECTRICITY) == 0;
    g_autofree char *remedy =
        g_strdup_printf(". Carry on with release %s on the machine that began this run, or start a "
                        "new study in another folder",
                        daemon_release(daemon));
    return failure_set(error, EXIT_BAD_INPUT, "%s: request %u to %s now comes out differently%s",
                       transcript_file(daemon->transcript), hub->peers[role].posted,
                       role_name(role), hub->run_is_lost ? "" : remedy);
}

bool hub_post(Hub *hub, Role role, GBytes *request, GError **error)
{
    g_autoptr(GBytes) bytes = request;
    Daemon *daemon = hub->daemon;
    Peer *peer = &hub->peers[role];
    message_destroy(peer->request);
    peer->request = message_read(bytes, daemon->study, ROLE_COORDINATOR, role, error);
    if (!peer->request) {
        g_prefix_error(error, "the coordinator's own request cannot be sent: ");
        return false;
    }
    const Record *record =
        transcript_find(daemon->transcript, RECORD_REQUEST, role, ++peer->posted);
    if (record)
        return record_holds(record, bytes) || cannot_retrace(hub, role, error);
    if (!daemon_record(daemon, RECORD_REQUEST, role, bytes, peer->posted == 1, error))
        return false;
    send_request(hub, role, peer->posted, bytes);
    return true;
}

static void send_abandon(Hub *hub, Role role, uint32_t sequence)
{
    g_autoptr(GBytes) bytes = message_pack_abandon(hub->daemon->study, hub->daemon->run, sequence);
    transmit(hub, role, hub->peers[role].route, bytes);
}

bool hub_abandon(Hub *hub, Role role, GError **error)
{
    Daemon *daemon = hub->daemon;
    Peer *peer = &hub->peers[role];
    if (peer->abandoning == peer->posted)
        return true;
    peer->abandoning = peer->posted;
    g_autoptr(GBytes) bytes = message_pack_abandon(daemon->study, daemon->run, peer->posted);
    if (!daemon_record(daemon, RECORD_SENT_ASIDE, role, bytes, false, error))
        return false;
    send_abandon(hub, role, peer->posted);
    return true;
}

/* An operator that has lost such an answer must give the request up again. */
static bool was_abandoned(const Hub *hub, Role role, uint32_t sequence)
{
    g_autoptr(Message) answer =
        sequence <= answered(hub, role)
            ? daemon_recall(hub->daemon, RECORD_ANSWER, role, sequence, NULL)
            : NULL;
    return answer && answer->abandoned;
}

static bool send_again(Hub *hub, Role role, uint32_t sequence, GError **error)
{
    Transcript *transcript = hub->daemon->transcript;
    const Record *record = transcript_find(transcript, RECORD_REQUEST, role, sequence);
    g_autoptr(GBytes) bytes = record ? transcript_payload(transcript, record, error) : NULL;
    hub->peers[role].lagging = sequence <= answered(hub, role) ? sequence : 0;
    if (was_abandoned(hub, role, sequence))
        send_abandon(hub, role, sequence);
    if (bytes)
        send_request(hub, role, sequence, bytes);
    return bytes || !record;
}

/* In a folder, only the one that confirms the last receipt is worth a file. */
static void send_heartbeat(Hub *hub, Role role)
{
    const Peer *peer = &hub->peers[role];
    bool last = peer->request && peer->request->signatures && answered(hub, role) == peer->posted;
    if (is_by_folder(hub, role) && !last)
        return;
    g_autoptr(GBytes) bytes =
        message_pack_heartbeat(hub->daemon->study, ROLE_COORDINATOR, answered(hub, role), false);
    transmit(hub, role, peer->route, bytes);
}

/* Returns whether it is a new connection. */
static bool note_route(Hub *hub, const Delivery *delivery)
{
    Peer *peer = &hub->peers[delivery->role];
    peer->heard = g_get_monotonic_time();
    if (peer->route && g_bytes_equal(peer->route, delivery->route))
        return false;
    g_bytes_unref(peer->route);
    peer->route = g_bytes_ref(delivery->route);
    peer->sent = 0;
    log_line(LEVEL_INFO, "%s %s", role_name(delivery->role),
             is_by_folder(hub, delivery->role) ? "takes part by files" : "is connected");
    return true;
}

static bool has_signed(const Hub *hub, Role role)
{
    uint32_t outcome = daemon_outcome_sequence(hub->daemon, role);
    return outcome > 0 && outcome <= answered(hub, role);
}

static bool lose_run(Hub *hub, const Delivery *delivery, GError **error)
{
    hub->run_is_lost = daemon_record(hub->daemon, RECORD_RECEIVED_ASIDE, delivery->role,
                                     delivery->bytes, false, error);
    return hub->run_is_lost &&
           failure_set(error, EXIT_RUN_FAILED,
                       "%s has been upgraded or has lost its snapshot, and cannot retrace this run",
                       role_name(delivery->role));
}

static bool take_hello(Hub *hub, const Delivery *delivery, const Wire__Hello *hello, GError **error)
{
    Daemon *daemon = hub->daemon;
    Role role = delivery->role;
    g_autoptr(GBytes) bytes = message_pack_hello(daemon->study, ROLE_COORDINATOR, NULL);
    hub->peers[role].revision = (int)hello->revision;
    g_bytes_unref(hub->peers[role].greeted);
    hub->peers[role].greeted = g_bytes_ref(delivery->route);
    transmit(hub, role, delivery->route, bytes);
    return !message_names_run(hello->lost_run, daemon->run) || has_signed(hub, role) ||
           lose_run(hub, delivery, error);
}

static bool take_heartbeat(Hub *hub, const Delivery *delivery, const Message *beat, GError **error)
{
    Role role = delivery->role;
    bool is_new = note_route(hub, delivery);
    if (!hub->peers[role].greeted || !g_bytes_equal(hub->peers[role].greeted, delivery->route))
        hub->peers[role].revision = FIRST_REVISION;
    hub->peers[role].level = beat->sequence >= answered(hub, role);
    send_heartbeat(hub, role);
    /* It is not yet decided whether the recorded run goes on. */
    if (hub->peers[role].posted == 0)
        return true;
    if (hub->peers[role].abandoning > answered(hub, role))
        send_abandon(hub, role, hub->peers[role].abandoning);
    /* A heartbeat that crossed a request on its way says nothing about it. */
    if (!is_new && !is_by_folder(hub, role) && g_get_monotonic_time() < hub->peers[role].repeat_due)
        return true;
    if (beat->heartbeat->working && beat->sequence <= answered(hub, role))
        return true;
    return send_again(hub, role, MIN(beat->sequence, answered(hub, role)) + 1, error);
}

/* Like hub_await's other failures, this leaves the run as it is: a restart carries on. */
static bool give_up(Hub *hub, Role role, Reason reason, const char *cause, GError **error)
{
    Role other = role == ROLE_GAS ? ROLE_ELECTRICITY : ROLE_GAS;
    g_autoptr(GBytes) bytes =
        message_pack_refusal(hub->daemon->study, ROLE_COORDINATOR, 0,
                             reason_for_revision(reason, hub->peers[other].revision));
    if (hub->peers[other].route) {
        if (!daemon_record(hub->daemon, RECORD_SENT_ASIDE, other, bytes, false, error))
            return false;
        transmit(hub, other, hub->peers[other].route, bytes);
    }
    return failure_set(error, reason_is_bad_input(reason) ? EXIT_BAD_INPUT : EXIT_RUN_FAILED, "%s",
                       cause);
}

/* A peer that is set up wrongly is told so. If it has not joined yet, the study cannot begin. A
 * file, though, may be left over from an earlier study. */
static bool take_invalid(Hub *hub, const Delivery *delivery, const GError *problem, GError **error)
{
    static const Reason reasons[] = {[MESSAGE_OTHER_VERSION] = WIRE__REFUSAL__REASON__OTHER_VERSION,
                                     [MESSAGE_OTHER_STUDY] = WIRE__REFUSAL__REASON__OTHER_STUDY,
                                     [MESSAGE_WRONG_ROLE] = WIRE__REFUSAL__REASON__WRONG_ROLE};
    Daemon *daemon = hub->daemon;
    Role role = delivery->role;
    log_complaint("refused a message with the key of %s: %s", role_name(role), problem->message);
    if (problem->code == MESSAGE_INVALID)
        return true;
    Reason reason = reasons[problem->code];
    g_autoptr(GBytes) bytes = message_pack_refusal(daemon->study, ROLE_COORDINATOR, 0, reason);
    const Record *last = transcript_last(daemon->transcript, RECORD_SENT_ASIDE);
    if (!(last && record_holds(last, bytes)) &&
        !daemon_record(daemon, RECORD_SENT_ASIDE, role, bytes, false, error))
        return false;
    transmit(hub, role, delivery->route, bytes);
    return problem->code != MESSAGE_OTHER_STUDY || hub->peers[role].route ||
           answered(hub, role) > 0 || mailbox_has_route(hub->mailbox, role, delivery->route) ||
           give_up(hub, role, reason, problem->message, error);
}

static const char EXCHANGE_IS_OVER[] = "replayed: that exchange is over";

/* Why a valid message is not the awaited answer; NULL if it is. */
static const char *find_flaw(Hub *hub, const Delivery *delivery, const Message *answer)
{
    Role role = delivery->role;
    const Peer *peer = &hub->peers[role];
    const Record *record =
        transcript_find(hub->daemon->transcript, RECORD_ANSWER, role, answer->sequence);
    if (answer->run.len > 0 && memcmp(answer->run.data, hub->daemon->run, RUN_BYTES) != 0)
        return "replayed from another run";
    if (record)
        return answer->refusal || record_holds(record, delivery->bytes)
                   ? EXCHANGE_IS_OVER
                   : "it differs from the answer that was given before";
    if (!peer->request || answer->sequence != peer->posted ||
        !(answer->refusal || message_answers(answer, peer->request)))
        return "it does not answer the open request";
    if (answer->signature &&
        !certificate_add(hub->certificate, role, answer->signature->signature.data))
        return "its signature is not valid; compare the three public keys";
    if (answer->publication && !publication_is_signed(answer->publication, hub->certificate, role))
        return "its publication is not signed for this agreement";
    return NULL;
}

static bool take(Hub *hub, const Delivery *delivery, GError **error)
{
    Daemon *daemon = hub->daemon;
    Role role = delivery->role;
    g_autoptr(GError) problem = NULL;
    g_autoptr(Message) message =
        message_read(delivery->bytes, daemon->study, role, ROLE_COORDINATOR, &problem);
    if (!message)
        return take_invalid(hub, delivery, problem, error);
    if (message->hello)
        return take_hello(hub, delivery, message->hello, error);
    if (message->heartbeat)
        return take_heartbeat(hub, delivery, message, error);
    if (hub->peers[role].posted == 0)
        return true;
    const Record *lost =
        transcript_find(daemon->transcript, RECORD_ANSWER, role, hub->peers[role].lagging);
    if (lost && record_holds(lost, delivery->bytes)) {
        note_route(hub, delivery);
        hub->peers[role].level = message->sequence == answered(hub, role);
        send_heartbeat(hub, role);
        return send_again(hub, role, message->sequence + 1, error);
    }
    if (lost && message->note && message->sequence == hub->peers[role].lagging &&
        message_names_run(message->run, daemon->run) &&
        hub->peers[role].revision > FIRST_REVISION && !has_signed(hub, role))
        return lose_run(hub, delivery, error);
    const char *flaw = find_flaw(hub, delivery, message);
    /* A folder's last answer is read at every heartbeat. */
    if (flaw &&
        !(flaw == EXCHANGE_IS_OVER && mailbox_has_route(hub->mailbox, role, delivery->route)))
        log_complaint("refused a message with the key of %s: %s", role_name(role), flaw);
    if (flaw)
        return true;
    note_route(hub, delivery);
    if (message->refusal) {
        Reason reason = message->refusal->reason;
        g_autofree char *cause = g_strdup_printf("%s %s", role_name(role), describe_reason(reason));
        return daemon_record(daemon, RECORD_RECEIVED_ASIDE, role, delivery->bytes, false, error) &&
               give_up(hub, role, reason, cause, error);
    }
    bool last = hub->peers[role].request->signatures != NULL;
    if (!daemon_record(daemon, RECORD_ANSWER, role, delivery->bytes, last, error))
        return false;
    hub->peers[role].level = true;
    if (last)
        send_heartbeat(hub, role);
    return true;
}

static void show_waiting(Hub *hub)
{
    g_autoptr(GString) text = g_string_new("");
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        const Peer *peer = &hub->peers[role];
        if (answered(hub, role) >= peer->posted && (peer->posted > 0 || peer->route))
            continue;
        bool silent = peer->route && g_get_monotonic_time() - peer->heard >
                                         PATIENCE * daemon_heartbeat(hub->daemon);
        if (silent)
            log_complaint("no word from %s; still waiting", role_name(role));
        const char *absent = hub->listener ? " (not connected)" : "";
        g_string_append_printf(text, "%s%s%s", text->len ? " and " : "", role_name(role),
                               peer->route ? (silent ? " (silent)" : "") : absent);
    }
    daemon_set_waiting(hub->daemon, "%s", text->str);
}

static bool receive(Hub *hub, int timeout_ms, Delivery *delivery, GError **error)
{
    if (hub->daemon->no_wait && mailbox_is_drained(hub->mailbox))
        return failure_set(error, EXIT_DONE, DAEMON_WAITS_FOR_FILE,
                           hub->daemon->status.waiting_for);
    if (hub->mailbox &&
        !mailbox_receive(hub->mailbox, hub->listener ? 0 : timeout_ms, delivery, error))
        return false;
    if (delivery->bytes || !hub->listener)
        return true;
    if (hub->mailbox)
        timeout_ms = MIN(timeout_ms, mailbox_pause_ms(hub->mailbox));
    if (listener_receive(hub->listener, signals_descriptor(), timeout_ms, delivery) && hub->mailbox)
        mailbox_set_aside(hub->mailbox, delivery->role);
    return true;
}

static bool serve(Hub *hub, gint64 longest_us, GError **error)
{
    int timeout_ms = (int)(MIN(longest_us, daemon_heartbeat(hub->daemon)) / US_PER_MS) + 1;
    show_waiting(hub);
    g_auto(Delivery) delivery = {0};
    return daemon_upkeep(hub->daemon, &timeout_ms, error) &&
           receive(hub, timeout_ms, &delivery, error) &&
           (!delivery.bytes || take(hub, &delivery, error));
}

Message *hub_await(Hub *hub, Role role, gint64 deadline, GError **error)
{
    while (answered(hub, role) < hub->peers[role].posted) {
        gint64 left = deadline - g_get_monotonic_time();
        if (left < 0 || !serve(hub, left, error))
            return NULL;
    }
    return daemon_recall(hub->daemon, RECORD_ANSWER, role, hub->peers[role].posted, error);
}

int hub_revision(Hub *hub, Role role, GError **error)
{
    while (hub->peers[role].revision == 0)
        if (!serve(hub, G_MAXINT64, error))
            return 0;
    return MIN(hub->peers[role].revision, PROTOCOL_REVISION);
}

/* A release without the method knows no reason that says so. It does end, and names both numbers,
 * when a message has a later version than its own. */
static GBytes *pack_too_old(const Study *study)
{
    Wire__Refusal refusal = WIRE__REFUSAL__INIT;
    refusal.reason = WIRE__REFUSAL__REASON__OTHER_VERSION;
    Message message = message_header(study, ROLE_COORDINATOR, NULL, 0);
    message.version = ADMM_REVISION;
    message.refusal = &refusal;
    return message_pack(&message);
}

bool hub_require_admm(Hub *hub, GError **error)
{
    while (!hub->peers[ROLE_ELECTRICITY].route || !hub->peers[ROLE_GAS].route)
        if (!serve(hub, G_MAXINT64, error))
            return false;
    bool old[OPERATOR_COUNT];
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        old[role] = hub->peers[role].revision < ADMM_REVISION;
    if (!old[ROLE_ELECTRICITY] && !old[ROLE_GAS])
        return true;
    const Study *study = hub->daemon->study;
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autoptr(GBytes) bytes = old[role] ? pack_too_old(study)
                                            : message_pack_refusal(study, ROLE_COORDINATOR, 0,
                                                                   WIRE__REFUSAL__REASON__NO_ADMM);
        if (!daemon_record(hub->daemon, RECORD_SENT_ASIDE, role, bytes, false, error))
            return false;
        transmit(hub, role, hub->peers[role].route, bytes);
    }
    return failure_set(error, EXIT_BAD_INPUT, "%s %s; it must upgrade, or all use 'method: search'",
                       old[ROLE_ELECTRICITY] && old[ROLE_GAS]
                           ? "each operator"
                           : role_name(old[ROLE_GAS] ? ROLE_GAS : ROLE_ELECTRICITY),
                       describe_reason(WIRE__REFUSAL__REASON__NO_ADMM));
}

bool hub_linger(Hub *hub, GError **error)
{
    gint64 start = g_get_monotonic_time();
    gint64 patience = PATIENCE * daemon_heartbeat(hub->daemon);
    for (const Peer *peer = hub->peers; peer < hub->peers + OPERATOR_COUNT; peer++)
        while (!peer->level && g_get_monotonic_time() < MAX(start, peer->heard) + patience)
            if (!serve(hub, patience, error))
                return false;
    return true;
}
