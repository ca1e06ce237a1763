/* The coordinator's end: a CURVE server that admits the two operators' keys and no other. */
#pragma once

#include "common/wire/keys.h"

typedef struct Listener Listener;

typedef struct {
    GBytes *route; /* the connection */
    GBytes *bytes;
    Role role; /* that the connection's key is bound to */
} Delivery;

/* Told of each connection or message that is turned away, and of each connection that ends. */
typedef void Complaint(const char *text, bool refused);

/* Borrows the keys. A port of "*" picks a free one. A host of "*" stands for all addresses of both
 * families, and a host name for those of its addresses that this machine has. */
Listener *listener_new(const char *address, const Keyring *keys, size_t size_limit,
                       Complaint *complain, GError **error);
void listener_destroy(Listener *listener);

/* All that it listens on, with spaces between. */
const char *listener_address(const Listener *listener);

/* Waits for a message. False if none has come by the timeout, or something else ended the wait,
 * such as `wake` (a descriptor, or -1) becoming readable. */
bool listener_receive(Listener *listener, int wake, int timeout_ms, Delivery *delivery);
void listener_send(Listener *listener, GBytes *route, GBytes *bytes);

void delivery_clear(Delivery *delivery);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Delivery, delivery_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Listener, listener_destroy)
