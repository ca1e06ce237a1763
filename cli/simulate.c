#include "cli/simulate.h"

#include "cli/command.h"
#include "cli/rules.h"
#include "cli/simulate/stage.h"
#include "cli/simulate/supervisor.h"
#include "cli/solving.h"
#include "cli/studies/walk_away.h"
#include "common/daemon/config.h"
#include "common/daemon/signals.h"
#include "common/daemon/standing.h"
#include "common/report/results.h"
#include "common/wire/failure.h"
#include "coordinator/negotiation.h"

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

typedef struct {
    char *disclosure;
    char *warm_start;
    int max_rounds;
    gboolean resume;
    gboolean salvage;
} Flags;

static void flags_clear(Flags *flags)
{
    g_free(flags->disclosure);
    g_free(flags->warm_start);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Flags, flags_clear)

ExitStatus command_simulate(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    solving.gap = negotiation_defaults.gap;
    g_auto(Flags) flags = {0};
    GOptionEntry entries[] = {
        SOLVING_OPTIONS(solving),
        {"max-rounds", 0, 0, G_OPTION_ARG_INT, &flags.max_rounds,
         "Stop with the best plan so far after this many rounds", "N"},
        {"disclosure", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.disclosure,
         "strict (default), or joint-cost for a proven bound", "MODE"},
        {"warm-start", 0, 0, G_OPTION_ARG_FILENAME, (void *)&flags.warm_start,
         "Start from the agreement of an earlier run", "DIR"},
        {"resume", 0, 0, G_OPTION_ARG_NONE, &flags.resume, "Carry on from what --out holds", NULL},
        {"salvage", 0, 0, G_OPTION_ARG_NONE, &flags.salvage,
         "Resume from what is intact of a damaged checkpoint", NULL},
        G_OPTION_ENTRY_NULL,
    };
    for (GOptionEntry *entry = entries; entry->long_name; entry++)
        if (entry->arg_data == &solving.gap)
            entry->description = "Pass over plans that cannot gain this much (default: 1e-4)";
    const Usage usage = {
        .program = named.program,
        .operands = "CASE",
        .summary = "Starts the coordinator and both operators' agents as separate processes, each\n"
                   "with its own data only, and lets them negotiate a plan. Ctrl-C ends with the\n"
                   "best plan so far.",
        .options = entries,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    int mode = options_choice(&usage, "disclosure", flags.disclosure, disclosure_names);
    if (mode < 0)
        return EXIT_BAD_INPUT;
    if (flags.max_rounds < 0)
        return options_refuse(&usage, "--max-rounds must be 0 or more");
    return simulate(&(SimulateOptions){
        .case_folder = arguments.operands[0],
        .out = solving.out,
        .overrides = arguments.overrides,
        .warm_start = flags.warm_start,
        .joint_cost = mode == DISCLOSURE_JOINT_COST,
        .resume = flags.resume || flags.salvage,
        .salvage = flags.salvage,
        .quiet = solving.quiet,
        .threads = solving.threads,
        .gap = solving.gap,
        .time_limit = solving.time_limit,
        .settle_time = solving.settle_time,
        .max_rounds = flags.max_rounds,
    });
}
