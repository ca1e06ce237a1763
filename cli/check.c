#include "cli/command.h"
#include "cli/run/request.h"

static ExitStatus check(const Usage *usage, const Arguments *arguments, const char *study_file)
{
    const char *folder = arguments->operands[0];
    if (study_file && case_folder_role(folder) == ROLE_COORDINATOR)
        return options_refuse(usage, "--study goes with one operator's folder, and %s is none",
                              folder);
    g_autoptr(CoplanCase) input = request_open_case(folder, arguments->overrides);
    if (!input)
        return EXIT_BAD_INPUT;
    if (study_file)
        coplan_case_use_study(input, study_file, NULL);
    CoplanFaults *faults = coplan_case_check(input);
    bool faulty = coplan_faults_have_error(faults);
    (void)fputs(coplan_faults_text(faults), stderr);
    coplan_faults_destroy(faults);
    if (faulty)
        return EXIT_BAD_INPUT;
    printf("%sNo errors.\n", coplan_case_summary(input));
    return EXIT_DONE;
}

ExitStatus command_check(int argc, char **argv)
{
    g_autofree char *study_file = NULL;
    const GOptionEntry options[] = {
        {"study", 0, 0, G_OPTION_ARG_FILENAME, (void *)&study_file,
         "For one operator's folder: the study, if not in or above it", "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan check",
        .operands = "CASE",
        .summary = "Lists every fault and likely slip in a case, or in one operator's folder, and\n"
                   "says what it holds.",
        .options = options,
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!options_parse(&usage, argc, argv, &arguments))
        return arguments.status;
    return check(&usage, &arguments, study_file);
}
