/* Where a daemon stands, as it tells `coplan status` through status.json and a lock. */
#pragma once

#include "common/study/study.h"

#define STANDING_FILE "status.json"
#define STANDING_SOLVING "its own solver"
#define STANDING_STOPPED "stopped by a signal; start it again to carry on"

enum { STANDING_WORD = 40, STANDING_TEXT = 240 };

typedef struct {
    Role role;
    char phase[STANDING_WORD];
    int round;
    double primal_residual; /* NAN if unknown */
    double dual_residual;
    char waiting_for[STANDING_TEXT]; /* empty if for nobody */
    char ended[STANDING_TEXT];       /* how; empty while it runs, or if it was killed */
    int64_t updated;                 /* seconds since 1970 */
} Standing;

/* A failure goes unreported: nothing depends on this file. */
void standing_write(const char *folder, const Standing *standing);
bool standing_read(const char *folder, Standing *standing, GError **error);

/* Makes the folder, and keeps other processes from locking it until the returned descriptor is
 * closed. -1 on a failure. */
int folder_lock(const char *folder, GError **error);
bool folder_is_locked(const char *folder);
