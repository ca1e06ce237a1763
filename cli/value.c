#include "library/studies/value/value.h"
#include "cli/command.h"
#include "cli/run/solving.h"

ExitStatus command_value(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    const GOptionEntry options[] = {SOLVING_OPTIONS(solving), G_OPTION_ENTRY_NULL};
    const Usage usage = {
        .program = "coplan value",
        .operands = "CASE",
        .summary =
            "Sets the plan for all scenarios against the plan for the mean future (VSS) and\n"
            "against perfect information (EVPI). --time-limit holds for each run.",
        .options = options,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    if (whole && whole->study->path_count == 1)
        faults_add(faults, whole->study->file, 0,
                   "the periods form one scenario, so there is no information to value");
    if (faults_report(faults) || !whole)
        return EXIT_BAD_INPUT;
    ValueStudy study = {solving_options(&solving), whole, arguments.operands[0],
                        .overrides = arguments.overrides};
    ExitStatus status = solving_run_study(&usage, value_run, &study);
    g_autofree char *findings = study.findings;
    if (status != EXIT_DONE)
        return status;
    solving_print_findings(&solving, findings);
    return study.limited ? EXIT_LIMIT : EXIT_DONE;
}
