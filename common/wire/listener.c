#include "common/wire/listener.h"

#include "common/wire/bytes.h"
#include "common/wire/failure.h"
#include "common/wire/sockets.h"

#include <errno.h>
#include <netdb.h>
#include <zmq.h>

enum { LINGER_MS = 5000, LONGEST_ADDRESS = 256 };

/* The frames of a request in the ZeroMQ Authentication Protocol (RFC 27). */
enum {
    ZAP_VERSION,
    ZAP_ID,
    ZAP_DOMAIN,
    ZAP_ADDRESS,
    ZAP_ROUTE,
    ZAP_MECHANISM,
    ZAP_KEY,
    ZAP_FRAMES
};

struct Listener {
    const Keyring *keys;
    Complaint *complain;
    void *context;
    void *socket;
    void *doorman; /* answers ZAP requests */
    void *monitor;
    GString *addresses;
};

/* After the first address, a port of "*" stands for the one that was picked. */
static bool bind_host(Listener *listener, const char *host, const char *port, int ipv6)
{
    GString *bound = listener->addresses;
    g_autofree char *address =
        g_strdup_printf(strchr(host, ':') ? "tcp://[%s]:%s" : "tcp://%s:%s", host,
                        bound->len > 0 ? strrchr(bound->str, ':') + 1 : port);
    char endpoint[LONGEST_ADDRESS];
    size_t size = sizeof endpoint;
    if (zmq_setsockopt(listener->socket, ZMQ_IPV6, &ipv6, sizeof ipv6) != 0 ||
        zmq_bind(listener->socket, address) != 0 ||
        zmq_getsockopt(listener->socket, ZMQ_LAST_ENDPOINT, endpoint, &size) != 0)
        return false;
    g_string_append_printf(bound, "%s%s", bound->len > 0 ? " " : "", endpoint);
    return true;
}

/* Returns why it failed, or NULL. */
static const char *bind_name(Listener *listener, const char *name, const char *port)
{
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(name, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (failure)
        return gai_strerror(failure);
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const char *cause = NULL;
    for (const struct addrinfo *each = found; each && !cause; each = each->ai_next) {
        char host[LONGEST_ADDRESS];
        if (getnameinfo(each->ai_addr, each->ai_addrlen, host, sizeof host, NULL, 0,
                        NI_NUMERICHOST) == 0 &&
            g_hash_table_add(tried, g_strdup(host)) &&
            !bind_host(listener, host, port, each->ai_family == AF_INET6) &&
            errno != EADDRNOTAVAIL && errno != ENODEV && errno != EAFNOSUPPORT)
            cause = zmq_strerror(errno);
    }
    freeaddrinfo(found);
    return cause || listener->addresses->len > 0 ? cause : "this machine has none of its addresses";
}

/* ZeroMQ itself knows addresses, "*" and the names of interfaces. */
static const char *bind_all(Listener *listener, const char *address)
{
    g_autofree char *host = socket_host(address);
    const char *port = strrchr(address, ':') + 1;
    bool named = !g_hostname_is_ip_address(host) && *host != '*';
    if (bind_host(listener, host, port, *host == '*' || strchr(host, ':')) ||
        (named && errno == ENODEV && bind_host(listener, host, port, true)))
        return NULL;
    return named && errno == ENODEV ? bind_name(listener, host, port) : zmq_strerror(errno);
}

Listener *listener_new(const char *address, const Keyring *keys, size_t size_limit,
                       Complaint *complain, GError **error)
{
    g_autoptr(Listener) listener = g_new0(Listener, 1);
    listener->keys = keys;
    listener->complain = complain;
    listener->addresses = g_string_new("");
    listener->context = zmq_ctx_new();
    listener->doorman = socket_new(listener->context, ZMQ_REP, 0);
    void *socket = listener->socket = socket_new(listener->context, ZMQ_ROUTER, size_limit);
    listener->monitor = socket_monitor(listener->context, socket, 0);
    int yes = 1;
    bool failed = zmq_bind(listener->doorman, "inproc://zeromq.zap.01") != 0 ||
                  zmq_setsockopt(socket, ZMQ_CURVE_SERVER, &yes, sizeof yes) != 0 ||
                  zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, keys->own.curve, KEY_BYTES) != 0 ||
                  zmq_setsockopt(socket, ZMQ_ZAP_DOMAIN, "coplan", strlen("coplan")) != 0;
    const char *cause = failed ? zmq_strerror(errno) : bind_all(listener, address);
    if (cause) {
        failure_set(error, EXIT_RUN_FAILED, "cannot listen on %s: %s", address, cause);
        return NULL;
    }
    return g_steal_pointer(&listener);
}

void listener_destroy(Listener *listener)
{
    if (!listener)
        return;
    socket_close(listener->socket, LINGER_MS);
    socket_close(listener->monitor, 0);
    socket_close(listener->doorman, 0);
    socket_end_context(listener->context);
    g_string_free(listener->addresses, TRUE);
    g_free(listener);
}

const char *listener_address(const Listener *listener)
{
    return listener->addresses->str;
}

static bool frame_is(GBytes *frame, const void *data, size_t size)
{
    return g_bytes_get_size(frame) == size &&
           memcmp(g_bytes_get_data(frame, NULL), data, size) == 0;
}

/* The name of the operator whose key the request shows, or NULL. */
static const char *identify(const Listener *listener, GBytes *const *frames)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++)
        if (frame_is(frames[ZAP_MECHANISM], "CURVE", strlen("CURVE")) &&
            frame_is(frames[ZAP_KEY], listener->keys->parties[role].curve, KEY_BYTES))
            return role_name(role);
    gsize size = 0;
    const char *address = g_bytes_get_data(frames[ZAP_ADDRESS], &size);
    g_autofree char *key =
        bytes_to_hex(g_bytes_get_data(frames[ZAP_KEY], NULL), g_bytes_get_size(frames[ZAP_KEY]));
    g_autofree char *text = g_strdup_printf("refused a connection from %.*s: unknown key %s",
                                            (int)size, address ? address : "", key);
    listener->complain(text, true);
    return NULL;
}

static void send_text(void *socket, const char *text, bool more)
{
    g_autoptr(GBytes) frame = g_bytes_new_static(text, strlen(text));
    socket_send(socket, frame, more);
}

static void answer_door(Listener *listener)
{
    GBytes *frames[ZAP_FRAMES];
    bool more = true;
    for (int i = 0; i < ZAP_FRAMES; i++) {
        GBytes *frame = more ? socket_receive(listener->doorman, &more, NULL) : NULL;
        if (!frame && i == 0)
            return;
        frames[i] = frame ? frame : g_bytes_new(NULL, 0);
    }
    socket_skip(listener->doorman, more);
    const char *user = identify(listener, frames);
    send_text(listener->doorman, "1.0", true);
    socket_send(listener->doorman, frames[ZAP_ID], true);
    send_text(listener->doorman, user ? "200" : "400", true);
    send_text(listener->doorman, user ? "OK" : "unknown key", true);
    send_text(listener->doorman, user ? user : "", true);
    send_text(listener->doorman, "", false);
    for (int i = 0; i < ZAP_FRAMES; i++)
        g_bytes_unref(frames[i]);
}

static void note_events(Listener *listener)
{
    for (int event; (event = socket_event(listener->monitor));)
        if (event == ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL)
            listener->complain(
                "refused a connection: it is not encrypted for this coordinator's key", true);
        else if (event == ZMQ_EVENT_DISCONNECTED)
            listener->complain("a connection ended: the peer left, was refused, or sent a "
                               "malformed or oversized frame",
                               false);
}

static bool take(Listener *listener, Delivery *delivery)
{
    bool more = false;
    g_autofree char *user = NULL;
    delivery->route = socket_receive(listener->socket, &more, NULL);
    delivery->bytes = more ? socket_receive(listener->socket, &more, &user) : NULL;
    if (socket_skip(listener->socket, more))
        listener->complain("refused a message: malformed: it has more than one frame", true);
    else if (delivery->bytes && role_from_name(user, &delivery->role))
        return true;
    delivery_clear(delivery);
    return false;
}

bool listener_receive(Listener *listener, int wake, int timeout_ms, Delivery *delivery)
{
    zmq_pollitem_t items[] = {{listener->socket, 0, ZMQ_POLLIN, 0},
                              {listener->doorman, 0, ZMQ_POLLIN, 0},
                              {listener->monitor, 0, ZMQ_POLLIN, 0},
                              {NULL, wake, ZMQ_POLLIN, 0}};
    if (zmq_poll(items, wake < 0 ? 3 : 4, timeout_ms) <= 0)
        return false;
    if (items[1].revents)
        answer_door(listener);
    if (items[2].revents)
        note_events(listener);
    return items[0].revents && take(listener, delivery);
}

void listener_send(Listener *listener, GBytes *route, GBytes *bytes)
{
    if (socket_send(listener->socket, route, true))
        socket_send(listener->socket, bytes, false);
}

void delivery_clear(Delivery *delivery)
{
    g_clear_pointer(&delivery->route, g_bytes_unref);
    g_clear_pointer(&delivery->bytes, g_bytes_unref);
}
