#include "common/daemon/agent_main.h"

#include "common/daemon/agent_session.h"
#include "common/daemon/inputs.h"
#include "common/daemon/signals.h"
#include "common/methods/slots/ranks.h"
#include "common/model/operator_folder.h"
#include "common/report/results.h"
#include "common/study/register.h"

#include <unistd.h>

static Operator *read_operator(Daemon *daemon, OperatorReader *read, const TableSpec *const *tables,
                               Faults *faults)
{
    const Config *config = daemon->config;
    if (!daemon->study || !g_file_test(config->data, G_FILE_TEST_IS_DIR))
        return NULL;
    Operator *owner = operator_folder_read(read, tables, daemon->study, config->data,
                                           daemon->arguments.overrides, faults);
    if (!owner)
        return NULL;
    if (daemon->inputs)
        inputs_add_tables(daemon->inputs, config, tables);
    g_autoptr(GArray) outages = operator_outages(owner);
    g_autofree char *file = register_path(config->study, daemon->role);
    if (daemon->study->contingencies && !register_matches(outages, daemon->registers[daemon->role]))
        faults_add(faults, file, 0,
                   "this is not the register of the outages in the tables; run 'coplan register' "
                   "and give the file to the other parties");
    return owner;
}

static ExitStatus lead(Daemon *daemon, Solver *solver)
{
    signals_catch();
    g_autoptr(GError) error = NULL;
    if (!daemon_open(daemon, &error))
        return daemon_close(daemon, EXIT_RUN_FAILED, error);
    if (ranks_count() > 1)
        log_line(LEVEL_INFO, "solving on %d MPI ranks", ranks_count());
    Responder *responder = responder_new(daemon, solver);
    Status outcome = STATUS_CONVERGED;
    agent_session_run(daemon, solver, responder, &outcome, &error);
    /* If the other operator declines at once, this one still gets the results that say so. */
    if (error && failure_status(error) != EXIT_DONE)
        responder_finish_writing(responder);
    ExitStatus status = daemon_close(daemon, results_exit_status(outcome), error);
    /* All that matters is on disk, so a solve is not waited for. */
    if (responder_is_busy(responder))
        _exit((int)status);
    responder_destroy(responder);
    return status;
}

static ExitStatus run(Daemon *daemon, Operator *owner)
{
    g_autoptr(GError) error = NULL;
    Solver *solver = solver_new(daemon, owner);
    ExitStatus status = EXIT_DONE;
    if (!solver_agree(solver, &error) || (ranks_self() > 0 && !solver_follow(solver, &error)))
        status = daemon_close(daemon, EXIT_RUN_FAILED, error);
    else if (ranks_self() == 0)
        status = lead(daemon, solver);
    /* After a failure the ranks are out of step, and would wait for each other. */
    if (ranks_count() > 1 && (status == EXIT_RUN_FAILED || status == EXIT_BAD_INPUT))
        _exit((int)status);
    solver_destroy(solver);
    return status;
}

ExitStatus agent_main(Role role, OperatorReader *read, const TableSpec *const *tables, int argc,
                      char **argv)
{
    g_auto(Daemon) daemon = {0};
    if (!daemon_parse(&daemon, role, argc, argv))
        return daemon.arguments.status;
    g_autoptr(Faults) faults = faults_new();
    daemon_read(&daemon, faults);
    Operator *owner = read_operator(&daemon, read, tables, faults);
    g_autoptr(GError) error = NULL;
    ExitStatus status = EXIT_BAD_INPUT;
    if (daemon_report(faults)) {
        /* mpirun ends the other ranks when one fails. */
    } else if (ranks_start(&error)) {
        status = run(&daemon, owner);
        ranks_stop(false);
    } else {
        status = daemon_close(&daemon, EXIT_RUN_FAILED, error);
    }
    operator_destroy(owner);
    return status;
}
