#include "library/simulate/simulate.h"

#include "common/daemon/status_file.h"
#include "common/methods/infeasibility.h"
#include "common/report/record.h"
#include "common/report/results.h"
#include "library/simulate/stage.h"
#include "library/simulate/supervisor.h"
#include "library/simulate/walk_away.h"
#include "library/solve/near_candidates.h"

#include <unistd.h>

/* The cause may lie between the two networks, where neither daemon can see it. */
static char *joint_cause(const SimulateOptions *options, const Case *whole)
{
    g_autofree char *folder =
        g_build_filename(options->solve.out, role_name(ROLE_COORDINATOR), NULL);
    g_autoptr(json_t) record = record_read(folder, NULL);
    return infeasibility_cause(whole->study, whole->operators,
                               record_infeasible_slot(record, whole->study), NULL);
}

static bool run_daemons(const SimulateOptions *options, const Case *whole, RunEnd *end,
                        GError **error)
{
    Monitor *monitor = options->solve.monitor;
    monitor_begin(monitor, COPLAN_NEGOTIATING, "starting");
    bool prepared = stage_prepare(options, whole->study, error);
    int last_round = walk_away_round(whole);
    g_autofree char *reopen = stage_run_to_reopen(options, whole->study);
    SimulateOptions limited = walk_away_options(options, last_round);
    limited.reopen = reopen;
    if (!prepared || !supervise(&limited, &end->status, error))
        return false;
    monitor_begin(monitor, COPLAN_WRITING, "writing the results");
    CentralOptions search = solve_options_for_search(&options->solve);
    g_autoptr(json_t) reasons =
        near_candidates_of_negotiation(whole, options->solve.out, options->admm, &search);
    g_autofree char *cause = end->status == EXIT_INFEASIBLE ? joint_cause(options, whole) : NULL;
    return results_merge(options->solve.out, (bool[]){true, true}, cause, reasons, error) &&
           walk_away_conclude(options, last_round, &end->status, error);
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
        if (options->compare || options->publish != PUBLISH_NOTHING)
            monitor_tell(options->solve.monitor, COPLAN_EVENT_NOTICE,
                         "Nor is there anything to compare, to pay or to publish.");
        return solve_and_write(&options->solve, whole, NULL, warnings, end, error);
    }
    g_autofree char *public = g_build_filename(options->solve.out, "public", NULL);
    int lock = folder_lock(public, error);
    if (lock < 0)
        return false;
    bool ended = run_daemons(options, owned, end, error);
    close(lock);
    return ended;
}
