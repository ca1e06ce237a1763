/* Shows the rounds going by: one live line on a terminal, and a plain line for each elsewhere. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    bool quiet;
    bool live;
    bool shown; /* the live line is on the screen */
    gint64 started;
    char text[128]; /* the last round */
} Progress;

Progress progress_start(bool quiet);

/* `line` is "NUMBER PHASE PRIMAL DUAL", as the coordinator prints it. */
void progress_round(Progress *progress, const char *line);

/* Keeps the live line's clock going. */
void progress_tick(Progress *progress);

/* Leaves the live line standing, so that other text can follow. */
void progress_break(Progress *progress);
