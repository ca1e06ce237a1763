/* An operator's line to the coordinator: it stays up, sends heartbeats and hands over only
 * messages that message_read has passed. */
#pragma once

#include "common/daemon/daemon.h"

typedef struct Line Line;

Line *line_open(Daemon *daemon, GError **error);
void line_close(Line *line);

/* Waits a while. Gives a message and its bytes, or NULL for both. Fails once the daemon must end.
 */
bool line_wait(Line *line, int timeout_ms, Message **message, GBytes **bytes, GError **error);

/* Dropped unless the line is up: the coordinator then asks again. */
void line_send(Line *line, GBytes *bytes);

bool line_is_up(const Line *line);

/* The latest revision that the coordinator speaks; 0 until it has replied on this connection. */
int line_revision(const Line *line);

/* From now on, each hello says that this operator cannot retrace its outdated run. */
void line_report_lost_run(Line *line);
