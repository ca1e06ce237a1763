#include "cli/command.h"
#include "common/input/atomic_file.h"
#include "common/report/plan_file.h"
#include "library/solve/solving.h"

/* The plan may be that of an earlier run in the results folder, which a result without a plan
 * clears away. Here it is the user's input, so it is put back. */
static ExitStatus run_keeping_plan(const Usage *usage, Solving *solving, const Case *whole,
                                   GArray *const plans[OPERATOR_COUNT], const char *file)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (g_file_test(file, G_FILE_TEST_IS_REGULAR))
        g_file_get_contents(file, &bytes, &size, NULL);
    ExitStatus status = solving_run(usage, solving, whole, plans);
    g_autoptr(GError) error = NULL;
    if (bytes && !g_file_test(file, G_FILE_TEST_EXISTS) &&
        !atomic_file_write(file, bytes, size, FILE_SHARED, &error))
        return options_fail(usage, error);
    return status;
}

ExitStatus command_evaluate(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_autofree char *file = NULL;
    const GOptionEntry options[] = {
        {"plan", 0, 0, G_OPTION_ARG_FILENAME, &file, "The plan, in the form of plan.csv", "FILE"},
        SOLVING_OPTIONS(solving),
        G_OPTION_ENTRY_NULL,
    };
    const Usage usage = {
        .program = "coplan evaluate",
        .operands = "CASE",
        .summary = "Costs a given plan. Candidates that it does not list are not built.",
        .options = options,
        .required = "plan out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    GArray *plans[OPERATOR_COUNT] = {0};
    if (whole)
        plan_file_read(file, whole->study, whole->operators, plans, faults);
    ExitStatus status = faults_report(faults)
                            ? EXIT_BAD_INPUT
                            : run_keeping_plan(&usage, &solving, whole, plans, file);
    plans_clear(plans);
    return status;
}
