/* The live line of a solve. */
#include "cli/run/watch.h"
#include "library/solve/monitor.h"
#include "tests/support/support.h"

#include <pty.h>
#include <unistd.h>

static void read_until(int screen, GString *shown, const char *text)
{
    char buffer[256];
    while (!strstr(shown->str, text)) {
        ssize_t size = read(screen, buffer, sizeof buffer);
        cr_assert_gt(size, 0);
        g_string_append_len(shown, buffer, size);
    }
}

typedef struct {
    int screen;
    GString *shown;
} Terminal;

static bool pass_two_stages(Monitor *monitor, void *data, G_GNUC_UNUSED GError **error)
{
    Terminal *terminal = data;
    monitor_begin(monitor, COPLAN_SOLVING, "solving");
    monitor_stage(monitor, "relaxation", 0.0125);
    read_until(terminal->screen, terminal->shown, "\rrelaxation, gap 1.25% ");
    monitor_stage(monitor, "a stage whose name is too long for the line", NAN);
    read_until(terminal->screen, terminal->shown, "\ra stage whose name is too lo ");
    return true;
}

Test(watch, draws_stage_gap_and_time_on_a_terminal_alone, .timeout = TEST_SECONDS)
{
    int screen = -1;
    int terminal = -1;
    if (openpty(&screen, &terminal, NULL, NULL, &(struct winsize){.ws_col = 40}) != 0)
        cr_skip_test("there are no pseudo-terminals here");
    g_setenv("TERM", "xterm", TRUE);
    cr_assert(freopen("/dev/null", "w", stdout));
    cr_assert(!progress_start(false).live);
    cr_assert(dup2(terminal, STDOUT_FILENO) >= 0);
    cr_assert(!progress_start(true).live);

    g_autoptr(GString) shown = g_string_new("");
    Watch watch = watch_new("coplan", false);
    cr_assert(monitor_run(pass_two_stages, &(Terminal){screen, shown}, watch_follow, &watch, NULL));
    watch_end(&watch);
    read_until(screen, shown, " s\033[K\r\033[K");
    cr_assert(!strchr(shown->str, '\n'));
}
