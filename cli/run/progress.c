#include "cli/run/progress.h"

#include "common/clock.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, CLOCK_COLUMNS = 12 };

Progress progress_start(bool quiet)
{
    bool live = !quiet && isatty(STDOUT_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    return (Progress){quiet, live, .started = g_get_monotonic_time()};
}

/* A line that wraps cannot be drawn over. */
static int room_for_text(void)
{
    struct winsize size = {0};
    bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return MAX((known ? size.ws_col : USUAL_COLUMNS) - CLOCK_COLUMNS, 0);
}

void progress_show(Progress *progress, const char *text)
{
    if (!progress->live)
        return;
    printf("\r%.*s %6.1f s\033[K", room_for_text(), text, seconds_since(progress->started));
    (void)fflush(stdout);
    progress->shown = true;
}

void progress_announce(Progress *progress, const char *text)
{
    progress_show(progress, text);
    if (progress->live || progress->quiet)
        return;
    printf("%s %6.1f s\n", text, seconds_since(progress->started));
    (void)fflush(stdout);
}

static void end_line(Progress *progress, const char *ending)
{
    if (progress->shown)
        (void)fputs(ending, stdout);
    (void)fflush(stdout);
    progress->shown = false;
}

void progress_break(Progress *progress)
{
    end_line(progress, "\n");
}

void progress_erase(Progress *progress)
{
    end_line(progress, "\r\033[K");
}
