#include "library/simulate/simulate.h"

#include "common/daemon/status_file.h"
#include "common/report/results.h"
#include "library/case/rules.h"
#include "library/simulate/stage.h"
#include "library/simulate/supervisor.h"
#include "library/simulate/walk_away.h"

#include <unistd.h>

/* Takes `whole` over. */
static bool run_daemons(const SimulateOptions *options, Case *whole, RunEnd *end, GError **error)
{
    Monitor *monitor = options->solve.monitor;
    monitor_begin(monitor, COPLAN_NEGOTIATING, "starting");
    bool prepared = stage_prepare(options, whole->study, error);
    int last_round = walk_away_round(whole);
    g_autofree char *rules = rules_text(whole);
    g_autofree char *reopen = stage_run_to_reopen(options, whole->study);
    case_destroy(whole);
    SimulateOptions limited = walk_away_options(options, last_round);
    limited.reopen = reopen;
    if (!prepared || !supervise(&limited, &end->status, error))
        return false;
    monitor_begin(monitor, COPLAN_WRITING, "writing the results");
    if (!results_merge(options->solve.out, (bool[]){true, true}, error) ||
        !walk_away_conclude(options, last_round, &end->status, error))
        return false;
    end->advice = end->status == EXIT_INFEASIBLE ? g_steal_pointer(&rules) : NULL;
    return true;
}

bool simulate(const SimulateOptions *options, Case *whole, Faults *warnings, RunEnd *end,
              GError **error)
{
    g_autoptr(Case) owned = whole;
    /* Without links no quantity joins the operators, and each one's own optimum is the joint one.
     */
    if (whole->study->link_count == 0) {
        monitor_tell(
            options->solve.monitor, COPLAN_EVENT_NOTICE,
            "The study has no links, so there is nothing to negotiate: solving it directly.");
        return solve_and_write(&options->solve, whole, NULL, warnings, end, error);
    }
    g_autofree char *public = g_build_filename(options->solve.out, "public", NULL);
    int lock = folder_lock(public, error);
    if (lock < 0)
        return false;
    bool ended = run_daemons(options, g_steal_pointer(&owned), end, error);
    close(lock);
    return ended;
}
