/* Messages as files in a folder, in place of a connection. A party keeps one envelope for each peer
 * up to date there. It reads the newest that it has from each peer again at every heartbeat, which
 * stands in for the repeats of a peer that is connected. */
#pragma once

#include "common/daemon/daemon.h"
#include "common/wire/listener.h"

typedef struct Mailbox Mailbox;

/* Borrows the daemon, which must be open. */
Mailbox *mailbox_open(const Daemon *daemon, GError **error);

/* Writes what is still unsent, and logs a failure. Accepts NULL. */
void mailbox_close(Mailbox *mailbox);

/* Gives the next message. If there is none, it looks for new files, writes what is unsent, and
 * waits at most `timeout_ms` or until a signal. Without a message, `delivery` stays empty. */
bool mailbox_receive(Mailbox *mailbox, int timeout_ms, Delivery *delivery, GError **error);

/* How soon mailbox_receive should be called again. */
int mailbox_pause_ms(const Mailbox *mailbox);

/* Takes the place of the last message of its kind to that peer. */
void mailbox_send(Mailbox *mailbox, Role peer, GBytes *bytes);

/* Whether a route is that of a peer's envelopes. `mailbox` may be NULL. */
bool mailbox_has_route(const Mailbox *mailbox, Role peer, GBytes *route);

/* The peer has been heard on a connection, so its last envelope is out of date. */
void mailbox_set_aside(Mailbox *mailbox, Role peer);

/* For a daemon with no other work, before each mailbox_receive: whether nothing more can happen
 * until a new file comes. */
bool mailbox_is_drained(Mailbox *mailbox);
