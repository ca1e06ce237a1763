#include "cli/command.h"
#include "common/report/plan_file.h"
#include "common/report/results.h"
#include "common/report/words.h"
#include "library/studies/findings.h"
#include "library/studies/sampling/replan.h"
#include "library/studies/sampling/sampling.h"

#include <signal.h>

/* A normal estimate lies within this many standard errors of the truth 95 times in 100. */
static const double STANDARD_ERRORS = 1.96;
enum { FEWEST_SAMPLES = 100 };

typedef struct {
    const Usage *usage;
    Solving *solving;
    const Case *whole;
    SamplingOptions options;
    int replans;
    GArray *plans[OPERATOR_COUNT];
    Findings *findings;
} Checking;

static const Column estimate_columns[] = {
    {"plan", "Plan", CELL_TEXT},       {"figure", "Figure", CELL_TEXT},
    {"mean", "Estimate", CELL_AMOUNT}, {"low", "95% from", CELL_AMOUNT},
    {"high", "95% to", CELL_AMOUNT},   {0},
};

static const Column hurt_columns[] = {
    {"outages", "Out together", CELL_TEXT},
    {"samples", "Samples", CELL_AMOUNT},
    {"added_cost", "Adds to the expected cost", CELL_AMOUNT},
    {"infeasible_hours", "Hours that cannot be served", CELL_AMOUNT},
    {0},
};

static double expected_investment(const SampledPlan *sampled, Role role)
{
    const Study *study = sampled->whole->study;
    double cost = 0;
    for (int path = 0; path < study->path_count; path++)
        for (int i = 0; i < sampled->investment->count; i++)
            cost += study->paths[path].probability * sampled->plan[i] *
                    investment_costs(sampled->investment, role, path)[i];
    return cost;
}

static void add_estimates(const Checking *checking, const SampledPlan *sampled,
                          Estimates *estimates, const char *plan)
{
    static const char *const figures[ESTIMATES][2] = {
        {"electricity_cost", "electricity's cost"},
        {"gas_cost", "gas's cost"},
        {"electricity_unserved", "unserved MWh"},
        {"gas_unserved", "unserved gas"},
        {"infeasible_hours", "hours that cannot be served"},
        {"joint_cost", "joint cost"},
    };
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        estimates->mean[MEASURE_COST + role] += expected_investment(sampled, role);
        estimates->mean[ESTIMATE_JOINT_COST] += expected_investment(sampled, role);
    }
    GString *text = checking->findings->text;
    g_string_append_printf(text, "The %s plan, in expectation and with 95%% margins:", plan);
    for (int i = 0; i < ESTIMATES; i++) {
        double margin = STANDARD_ERRORS * sqrt(estimates->variance[i]);
        json_t *row = append_object(member(checking->findings->figures, "estimates"));
        set_text(row, "plan", plan);
        set_text(row, "figure", figures[i][0]);
        set_number(row, "mean", estimates->mean[i]);
        set_number(row, "low", estimates->mean[i] - margin);
        set_number(row, "high", estimates->mean[i] + margin);
        if (i >= MEASURE_UNSERVED && (estimates->mean[i] != 0 || i != MEASURE_INFEASIBLE))
            g_string_append_printf(text, " %s %s ± %s%s", figures[i][1],
                                   words_amount(estimates->mean[i]).text, words_amount(margin).text,
                                   i == ESTIMATE_JOINT_COST ? ".\n" : ";");
    }
}

/* `plan` names the plan in the findings; NULL keeps it out of them. */
static bool estimate(const Checking *checking, Estimates *estimates, const char *plan,
                     GError **error)
{
    /* A sample has no best answer so far, so a signal simply ends it. */
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    g_auto(SampledPlan) sampled = sampled_plan_new(checking->whole, checking->plans);
    estimates_clear(estimates);
    if (!sampled_plan_share_limits(&sampled, checking->plans, error) ||
        !sampling_run(&sampled, &checking->options, estimates, error))
        return false;
    if (plan && estimates->infeasible_slot < 0)
        add_estimates(checking, &sampled, estimates, plan);
    return true;
}

static void add_hurts(const Checking *checking, const Estimates *estimates)
{
    EACH (hurt, estimates->hurts) {
        json_t *row = append_object(member(checking->findings->figures, "hurts"));
        json_object_update(row, hurt);
        json_object_del(row, "states");
        g_autofree char *words = words_printable(member_text(hurt, "outages"));
        if (hurt_index == 0)
            g_string_append_printf(checking->findings->text,
                                   "Of coinciding outages, these hurt it most: %s.\n", words);
    }
}

/* The last plan is evaluated under the case's own states, so that it can be set beside the given
 * one.
 */
static ExitStatus write_replanned(const Checking *checking, const char *folder)
{
    Solving solving = *checking->solving;
    solving.out = (char *)folder;
    solving.quiet = true;
    solving.time_limit = 0;
    return solving_run(checking->usage, &solving, checking->whole, checking->plans);
}

static ExitStatus replan(Checking *checking, Estimates *estimates, const char *folder)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) fed = json_array();
    Status status = STATUS_OPTIMAL;
    int done = 0;
    for (; done < checking->replans && status != STATUS_LIMIT && status != STATUS_INFEASIBLE;
         done++) {
        if (done > 0 && !estimate(checking, estimates, NULL, &error))
            return options_fail(checking->usage, error);
        if (replan_add_states(fed, estimates->hurts) == 0)
            break;
        checking->solving->started = g_get_monotonic_time();
        CentralOptions options = solving_options(checking->solving);
        if (!replan_solve(checking->whole, fed, &options, checking->plans, &status, &error))
            return options_fail(checking->usage, error);
    }
    GString *text = checking->findings->text;
    if (status == STATUS_INFEASIBLE)
        g_string_append(text,
                        "No plan can serve the demand in all of the states that were fed back.\n");
    int new_plans = status == STATUS_INFEASIBLE ? done - 1 : done;
    if (new_plans == 0)
        return EXIT_DONE;
    g_string_append_printf(
        text, "The plan was made again with %zu further state%s; see replanned/plan.csv.\n",
        json_array_size(fed), json_array_size(fed) == 1 ? "" : "s");
    if (!estimate(checking, estimates, "new", &error))
        return options_fail(checking->usage, error);
    ExitStatus written = write_replanned(checking, folder);
    return written == EXIT_DONE && status == STATUS_LIMIT ? EXIT_LIMIT : written;
}

static ExitStatus check_plan(Checking *checking)
{
    g_auto(Findings) findings = findings_new(
        "samples", "How a plan fares under sampled outages and demand.", checking->whole->study);
    checking->findings = &findings;
    json_object_update_new(findings.figures,
                           json_pack("{si si sf}", "samples", checking->options.samples, "seed",
                                     checking->options.seed, "demand_spread",
                                     checking->options.demand_spread));
    findings_table(&findings, "estimates", "Estimates", estimate_columns);
    findings_table(&findings, "hurts", "Coinciding outages", hurt_columns);
    g_autoptr(GError) error = NULL;
    g_auto(Estimates) estimates = {0};
    if (!solving_prepare(checking->solving, &error) ||
        !estimate(checking, &estimates, "given", &error))
        return options_fail(checking->usage, error);
    if (estimates.infeasible_slot >= 0) {
        g_autofree char *slot = study_slot_name(checking->whole->study, estimates.infeasible_slot);
        fprintf(stderr, "%s: the plan cannot serve %s\n", checking->usage->program, slot);
        return EXIT_INFEASIBLE;
    }
    add_hurts(checking, &estimates);
    g_autofree char *folder = g_build_filename(checking->solving->out, "replanned", NULL);
    ExitStatus status = replan(checking, &estimates, folder);
    if (status != EXIT_RUN_FAILED && !findings_publish(&findings, checking->solving, &error))
        return options_fail(checking->usage, error);
    return status;
}

static bool lies_in(const char *file, const char *folder)
{
    g_autofree char *parent = g_path_get_dirname(file);
    g_autofree char *own = realpath(parent, NULL);
    g_autofree char *other = realpath(folder, NULL);
    return own && g_strcmp0(own, other) == 0;
}

ExitStatus command_sample(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_autofree char *file = NULL;
    Checking checking = {.solving = &solving, .options = {.samples = 2000, .seed = 1}};
    const GOptionEntry options[] = {
        {"plan", 0, 0, G_OPTION_ARG_FILENAME, &file, "The plan, in the form of plan.csv", "FILE"},
        {"samples", 0, 0, G_OPTION_ARG_INT, &checking.options.samples,
         "Days to draw (default: 2000)", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &checking.options.seed,
         "Which sample to draw (default: 1)", "N"},
        {"demand-spread", 0, 0, G_OPTION_ARG_DOUBLE, &checking.options.demand_spread,
         "The standard deviation of a day's demand (default: 0)", "FRACTION"},
        {"replan", 0, 0, G_OPTION_ARG_INT, &checking.replans,
         "Feed the states that hurt back and plan again, up to N times", "N"},
        SOLVING_OPTIONS(solving),
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan sample",
        .operands = "CASE",
        .summary =
            "Checks a plan by Monte-Carlo simulation, in which outages may coincide and demand\n"
            "varies. --threads, --gap and --time-limit hold for each new plan.",
        .options = options,
        .required = "plan out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    if (checking.options.samples < FEWEST_SAMPLES || checking.replans < 0)
        return options_refuse(&usage, "--samples must be %d or more, and --replan 0 or more",
                              FEWEST_SAMPLES);
    if (!(checking.options.demand_spread >= 0 && checking.options.demand_spread <= 0.3))
        return options_refuse(&usage, "--demand-spread must be from 0 to 0.3");
    if (lies_in(file, solving.out))
        return options_refuse(&usage,
                              "the results would replace those of the plan; choose another --out");
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    if (whole)
        plan_file_read(file, whole->study, whole->operators, checking.plans, faults);
    checking.usage = &usage;
    checking.whole = whole;
    g_autofree char *replanned = g_build_filename(solving.out, "replanned", NULL);
    if (faults_count(faults) == 0 && !lies_in(file, replanned))
        results_remove_all(replanned);
    ExitStatus status = faults_report(faults) || !whole ? EXIT_BAD_INPUT : check_plan(&checking);
    plans_clear(checking.plans);
    return status;
}
