#include "common/daemon/signals.h"
#include "common/out_of_memory.h"
#include "common/report/results.h"
#include "coordinator/session.h"

int main(int argc, char **argv)
{
    g_auto(Daemon) daemon = {0};
    if (!daemon_parse(&daemon, ROLE_COORDINATOR, argc, argv))
        return (int)daemon.arguments.status;
    g_autoptr(Faults) faults = faults_new();
    daemon_read(&daemon, faults);
    if (daemon_report(faults))
        return EXIT_BAD_INPUT;
    signals_catch();
    g_autoptr(GError) error = NULL;
    Status status = STATUS_CONVERGED;
    session_run(&daemon, &status, &error);
    return (int)daemon_close(&daemon, results_exit_status(status), error);
}
