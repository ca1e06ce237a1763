/* An operator's connection to the coordinator, or its mailbox: it stays up, sends heartbeats and
 * hands over only messages that message_read has passed. */
#pragma once

#include "common/daemon/daemon.h"

typedef struct Connection Connection;

Connection *connection_open(Daemon *daemon, GError **error);
void connection_close(Connection *connection);

/* Waits a while. Gives a message and its bytes, or NULL for both. Fails once the daemon must end.
 */
bool connection_wait(Connection *connection, int timeout_ms, Message **message, GBytes **bytes,
                     GError **error);

/* Dropped unless the connection is up: the coordinator then asks again. */
void connection_send(Connection *connection, GBytes *bytes);

bool connection_is_up(const Connection *connection);

/* Under --no-wait, for an operator with no other work: whether only a new file can bring any. */
bool connection_is_drained(Connection *connection);

/* The latest revision that the coordinator speaks; 0 until it has replied on this connection. */
int connection_revision(const Connection *connection);

/* From now on, each hello says that this operator cannot retrace its outdated run. */
void connection_report_lost_run(Connection *connection);
