/* What both ends of a connection do with ZeroMQ. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A socket that drops a peer whose frame lies far above `size_limit`. Frames a little above it
 * still arrive, so that their refusal can be logged with the sender's name. */
void *socket_new(void *context, int type, size_t size_limit);

/* The host in SCHEME://HOST:PORT, without brackets. The caller frees it. */
char *socket_host(const char *address);

/* A socket on which the handshakes and disconnections of `socket` are announced, and `more_events`.
 */
void *socket_monitor(void *context, void *socket, int more_events);

/* The next ZMQ_EVENT_* of a monitor, or 0. */
int socket_event(void *monitor);

/* The next waiting frame, or NULL. `user` receives the name that ZAP gave its sender, if it is not
 * NULL; the caller frees it. */
GBytes *socket_receive(void *socket, bool *more, char **user);

/* Takes the frames that are left of a message. Returns whether there were any. */
bool socket_skip(void *socket, bool more);

/* Never waits: what cannot be queued is dropped, and sent again after a heartbeat. */
bool socket_send(void *socket, GBytes *frame, bool more);

/* Waits at most `linger_ms` for queued messages once the context ends. Accepts NULL. */
void socket_close(void *socket, int linger_ms);

void socket_end_context(void *context);
