#include "library/studies/days/days.h"
#include "cli/command.h"
#include "cli/run/solving.h"
#include "common/report/plan_file.h"

enum { USUAL_COUNT = 30 };

typedef struct {
    char *study;
    char *classes;
    char *chosen;
    char *plan;
    char *keep;
} Texts;

static void texts_clear(Texts *texts)
{
    char *all[] = {texts->study, texts->classes, texts->chosen, texts->plan, texts->keep};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        g_free(all[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Texts, texts_clear)

/* What is wrong with the options for a folder that holds the tables of `role`; or NULL. */
static const char *misuse(const Texts *texts, Role role, int count)
{
    if (count < 1)
        return "--count must be 1 or more";
    if (texts->chosen && (texts->classes || texts->plan || texts->keep))
        return "--chosen gives the days, so it does not go with --classes, --keep or --plan";
    if (texts->study && role == ROLE_COORDINATOR)
        return "--study goes with one operator's folder";
    return NULL;
}

static ExitStatus run(const Usage *usage, const Solving *solving, DaysStudy *days,
                      const Texts *texts, Faults *faults)
{
    const Study *study = days->whole->study;
    g_autoptr(Study) chosen = texts->chosen ? study_read(texts->chosen, NULL, faults) : NULL;
    if (chosen)
        days_check_choice(study, chosen, faults);
    if (texts->plan)
        plan_file_read(texts->plan, study, days->whole->operators, days->plans, faults);
    g_autofree int *classes = days_read_classes(study, texts->classes, texts->keep, faults);
    if (!days->whole->operators[ROLE_GAS] && study->link_count > 0 && !texts->classes && !chosen)
        faults_warn(faults, study->file, 0, "without --classes, the days take no account of gas");
    days->chosen = chosen;
    days->classes = classes;
    days->solve = solving_options(solving);
    ExitStatus status =
        faults_report(faults) ? EXIT_BAD_INPUT : solving_run_study(usage, days_run, days);
    if (status == EXIT_DONE && !solving->quiet)
        (void)fputs(days->findings, stdout);
    g_free(days->findings);
    plans_clear(days->plans);
    return status;
}

ExitStatus command_days(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_auto(Texts) texts = {0};
    DaysStudy days = {.count = USUAL_COUNT};
    const GOptionEntry options[] = {
        {"count", 0, 0, G_OPTION_ARG_INT, &days.count, "The most days to choose (default: 30)",
         "N"},
        {"keep", 0, 0, G_OPTION_ARG_STRING, &texts.keep, "Days that stand for themselves", "ID,ID"},
        {"plan", 0, 0, G_OPTION_ARG_FILENAME, &texts.plan,
         "First run this plan on every day, and keep those that hurt", "FILE"},
        {"classes", 0, 0, G_OPTION_ARG_FILENAME, &texts.classes,
         "Choose within gas's " DAY_CLASSES ".csv", "FILE"},
        {"chosen", 0, 0, G_OPTION_ARG_FILENAME, &texts.chosen, "Take the days of this study.yaml",
         "FILE"},
        {"study", 0, 0, G_OPTION_ARG_FILENAME, &texts.study,
         "For one operator's folder: the study, if not in or above it", "FILE"},
        SOLVING_OPTIONS(solving),
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan days",
        .operands = "CASE",
        .summary =
            "Writes a case with a few representative days, extremes included, for one with many.\n"
            "In private, CASE is an operator's folder: gas writes its classes, electricity\n"
            "chooses with --classes, and gas follows with --chosen. --threads, --gap and\n"
            "--time-limit hold for --plan.",
        .options = options,
        .required = "out",
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    const char *folder = arguments.operands[0];
    Role role = case_folder_role(folder);
    const char *wrong = misuse(&texts, role, days.count);
    if (wrong)
        return options_refuse(&usage, "%s", wrong);
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = role == ROLE_COORDINATOR
                                ? case_read(folder, NULL, faults)
                                : case_read_alone(folder, role, texts.study, NULL, faults);
    if (!whole) {
        faults_report(faults);
        return EXIT_BAD_INPUT;
    }
    if (whole->study->event_count > 0)
        return options_refuse(&usage,
                              "choose the days first, and add the study's events afterwards");
    g_autofree char *power = g_build_filename(folder, role_name(ROLE_ELECTRICITY), NULL);
    g_autofree char *gas = g_build_filename(folder, role_name(ROLE_GAS), NULL);
    days.whole = whole;
    days.folders[ROLE_ELECTRICITY] = role == ROLE_COORDINATOR ? power : folder;
    days.folders[ROLE_GAS] = role == ROLE_COORDINATOR ? gas : folder;
    days.classes_only = role == ROLE_GAS;
    return run(&usage, &solving, &days, &texts, faults);
}
