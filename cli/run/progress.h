/* Shows how a run is going: one live line on a terminal, with the time since it began. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    bool quiet;
    bool live;
    bool shown; /* the live line is on the screen */
    gint64 started;
} Progress;

Progress progress_start(bool quiet);

/* Redraws the live line. Shows nothing unless there is a terminal. */
void progress_show(Progress *progress, const char *text);

/* The same, but without a terminal it prints a plain line. */
void progress_announce(Progress *progress, const char *text);

/* Leaves the live line standing, or takes it away, so that other text can follow. */
void progress_break(Progress *progress);
void progress_erase(Progress *progress);
