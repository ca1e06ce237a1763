#include "library/simulate/simulate.h"

#include "common/daemon/signals.h"
#include "common/daemon/status_file.h"
#include "common/report/results.h"
#include "common/wire/failure.h"
#include "library/case/rules.h"
#include "library/simulate/stage.h"
#include "library/simulate/supervisor.h"
#include "library/simulate/walk_away.h"
#include "library/solve/solving.h"

#include <unistd.h>

static const Usage named = {.program = "coplan simulate"};

/* Without links no quantity joins the operators, and each one's own optimum is the joint one. */
static ExitStatus solve_apart(const SimulateOptions *options, const Case *whole)
{
    if (!options->quiet)
        puts("The study has no links, so there is nothing to negotiate: solving it directly.");
    g_auto(Solving) solving = solving_new();
    solving.out = g_strdup(options->out);
    solving.threads = options->threads;
    solving.gap = options->gap;
    solving.time_limit = options->time_limit;
    solving.settle_time = options->settle_time;
    solving.quiet = options->quiet;
    return solving_run(&named, &solving, whole, NULL);
}

static bool run_daemons(const SimulateOptions *options, Case *whole, ExitStatus *status,
                        GError **error)
{
    signals_catch();
    bool prepared = stage_prepare(options, whole->study, error);
    int last_round = walk_away_round(whole);
    g_autofree char *rules = rules_text(whole);
    g_autofree char *reopen = stage_run_to_reopen(options, whole->study);
    case_destroy(whole);
    SimulateOptions limited = walk_away_options(options, last_round);
    limited.reopen = reopen;
    bool ended = prepared && supervise(&limited, status, error);
    signals_release();
    if (!ended || !results_merge(options->out, (bool[]){true, true}, error) ||
        !walk_away_conclude(options, last_round, status, error))
        return false;
    g_autofree char *text = results_text(options->out, error);
    if (text && *status == EXIT_INFEASIBLE)
        (void)fprintf(stderr, "%s%s", text, rules);
    else if (text && !options->quiet)
        printf("\n%s", text);
    return text != NULL;
}

ExitStatus simulate(const SimulateOptions *options)
{
    /* Reading both sides here lists every fault at once; no daemon sees more than its own. */
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(options->case_folder, options->overrides, faults);
    if (faults_report(faults))
        return EXIT_BAD_INPUT;
    if (whole->study->link_count == 0)
        return solve_apart(options, whole);
    g_autoptr(GError) error = NULL;
    g_autofree char *public = g_build_filename(options->out, "public", NULL);
    int lock = folder_lock(public, &error);
    ExitStatus status = EXIT_RUN_FAILED;
    if (lock < 0 || !run_daemons(options, g_steal_pointer(&whole), &status, &error)) {
        (void)fprintf(stderr, "%s: %s\n", named.program, error->message);
        status = failure_status(error);
    }
    if (lock >= 0)
        close(lock);
    return status;
}
