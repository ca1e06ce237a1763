/* One daemon of a simulation. It is in a process group of its own, so that Ctrl-C does not reach
 * it, and it dies with the thread that started it. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    GPid pid;        /* 0 unless it is running */
    int output;      /* its standard output and error; -1 unless it is running */
    int wait_status; /* once it has ended */
    GString *unread;
    GString *complaints; /* its errors, and whatever it printed outside its log */
    FILE *log;
} Child;

bool child_start(Child *child, char **command, const char *log_file, GError **error);

/* Takes in what it has printed. At the end of that, waits for it and sets `pid` to 0. */
void child_read(Child *child);

/* The next line of --progress among what was read, or NULL. The caller frees it. */
char *child_next_event(Child *child);

void child_signal(const Child *child, int number);

/* Kills it if it is still running. */
void child_clear(Child *child);
