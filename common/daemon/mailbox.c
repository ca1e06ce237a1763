#include "common/daemon/mailbox.h"

#include "common/daemon/signals.h"
#include "common/input/atomic_file.h"
#include "common/wire/envelope.h"

#include <sodium.h>
#include <sys/stat.h>

#define SUFFIX ".coplan"
#define COPIES_FOLDER "envelopes"

/* It looks for files ever less often while none comes: after this share of the time since the last.
 */
enum { SHORTEST_PAUSE_US = 4000, PAUSE_DIVISOR = 8, US_PER_MS = 1000 };
/* For a peer with a larger study, whose refusal must still be read. */
enum { SIZE_MARGIN = 16 << 20 };
/* The first reading after a start may come before the daemon knows what it waits for. */
enum { QUIET_READINGS = 2 };

typedef struct {
    Envelope sent;
    Envelope taken;
    bool unsent;  /* `sent` is not in the folder as it stands */
    bool changed; /* and needs a new number */
    bool set_aside;
} Peer;

struct Mailbox {
    const Daemon *daemon;
    char *inbox;
    Peer peers[PARTY_COUNT];
    GQueue deliveries;
    GHashTable *
        ignored; /* the files that are left there, with their sizes and times; not NULL if flawed */
    gint64 active; /* when a file last came or went */
    gint64 repeat_due;
    int quiet_readings;
};

static bool is_peer(const Mailbox *mailbox, Role role)
{
    return (role == ROLE_COORDINATOR) != (mailbox->daemon->role == ROLE_COORDINATOR);
}

static char *tray_path(const Daemon *daemon, Role receiver)
{
    return g_strdup_printf("%s/to-%s", daemon->config->folder, role_name(receiver));
}

/* The party's own copy, as files in the folder may be carried off. */
static char *copy_path(const Daemon *daemon, Role sender, Role receiver)
{
    return g_strdup_printf("%s/" COPIES_FOLDER "/%s-to-%s" SUFFIX, daemon->config->out,
                           role_name(sender), role_name(receiver));
}

static GBytes *read_file(const char *file, GError **error)
{
    char *data = NULL;
    gsize size = 0;
    return g_file_get_contents(file, &data, &size, error) ? g_bytes_new_take(data, size) : NULL;
}

static bool write_file(const char *file, GBytes *bytes, GError **error)
{
    return atomic_file_write(file, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                             FILE_SHARED, error);
}

static bool drop(GBytes **message)
{
    bool held = *message != NULL;
    g_clear_pointer(message, g_bytes_unref);
    return held;
}

/* A refusal counts once, and so does a message of another study. Returns whether it had any. */
static bool drop_spent(Envelope *envelope, const Study *study)
{
    bool dropped = drop(&envelope->messages[ENCLOSED_REFUSAL]);
    for (GBytes **bytes = envelope->messages; bytes < envelope->messages + ENCLOSED_COUNT;
         bytes++) {
        g_autoptr(Message) message = *bytes ? message_unpack(*bytes) : NULL;
        if (!message || message->study.len != STUDY_HASH_BYTES ||
            memcmp(message->study.data, study->hash, STUDY_HASH_BYTES) != 0)
            dropped |= drop(bytes);
    }
    return dropped;
}

/* Keeps only what is meant for the daemon that sent the last envelope. A refusal is over once
 * either side has started again. */
static void readdress(Peer *peer)
{
    Envelope *sent = &peer->sent;
    bool other = memcmp(sent->route, peer->taken.route, ROUTE_BYTES) != 0;
    for (int kind = 0; kind < ENCLOSED_COUNT; kind++)
        if ((other || kind == ENCLOSED_REFUSAL) && drop(&sent->messages[kind]))
            peer->unsent = peer->changed = true;
    memcpy(sent->route, peer->taken.route, ROUTE_BYTES);
}

static void recall(const Daemon *daemon, Role sender, Role receiver, Envelope *envelope)
{
    g_autofree char *file = copy_path(daemon, sender, receiver);
    g_autoptr(GBytes) bytes = read_file(file, NULL);
    if (bytes && !envelope_open(bytes, &daemon->keys, envelope))
        log_line(LEVEL_WARNING,
                 "%s is damaged or for other keys. If the study stalls, the other party's daemon "
                 "writes its last file again when it starts",
                 file);
    envelope->sender = sender;
    envelope->receiver = receiver;
}

Mailbox *mailbox_open(const Daemon *daemon, GError **error)
{
    g_autofree char *inbox = tray_path(daemon, daemon->role);
    if (g_mkdir_with_parents(inbox, 0777) != 0) {
        failure_errno(error, EXIT_RUN_FAILED, inbox, "make the folder");
        return NULL;
    }
    g_autofree char *copies = g_build_filename(daemon->config->out, COPIES_FOLDER, NULL);
    atomic_file_clear_abandoned(copies);
    log_line(LEVEL_INFO, "looking for files in %s", inbox);
    Mailbox *mailbox = g_new(Mailbox, 1);
    *mailbox = (Mailbox){daemon, g_steal_pointer(&inbox),
                         .ignored = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                         .active = g_get_monotonic_time()};
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        if (!is_peer(mailbox, role))
            continue;
        Peer *peer = &mailbox->peers[role];
        recall(daemon, daemon->role, role, &peer->sent);
        recall(daemon, role, daemon->role, &peer->taken);
        drop_spent(&peer->taken, daemon->study);
        peer->changed = drop_spent(&peer->sent, daemon->study);
        /* The file may have been lost on its way. */
        peer->unsent = peer->changed || peer->sent.number > peer->taken.seen;
        if (peer->taken.number > 0)
            readdress(peer);
        else if (role == ROLE_COORDINATOR && peer->sent.number == 0)
            randombytes_buf(peer->sent.route, ROUTE_BYTES);
    }
    return mailbox;
}

static void remove_earlier(const char *tray, const char *prefix, const char *latest)
{
    g_autoptr(GDir) entries = g_dir_open(tray, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *file = g_build_filename(tray, name, NULL);
        if (g_str_has_prefix(name, prefix) && g_str_has_suffix(name, SUFFIX) &&
            !g_str_equal(file, latest))
            (void)remove(file);
    }
    atomic_file_clear_abandoned(tray);
}

static void note_activity(Mailbox *mailbox)
{
    mailbox->active = g_get_monotonic_time();
    mailbox->quiet_readings = 0;
}

/* The number is the time, so that it also rises from one `out` folder to the next. */
static bool post(Mailbox *mailbox, Peer *peer, GError **error)
{
    const Daemon *daemon = mailbox->daemon;
    Envelope *sent = &peer->sent;
    if (peer->changed)
        sent->number = MAX(sent->number + 1, (uint64_t)g_get_real_time());
    sent->seen = peer->taken.number;
    peer->unsent = peer->changed = false;
    note_activity(mailbox);
    g_autoptr(GBytes) bytes = envelope_seal(sent, &daemon->keys);
    if (!bytes)
        return failure_set(error, EXIT_BAD_INPUT, "the public key of %s is unusable",
                           role_name(sent->receiver));
    g_autofree char *copy = copy_path(daemon, daemon->role, sent->receiver);
    g_autofree char *tray = tray_path(daemon, sent->receiver);
    g_autofree char *prefix = g_strdup_printf("from-%s-", role_name(daemon->role));
    g_autofree char *name = g_strdup_printf("%s%" G_GUINT64_FORMAT SUFFIX, prefix, sent->number);
    g_autofree char *file = g_build_filename(tray, name, NULL);
    if (!write_file(copy, bytes, error) || !write_file(file, bytes, error))
        return false;
    remove_earlier(tray, prefix, file);
    log_line(daemon->no_wait ? LEVEL_INFO : LEVEL_DEBUG, "wrote %s", file);
    return true;
}

static bool post_all(Mailbox *mailbox, GError **error)
{
    for (Peer *peer = mailbox->peers; peer < mailbox->peers + PARTY_COUNT; peer++)
        if (peer->unsent && !post(mailbox, peer, error))
            return false;
    return true;
}

static void delivery_destroy(void *delivery)
{
    delivery_clear(delivery);
    g_free(delivery);
}

void mailbox_close(Mailbox *mailbox)
{
    if (!mailbox)
        return;
    g_autoptr(GError) error = NULL;
    if (!post_all(mailbox, &error))
        log_line(LEVEL_ERROR, "%s; start the daemon again to write it", error->message);
    for (int role = 0; role < PARTY_COUNT; role++) {
        envelope_clear(&mailbox->peers[role].sent);
        envelope_clear(&mailbox->peers[role].taken);
    }
    g_queue_clear_full(&mailbox->deliveries, delivery_destroy);
    g_hash_table_unref(mailbox->ignored);
    g_free(mailbox->inbox);
    g_free(mailbox);
}

static Enclosed kind_of(GBytes *bytes)
{
    g_autoptr(Message) message = message_unpack(bytes);
    if (message->hello || message->heartbeat)
        return message->hello ? ENCLOSED_HELLO : ENCLOSED_HEARTBEAT;
    if (message->abandon || message->refusal)
        return message->abandon ? ENCLOSED_ABANDON : ENCLOSED_REFUSAL;
    return ENCLOSED_EXCHANGE;
}

void mailbox_send(Mailbox *mailbox, Role peer, GBytes *bytes)
{
    GBytes **place = &mailbox->peers[peer].sent.messages[kind_of(bytes)];
    if (*place && g_bytes_equal(*place, bytes))
        return;
    drop(place);
    *place = g_bytes_ref(bytes);
    mailbox->peers[peer].unsent = mailbox->peers[peer].changed = true;
}

bool mailbox_has_route(const Mailbox *mailbox, Role peer, GBytes *route)
{
    return mailbox && route && g_bytes_get_size(route) == ROUTE_BYTES &&
           memcmp(g_bytes_get_data(route, NULL), mailbox->peers[peer].taken.route, ROUTE_BYTES) ==
               0;
}

void mailbox_set_aside(Mailbox *mailbox, Role peer)
{
    mailbox->peers[peer].set_aside = true;
}

/* Why a file is left where it is; NULL if it is an envelope for this party. */
static const char *find_flaw(const Mailbox *mailbox, GBytes *bytes, Envelope *envelope)
{
    const Daemon *daemon = mailbox->daemon;
    if (!envelope_open(bytes, &daemon->keys, envelope))
        return "it is incomplete, altered, or not for this party's keys; copy it again";
    if (envelope->receiver != daemon->role || !is_peer(mailbox, envelope->sender))
        return "it is for another party";
    if (envelope->sender == ROLE_COORDINATOR &&
        memcmp(envelope->route, mailbox->peers[ROLE_COORDINATOR].sent.route, ROUTE_BYTES) != 0)
        return "it answers a daemon with another 'out' folder";
    return NULL;
}

/* Makes it the sender's envelope, unless that is as new. */
static bool take(Mailbox *mailbox, Envelope *envelope, GBytes *bytes, bool *fresh, GError **error)
{
    Role sender = envelope->sender;
    Peer *peer = &mailbox->peers[sender];
    if (envelope->number <= peer->taken.number)
        return true;
    g_autofree char *copy = copy_path(mailbox->daemon, sender, envelope->receiver);
    if (!write_file(copy, bytes, error))
        return false;
    envelope_clear(&peer->taken);
    peer->taken = *envelope;
    *envelope = (Envelope){0};
    peer->set_aside = false;
    fresh[sender] = true;
    readdress(peer);
    peer->unsent &= peer->changed || peer->sent.number > peer->taken.seen;
    note_activity(mailbox);
    return true;
}

static bool read_in(Mailbox *mailbox, const char *file, off_t size, bool *fresh, bool *flawed,
                    GError **error)
{
    g_autoptr(GError) problem = NULL;
    bool fits = (size_t)size <= message_size_limit(mailbox->daemon->study) + SIZE_MARGIN;
    g_autoptr(GBytes) bytes = fits ? read_file(file, &problem) : NULL;
    g_auto(Envelope) envelope = {0};
    const char *flaw = problem ? problem->message : "it is too large for this study";
    if (bytes)
        flaw = find_flaw(mailbox, bytes, &envelope);
    *flawed = flaw != NULL;
    if (flaw) {
        g_autofree char *shown = g_strescape(file, NULL);
        if (!g_error_matches(problem, G_FILE_ERROR, G_FILE_ERROR_NOENT))
            log_complaint("ignored %s: %s", shown, flaw);
        return true;
    }
    if (!take(mailbox, &envelope, bytes, fresh, error))
        return false;
    /* The medium may be read-only. */
    (void)remove(file);
    return true;
}

/* Names count for nothing, as the means of carrying may change them. A copy may also complete a
 * file and leave its size and time as they were, so with `again` the flawed ones are read once
 * more. */
static bool look(Mailbox *mailbox, bool again, bool *fresh, GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(GDir) entries = g_dir_open(mailbox->inbox, 0, &problem);
    if (problem)
        log_complaint("%s; still trying", problem->message);
    g_autoptr(GHashTable) known = mailbox->ignored;
    mailbox->ignored = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *file = g_build_filename(mailbox->inbox, name, NULL);
        struct stat status;
        if (name[0] == '.' || stat(file, &status) != 0 || !S_ISREG(status.st_mode))
            continue;
        g_autofree char *state =
            g_strdup_printf("%jd %jd %ld %s", (intmax_t)status.st_size,
                            (intmax_t)status.st_ctim.tv_sec, status.st_ctim.tv_nsec, name);
        bool flawed = g_hash_table_lookup(known, state) != NULL;
        if ((!g_hash_table_contains(known, state) || (flawed && again)) &&
            !read_in(mailbox, file, status.st_size, fresh, &flawed, error))
            return false;
        if (g_file_test(file, G_FILE_TEST_EXISTS))
            g_hash_table_insert(mailbox->ignored, g_steal_pointer(&state), flawed ? mailbox : NULL);
    }
    return true;
}

static void enqueue(Mailbox *mailbox, const Envelope *envelope)
{
    for (int kind = 0; kind < ENCLOSED_COUNT; kind++) {
        if (!envelope->messages[kind])
            continue;
        Delivery delivery = {g_bytes_new(envelope->route, ROUTE_BYTES),
                             g_bytes_ref(envelope->messages[kind]), envelope->sender};
        g_queue_push_tail(&mailbox->deliveries, g_memdup2(&delivery, sizeof delivery));
    }
}

static bool refill(Mailbox *mailbox, GError **error)
{
    bool fresh[PARTY_COUNT] = {0};
    gint64 now = g_get_monotonic_time();
    bool repeat = now >= mailbox->repeat_due;
    if (!look(mailbox, repeat, fresh, error))
        return false;
    /* A new file may outdate what is unsent. */
    bool any = fresh[ROLE_ELECTRICITY] || fresh[ROLE_GAS] || fresh[ROLE_COORDINATOR];
    if (!any && !post_all(mailbox, error))
        return false;
    if (repeat)
        mailbox->repeat_due = now + daemon_heartbeat(mailbox->daemon);
    for (int role = 0; role < PARTY_COUNT; role++) {
        Peer *peer = &mailbox->peers[role];
        if (fresh[role] || (repeat && !peer->set_aside))
            enqueue(mailbox, &peer->taken);
        if (fresh[role])
            drop_spent(&peer->taken, mailbox->daemon->study);
    }
    return true;
}

int mailbox_pause_ms(const Mailbox *mailbox)
{
    gint64 pause = (g_get_monotonic_time() - mailbox->active) / PAUSE_DIVISOR;
    return (int)(CLAMP(pause, SHORTEST_PAUSE_US, daemon_heartbeat(mailbox->daemon)) / US_PER_MS);
}

bool mailbox_receive(Mailbox *mailbox, int timeout_ms, Delivery *delivery, GError **error)
{
    if (g_queue_is_empty(&mailbox->deliveries) && !refill(mailbox, error))
        return false;
    g_autofree Delivery *next = g_queue_pop_head(&mailbox->deliveries);
    if (next)
        *delivery = *next;
    else
        g_poll(&(GPollFD){signals_descriptor(), G_IO_IN, 0}, 1,
               MIN(timeout_ms, mailbox_pause_ms(mailbox)));
    return true;
}

bool mailbox_is_drained(Mailbox *mailbox)
{
    for (int role = 0; role < PARTY_COUNT; role++)
        if (mailbox->peers[role].unsent)
            return false;
    if (!g_queue_is_empty(&mailbox->deliveries))
        return false;
    mailbox->repeat_due = 0;
    return mailbox->quiet_readings++ >= QUIET_READINGS;
}
