/* The live line of a solve. */
#include "library/solve/ticker.h"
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

Test(ticker, draws_stage_gap_and_time_on_a_terminal_alone, .timeout = TEST_SECONDS)
{
    int screen = -1;
    int terminal = -1;
    if (openpty(&screen, &terminal, NULL, NULL, &(struct winsize){.ws_col = 40}) != 0)
        cr_skip_test("there are no pseudo-terminals here");
    g_setenv("TERM", "xterm", TRUE);
    cr_assert(freopen("/dev/null", "w", stdout));
    cr_assert_null(ticker_start(false));
    cr_assert(dup2(terminal, STDOUT_FILENO) >= 0);
    cr_assert_null(ticker_start(true));

    g_autoptr(GString) shown = g_string_new("");
    Ticker *ticker = ticker_start(false);
    ticker_report(ticker, "relaxation", 0.0125);
    read_until(screen, shown, "\rrelaxation, gap 1.25% ");
    ticker_report(ticker, "a stage whose name is too long for the line", NAN);
    read_until(screen, shown, "\ra stage whose name is too lo ");
    ticker_stop(ticker);
    read_until(screen, shown, " s\033[K\r\033[K");
    cr_assert(!strchr(shown->str, '\n'));
}
