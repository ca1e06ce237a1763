#include "cli/command.h"
#include "cli/run/solving.h"
#include "common/report/plan_file.h"
#include "common/report/results.h"
#include "library/studies/sampling/sample_study.h"

enum { FEWEST_SAMPLES = 100, UNSET = G_MININT };

static ExitStatus run(const Usage *usage, const Solving *solving, SampleStudy *study,
                      const char *replanned)
{
    study->solve = solving_options(solving);
    ExitStatus status = solving_run_study(usage, sample_study_run, study);
    g_autofree char *findings = study->findings;
    solving_explain(replanned, &study->replanned);
    g_free(study->replanned.advice);
    if (status != EXIT_DONE)
        return status;
    solving_print_findings(solving, findings);
    return study->replanned.status;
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
    SampleStudy study = {.options = {.samples = UNSET, .seed = 1}};
    const GOptionEntry options[] = {
        {"plan", 0, 0, G_OPTION_ARG_FILENAME, &file, "The plan, in the form of plan.csv", "FILE"},
        {"samples", 0, 0, G_OPTION_ARG_INT, &study.options.samples,
         "Days to draw (default: 2000; more for small days with independent outages)", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &study.options.seed, "Which sample to draw (default: 1)",
         "N"},
        {"demand-spread", 0, 0, G_OPTION_ARG_DOUBLE, &study.options.demand_spread,
         "The standard deviation of a day's demand (default: 0)", "FRACTION"},
        {"replan", 0, 0, G_OPTION_ARG_INT, &study.replans,
         "Feed the states that hurt back and plan again, up to N times", "N"},
        SOLVING_OPTIONS(solving),
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan sample",
        .operands = "CASE",
        .summary =
            "Checks a plan by Monte-Carlo simulation, in which outages may coincide and demand\n"
            "varies. --gap and --time-limit hold for each new plan.",
        .options = options,
        .required = "plan out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    if ((study.options.samples < FEWEST_SAMPLES && study.options.samples != UNSET) ||
        study.replans < 0)
        return options_refuse(&usage, "--samples must be %d or more, and --replan 0 or more",
                              FEWEST_SAMPLES);
    if (!(study.options.demand_spread >= 0 && study.options.demand_spread <= 0.3))
        return options_refuse(&usage, "--demand-spread must be from 0 to 0.3");
    if (lies_in(file, solving.out))
        return options_refuse(&usage,
                              "the results would replace those of the plan; choose another --out");
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    if (whole && whole->study->independent && study.replans > 0)
        return options_refuse(&usage,
                              "--replan is not for 'outage_model: independent', under which "
                              "'coplan central' plans for coinciding outages itself");
    study.options.samples = MAX(study.options.samples, 0);
    if (whole)
        plan_file_read(file, whole->study, whole->operators, study.plans, faults);
    study.whole = whole;
    g_autofree char *replanned = g_build_filename(solving.out, SAMPLE_REPLANNED, NULL);
    if (faults_count(faults) == 0 && !lies_in(file, replanned))
        results_remove_all(replanned);
    ExitStatus status =
        faults_report(faults) || !whole ? EXIT_BAD_INPUT : run(&usage, &solving, &study, replanned);
    plans_clear(study.plans);
    return status;
}
