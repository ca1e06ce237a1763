/* The command's progress callback: it shows a run on the terminal, and turns signals into stops. */
#pragma once

#include "cli/run/progress.h"
#include "library/coplan.h"

typedef struct {
    const char *program;
    bool quiet;
    Progress progress;
    CoplanActivity activity;
    char *last_round; /* its line; NULL before the first */
    bool negotiated;
    bool settling;
} Watch;

Watch watch_new(const char *program, bool quiet);

/* Its context is a Watch. Ctrl-C ends a solve or a negotiation with its best plan so far. So does
 * SIGTERM a solve, while it ends a negotiation at a checkpoint. At other times they end the
 * program.
 */
CoplanCallback watch_follow;

/* Once the run has returned: clears the terminal's line for other text. */
void watch_end(Watch *watch);

/* Whether a signal has stopped a solve. */
bool watch_was_interrupted(void);
