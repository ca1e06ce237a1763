/* Where a daemon stands, as it tells `coplan status` through status.json and a lock. */
#pragma once

#include "common/study/study.h"

#define DAEMON_STATUS_FILE "status.json"
#define DAEMON_STATUS_SOLVING "its own solver"
#define DAEMON_STATUS_STOPPED "stopped by a signal; start it again to carry on"

enum { DAEMON_STATUS_WORD = 40, DAEMON_STATUS_TEXT = 240 };

typedef struct {
    Role role;
    char phase[DAEMON_STATUS_WORD];
    int round;
    double primal_residual; /* NAN if unknown */
    double dual_residual;
    char waiting_for[DAEMON_STATUS_TEXT]; /* empty if for nobody */
    char ended[DAEMON_STATUS_TEXT];       /* how; empty while it runs, or if it was killed */
    int64_t updated;                      /* seconds since 1970 */
} DaemonStatus;

/* A failure goes unreported: nothing depends on this file. */
void daemon_status_write(const char *folder, const DaemonStatus *status);
bool daemon_status_read(const char *folder, DaemonStatus *status, GError **error);

/* Makes the folder, and keeps other processes from locking it until the returned descriptor is
 * closed. -1 on a failure. */
int folder_lock(const char *folder, GError **error);
bool folder_is_locked(const char *folder);
