#include "cli/command.h"
#include "cli/run/parties.h"
#include "common/daemon/status_file.h"

#include <math.h>

static void print_status(const DaemonStatus *daemon, bool running)
{
    const char *state = *daemon->ended ? "not running" : "not running; start it again to carry on";
    printf("%s: %s\n  phase: %s\n  round: %d\n", role_name(daemon->role),
           running ? "running" : state, daemon->phase, daemon->round);
    if (!isnan(daemon->primal_residual))
        printf("  residuals: primal %.2e, dual %.2e\n", daemon->primal_residual,
               daemon->dual_residual);
    if (running && *daemon->waiting_for)
        printf("  waiting for: %s\n", daemon->waiting_for);
    if (*daemon->ended)
        printf("  ended: %s\n", daemon->ended);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(daemon->updated);
    g_autofree char *stamp = time ? g_date_time_format_iso8601(time) : NULL;
    printf("  since: %s\n", stamp ? stamp : "unknown");
}

ExitStatus command_status(int argc, char **argv)
{
    g_autofree char *config = NULL;
    const GOptionEntry options[] = {PARTY_OPTION(config), G_OPTION_ENTRY_NULL};
    const Usage usage = {
        .program = "coplan status",
        .operands = "[DIR...]",
        .summary =
            "Shows a daemon's phase, round and residuals, and whom it waits for. DIR is its\n"
            "results folder, or that of a simulation.",
        .options = options,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    g_auto(GStrv) folders = parties_find(&usage, config, arguments.operands);
    ExitStatus status = folders ? EXIT_DONE : EXIT_BAD_INPUT;
    for (char **folder = folders; folders && *folder; folder++) {
        DaemonStatus daemon;
        g_autoptr(GError) error = NULL;
        if (daemon_status_read(*folder, &daemon, &error)) {
            print_status(&daemon, folder_is_locked(*folder));
            continue;
        }
        (void)fprintf(stderr, "%s: no daemon has reported here: %s\n", usage.program,
                      error->message);
        status = EXIT_BAD_INPUT;
    }
    return status;
}
