/* An operator's end: a CURVE client that dials out, and talks only to the coordinator's key. */
#pragma once

#include "common/wire/keys.h"

typedef struct Dialer Dialer;

typedef enum {
    DIALER_NOTHING,
    DIALER_MESSAGE,
    DIALER_CONNECTED,
    DIALER_DISCONNECTED,
    DIALER_REFUSED,   /* the other end does not know this key */
    DIALER_STRANGER,  /* the handshake broke down, as it does if the other end has another key */
    DIALER_UNREACHED, /* a host name leads nowhere; a redial tries the other of IPv4 and IPv6 */
} DialerEvent;

/* Borrows the address, the proxy (socks5://HOST:PORT, or NULL) and the keys. It need not find
 * anyone listening yet. */
Dialer *dialer_new(const char *address, const char *proxy, const Keyring *keys, size_t size_limit,
                   GError **error);
void dialer_destroy(Dialer *dialer);

/* Drops the connection and what is queued for it, and dials again. ZeroMQ does so by itself after a
 * lost connection, but not after a failed handshake or an oversized frame. */
bool dialer_redial(Dialer *dialer, GError **error);

/* Waits for an event, the timeout, or `wake` (a descriptor, or -1) to become readable. With
 * DIALER_MESSAGE, the caller owns `*bytes`. */
DialerEvent dialer_wait(Dialer *dialer, int wake, int timeout_ms, GBytes **bytes);
void dialer_send(Dialer *dialer, GBytes *bytes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dialer, dialer_destroy)
