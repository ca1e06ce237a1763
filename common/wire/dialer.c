#include "common/wire/dialer.h"

#include "common/wire/failure.h"
#include "common/wire/sockets.h"

#include <errno.h>
#include <zmq.h>

enum { LINGER_MS = 5000, FIRST_RETRY_MS = 20, LONGEST_RETRY_MS = 1000, CONNECT_MS = 10000 };

struct Dialer {
    const char *address;
    const char *proxy;
    const Keyring *keys;
    size_t size_limit;
    void *context;
    void *socket;
    void *monitor;
    bool connected;
    bool named; /* the first hop has a host name, which may have addresses of either family */
    bool ipv6;
    bool unreached; /* since the last dial */
};

Dialer *dialer_new(const char *address, const char *proxy, const Keyring *keys, size_t size_limit,
                   GError **error)
{
    g_autoptr(Dialer) dialer = g_new(Dialer, 1);
    *dialer = (Dialer){address, proxy, keys, size_limit, .context = zmq_ctx_new()};
    g_autofree char *host = socket_host(proxy ? proxy : address);
    dialer->named = !g_hostname_is_ip_address(host);
    dialer->ipv6 = strchr(host, ':') != NULL;
    return dialer_redial(dialer, error) ? g_steal_pointer(&dialer) : NULL;
}

void dialer_destroy(Dialer *dialer)
{
    if (!dialer)
        return;
    socket_close(dialer->socket, dialer->connected ? LINGER_MS : 0);
    socket_close(dialer->monitor, 0);
    socket_end_context(dialer->context);
    g_free(dialer);
}

bool dialer_redial(Dialer *dialer, GError **error)
{
    socket_close(dialer->socket, 0);
    socket_close(dialer->monitor, 0);
    void *socket = dialer->socket = socket_new(dialer->context, ZMQ_DEALER, dialer->size_limit);
    dialer->monitor =
        socket_monitor(dialer->context, socket, dialer->named ? ZMQ_EVENT_CONNECT_RETRIED : 0);
    dialer->ipv6 ^= dialer->unreached;
    dialer->connected = dialer->unreached = false;
    const Keyring *keys = dialer->keys;
    int first = FIRST_RETRY_MS;
    int longest = LONGEST_RETRY_MS;
    int patience = CONNECT_MS;
    int ipv6 = dialer->ipv6;
    const char *proxy = dialer->proxy ? strrchr(dialer->proxy, '/') + 1 : NULL;
    if ((proxy && zmq_setsockopt(socket, ZMQ_SOCKS_PROXY, proxy, strlen(proxy)) != 0) ||
        zmq_setsockopt(socket, ZMQ_CONNECT_TIMEOUT, &patience, sizeof patience) != 0 ||
        zmq_setsockopt(socket, ZMQ_CURVE_SERVERKEY, keys->parties[ROLE_COORDINATOR].curve,
                       KEY_BYTES) != 0 ||
        zmq_setsockopt(socket, ZMQ_CURVE_PUBLICKEY, keys->own.public.curve, KEY_BYTES) != 0 ||
        zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, keys->own.curve, KEY_BYTES) != 0 ||
        zmq_setsockopt(socket, ZMQ_RECONNECT_IVL, &first, sizeof first) != 0 ||
        zmq_setsockopt(socket, ZMQ_RECONNECT_IVL_MAX, &longest, sizeof longest) != 0 ||
        zmq_setsockopt(socket, ZMQ_IPV6, &ipv6, sizeof ipv6) != 0 ||
        zmq_connect(socket, dialer->address) != 0)
        return failure_set(error, EXIT_BAD_INPUT, "cannot dial %s: %s", dialer->address,
                           zmq_strerror(errno));
    return true;
}

static DialerEvent take_event(Dialer *dialer)
{
    int event = socket_event(dialer->monitor);
    if (event == 0)
        return DIALER_NOTHING;
    dialer->unreached = event == ZMQ_EVENT_CONNECT_RETRIED;
    dialer->connected = event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED;
    if (dialer->connected)
        return DIALER_CONNECTED;
    if (dialer->unreached)
        return DIALER_UNREACHED;
    if (event == ZMQ_EVENT_DISCONNECTED)
        return DIALER_DISCONNECTED;
    return event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH ? DIALER_REFUSED : DIALER_STRANGER;
}

DialerEvent dialer_wait(Dialer *dialer, int wake, int timeout_ms, GBytes **bytes)
{
    zmq_pollitem_t items[] = {{dialer->socket, 0, ZMQ_POLLIN, 0},
                              {dialer->monitor, 0, ZMQ_POLLIN, 0},
                              {NULL, wake, ZMQ_POLLIN, 0}};
    if (zmq_poll(items, wake < 0 ? 2 : 3, timeout_ms) <= 0)
        return DIALER_NOTHING;
    if (items[1].revents)
        return take_event(dialer);
    bool more = false;
    *bytes = items[0].revents ? socket_receive(dialer->socket, &more, NULL) : NULL;
    /* A message of several frames arrives as an empty one, which no check lets through. */
    if (socket_skip(dialer->socket, more)) {
        g_bytes_unref(*bytes);
        *bytes = g_bytes_new(NULL, 0);
    }
    return *bytes ? DIALER_MESSAGE : DIALER_NOTHING;
}

void dialer_send(Dialer *dialer, GBytes *bytes)
{
    socket_send(dialer->socket, bytes, false);
}
