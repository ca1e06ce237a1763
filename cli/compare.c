#include "cli/command.h"
#include "cli/run/request.h"
#include "common/daemon/config.h"
#include "common/model/behaviour.h"
#include "common/report/json.h"
#include "common/report/results.h"
#include "library/studies/compare/alone.h"
#include "library/studies/compare/comparison.h"

typedef struct {
    const Usage *usage;
    const Solving *solving;
    const char *case_folder;
    const char *disclosure;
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

/* Announces an arrangement, and returns its folder. */
static char *begin(const Comparing *comparing, const char *name)
{
    char *folder = g_build_filename(comparing->solving->out, name, NULL);
    if (!comparing->solving->quiet)
        printf("Solving into %s\n", folder);
    fflush(stdout);
    return folder;
}

/* Returns whether the comparison can go on. */
static bool note_status(Comparing *comparing, ExitStatus status)
{
    comparing->status = status == EXIT_DONE ? comparing->status : status;
    if (watch_was_interrupted()) {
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
    Solving solving = *comparing->solving;
    solving.out = folder;
    solving.quiet = true;
    Request request;
    if (!request_open(&request, "coplan simulate", &solving, comparing->case_folder, overrides))
        return EXIT_BAD_INPUT;
    coplan_options_set_text(request.options, "disclosure", comparing->disclosure, NULL);
    return request_finish(&request,
                          coplan_simulate(request.input, request.options, &request.error));
}

/* A behaviour may well end the talks or leave demand unserved: that is a finding, not a failure. */
static ExitStatus run_behaviour(const Comparing *comparing, Overrides overrides)
{
    ExitStatus status = run_negotiation(comparing, BEHAVIOUR, overrides);
    return status == EXIT_LIMIT || status == EXIT_INFEASIBLE ? EXIT_DONE : status;
}

/* An arrangement that is solved in this process. */
typedef struct {
    SolveOptions options;
    const Case *whole;
    RunEnd end;
} Arrangement;

static bool solve_central(Monitor *monitor, void *data, GError **error)
{
    Arrangement *it = data;
    it->options.monitor = monitor;
    return solve_and_write(&it->options, it->whole, NULL, NULL, &it->end, error);
}

static bool solve_alone(Monitor *monitor, void *data, GError **error)
{
    Arrangement *it = data;
    it->options.monitor = monitor;
    CentralOptions search = solve_begin(&it->options);
    Status status = STATUS_CONVERGED;
    bool written = alone_write(it->whole, &search, 0, it->options.out, &status, error);
    it->end.status = status == STATUS_LIMIT ? EXIT_LIMIT : EXIT_DONE;
    return written;
}

static ExitStatus run_here(const Comparing *comparing, const char *name, MonitoredJob *job,
                           const Case *whole)
{
    g_autofree char *folder = begin(comparing, name);
    Arrangement arrangement = {solving_options(comparing->solving), .whole = whole};
    arrangement.options.out = folder;
    ExitStatus status = solving_run_study(comparing->usage, job, &arrangement);
    solving_explain(folder, &arrangement.end);
    g_free(arrangement.end.advice);
    return status == EXIT_DONE ? arrangement.end.status : status;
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
    if (!note_status(comparing, run_here(comparing, CENTRAL, solve_central, whole)) ||
        !note_status(comparing, run_here(comparing, ALONE, solve_alone, whole)) ||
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
    if (options_choice(&usage, "disclosure", disclosure, disclosure_names) < 0)
        return EXIT_BAD_INPUT;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) given = case_read(arguments.operands[0], arguments.overrides, faults);
    if (given && given->study->link_count == 0)
        faults_add(faults, given->study->file, 0, "without links there is nothing to coordinate");
    if (given && given->study->caps_emissions)
        faults_add(faults, given->study->file, 0,
                   "no operator can go alone under a joint emission_cap");
    if (faults_report(faults) || !given)
        return EXIT_BAD_INPUT;
    Comparing comparing = {&usage, &solving, arguments.operands[0], disclosure, EXIT_DONE};
    return compare(&comparing, given, arguments.overrides);
}
