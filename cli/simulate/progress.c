#include "cli/simulate/progress.h"

#include <stdio.h>
#include <unistd.h>

Progress progress_start(bool quiet)
{
    bool live = !quiet && isatty(STDOUT_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    return (Progress){quiet, live, .started = g_get_monotonic_time(), .text = "starting"};
}

static void show(Progress *progress)
{
    double seconds = (double)(g_get_monotonic_time() - progress->started) / G_USEC_PER_SEC;
    printf(progress->live ? "\r%s %6.1f s\033[K" : "%s %6.1f s\n", progress->text, seconds);
    (void)fflush(stdout);
    progress->shown = progress->live;
}

void progress_round(Progress *progress, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    if (progress->quiet || g_strv_length(words) != 4)
        return;
    g_snprintf(progress->text, sizeof progress->text,
               "round %3s  %-10s  residuals: primal %.1e, dual %.1e", words[0], words[1],
               g_ascii_strtod(words[2], NULL), g_ascii_strtod(words[3], NULL));
    show(progress);
}

void progress_tick(Progress *progress)
{
    if (progress->live)
        show(progress);
}

void progress_break(Progress *progress)
{
    if (progress->shown)
        putchar('\n');
    (void)fflush(stdout);
    progress->shown = false;
}
