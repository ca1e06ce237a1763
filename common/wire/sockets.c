#include "common/wire/sockets.h"

#include <errno.h>
#include <zmq.h>

enum { SIZE_MARGIN = 16 << 20, QUEUE_LENGTH = 64, KEEPALIVE_SECONDS = 60 };

static void set_number(void *socket, int option, int value)
{
    zmq_setsockopt(socket, option, &value, sizeof value);
}

void *socket_new(void *context, int type, size_t size_limit)
{
    void *socket = zmq_socket(context, type);
    if (!socket)
        g_error("cannot make a socket: %s", zmq_strerror(errno));
    int64_t largest = (int64_t)size_limit + SIZE_MARGIN;
    zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &largest, sizeof largest);
    set_number(socket, ZMQ_SNDHWM, QUEUE_LENGTH);
    set_number(socket, ZMQ_RCVHWM, QUEUE_LENGTH);
    set_number(socket, ZMQ_TCP_KEEPALIVE, 1);
    set_number(socket, ZMQ_TCP_KEEPALIVE_IDLE, KEEPALIVE_SECONDS);
    return socket;
}

char *socket_host(const char *address)
{
    const char *host = strrchr(address, '/') + 1;
    gsize length = (gsize)(strrchr(address, ':') - host);
    return *host == '[' ? g_strndup(host + 1, length - 2) : g_strndup(host, length);
}

void *socket_monitor(void *context, void *socket, int more_events)
{
    static gint made;
    g_autofree char *address = g_strdup_printf("inproc://monitor-%d", g_atomic_int_add(&made, 1));
    zmq_socket_monitor(socket, address,
                       ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                           ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                           ZMQ_EVENT_DISCONNECTED | more_events);
    void *monitor = socket_new(context, ZMQ_PAIR, 0);
    /* A full queue of events would block ZeroMQ's own thread. */
    set_number(monitor, ZMQ_RCVHWM, 0);
    zmq_connect(monitor, address);
    return monitor;
}

int socket_event(void *monitor)
{
    bool more = false;
    g_autoptr(GBytes) frame = socket_receive(monitor, &more, NULL);
    uint16_t event = 0;
    if (frame && g_bytes_get_size(frame) >= sizeof event)
        memcpy(&event, g_bytes_get_data(frame, NULL), sizeof event);
    socket_skip(monitor, more);
    return event;
}

GBytes *socket_receive(void *socket, bool *more, char **user)
{
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    int size = 0;
    do
        size = zmq_msg_recv(&frame, socket, ZMQ_DONTWAIT);
    while (size < 0 && errno == EINTR);
    GBytes *bytes = size < 0 ? NULL : g_bytes_new(zmq_msg_data(&frame), zmq_msg_size(&frame));
    *more = bytes && zmq_msg_more(&frame);
    if (user)
        *user = bytes ? g_strdup(zmq_msg_gets(&frame, "User-Id")) : NULL;
    zmq_msg_close(&frame);
    return bytes;
}

bool socket_skip(void *socket, bool more)
{
    bool any = more;
    while (more)
        g_bytes_unref(socket_receive(socket, &more, NULL));
    return any;
}

bool socket_send(void *socket, GBytes *frame, bool more)
{
    gsize size = 0;
    const void *data = g_bytes_get_data(frame, &size);
    int sent = 0;
    do
        sent = zmq_send(socket, data, size, ZMQ_DONTWAIT | (more ? ZMQ_SNDMORE : 0));
    while (sent < 0 && errno == EINTR);
    return sent >= 0;
}

void socket_close(void *socket, int linger_ms)
{
    if (!socket)
        return;
    zmq_socket_monitor(socket, NULL, 0);
    set_number(socket, ZMQ_LINGER, linger_ms);
    zmq_close(socket);
}

void socket_end_context(void *context)
{
    while (zmq_ctx_term(context) != 0 && errno == EINTR)
        continue;
}
