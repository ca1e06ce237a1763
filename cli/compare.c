#include "cli/command.h"
#include "common/daemon/config.h"
#include "common/model/behaviour.h"
#include "common/report/json.h"
#include "common/report/results.h"
#include "library/simulate/simulate.h"
#include "library/solve/solving.h"
#include "library/studies/compare/alone.h"
#include "library/studies/compare/comparison.h"

typedef struct {
    const Usage *usage;
    Solving *solving;
    const char *case_folder;
    bool joint_cost;
    ExitStatus status; /* of the arrangements so far */
} Comparing;

/* The overrides, and after them those that switch every behaviour off. */
static GStrv straight_overrides(Overrides overrides)
{
    static const char *const keys[] = {"markup=0", "withhold=", "veto=", "walk_away_round=0"};
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (; overrides && *overrides; overrides++)
        g_strv_builder_add(builder, *overrides);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
            g_autofree char *text = g_strconcat(role_name(role), ".", keys[i], NULL);
            g_strv_builder_add(builder, text);
        }
    }
    return g_strv_builder_end(builder);
}

/* Announces an arrangement, restarts the clock of the time limit and returns its folder. */
static char *begin(const Comparing *comparing, const char *name)
{
    char *folder = g_build_filename(comparing->solving->out, name, NULL);
    comparing->solving->started = g_get_monotonic_time();
    if (!comparing->solving->quiet)
        printf("Solving into %s\n", folder);
    fflush(stdout);
    return folder;
}

/* Returns whether the comparison can go on. */
static bool note_status(Comparing *comparing, ExitStatus status)
{
    comparing->status = status == EXIT_DONE ? comparing->status : status;
    if (solving_was_interrupted()) {
        fprintf(stderr, "%s: stopped before every arrangement was solved\n",
                comparing->usage->program);
        comparing->status = EXIT_LIMIT;
        return false;
    }
    return status == EXIT_DONE || status == EXIT_LIMIT;
}

static ExitStatus run_negotiation(const Comparing *comparing, const char *name, Overrides overrides)
{
    g_autofree char *folder = begin(comparing, name);
    return simulate(&(SimulateOptions){.case_folder = comparing->case_folder,
                                       .out = folder,
                                       .overrides = overrides,
                                       .joint_cost = comparing->joint_cost,
                                       .quiet = true,
                                       .threads = comparing->solving->threads,
                                       .gap = comparing->solving->gap,
                                       .time_limit = comparing->solving->time_limit,
                                       .settle_time = comparing->solving->settle_time});
}

/* A behaviour may well end the talks or leave demand unserved: that is a finding, not a failure. */
static ExitStatus run_behaviour(const Comparing *comparing, Overrides overrides)
{
    ExitStatus status = run_negotiation(comparing, BEHAVIOUR, overrides);
    return status == EXIT_LIMIT || status == EXIT_INFEASIBLE ? EXIT_DONE : status;
}

static ExitStatus run_central(const Comparing *comparing, const Case *whole)
{
    g_autofree char *folder = begin(comparing, CENTRAL);
    Solving solving = *comparing->solving;
    solving.out = folder;
    solving.quiet = true;
    return solving_run(comparing->usage, &solving, whole, NULL);
}

static ExitStatus run_alone(const Comparing *comparing, const Case *whole)
{
    g_autofree char *folder = begin(comparing, ALONE);
    CentralOptions options = solving_options(comparing->solving);
    g_autoptr(GError) error = NULL;
    Status status = STATUS_CONVERGED;
    if (!alone_write(whole, &options, 0, folder, &status, &error))
        return options_fail(comparing->usage, error);
    return status == STATUS_LIMIT ? EXIT_LIMIT : EXIT_DONE;
}

static ExitStatus conclude(const Comparing *comparing, bool with_behaviour)
{
    const char *out = comparing->solving->out;
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) comparison = comparison_read(out, with_behaviour, &error);
    if (!comparison || !comparison_write(comparison, out, &error))
        return options_fail(comparing->usage, error);
    g_autofree char *text = comparison_text(comparison);
    if (!comparing->solving->quiet)
        printf("\n%sReport: %s/report.html\n", text, out);
    return comparing->status;
}

static ExitStatus compare(Comparing *comparing, const Case *given, Overrides overrides)
{
    bool with_behaviour = !behaviour_is_straight(given->operators[ROLE_ELECTRICITY]) ||
                          !behaviour_is_straight(given->operators[ROLE_GAS]);
    g_auto(GStrv) straight = straight_overrides(overrides);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(comparing->case_folder, (Overrides)straight, faults);
    if (!whole && faults_report(faults))
        return EXIT_BAD_INPUT;
    g_autofree char *played = g_build_filename(comparing->solving->out, BEHAVIOUR, NULL);
    results_remove_all(played);
    results_remove_all(comparing->solving->out);
    if (!note_status(comparing, run_central(comparing, whole)) ||
        !note_status(comparing, run_alone(comparing, whole)) ||
        !note_status(comparing, run_negotiation(comparing, AGREEMENT, (Overrides)straight)) ||
        (with_behaviour && !note_status(comparing, run_behaviour(comparing, overrides))))
        return comparing->status;
    return conclude(comparing, with_behaviour);
}

ExitStatus command_compare(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_autofree char *disclosure = NULL;
    const GOptionEntry options[] = {
        SOLVING_OPTIONS(solving),
        {"disclosure", 0, 0, G_OPTION_ARG_STRING, (void *)&disclosure,
         "strict (default) or joint-cost", "MODE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan compare",
        .operands = "CASE",
        .summary = "Sets going alone, the private agreement and the central optimum side by side:\n"
                   "who gains, and who must be compensated. --time-limit holds for each.",
        .options = options,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    int mode = options_choice(&usage, "disclosure", disclosure, disclosure_names);
    if (mode < 0)
        return EXIT_BAD_INPUT;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) given = case_read(arguments.operands[0], arguments.overrides, faults);
    if (given && given->study->link_count == 0)
        faults_add(faults, given->study->file, 0, "without links there is nothing to coordinate");
    if (faults_report(faults) || !given)
        return EXIT_BAD_INPUT;
    Comparing comparing = {&usage, &solving, arguments.operands[0], mode == DISCLOSURE_JOINT_COST,
                           EXIT_DONE};
    return compare(&comparing, given, arguments.overrides);
}
