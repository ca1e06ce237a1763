#include "cli/command.h"
#include "library/solve/solving.h"

static const char *const METHODS[] = {[METHOD_BENDERS] = "benders",
                                      [METHOD_COLUMNS] = "columns",
                                      [METHOD_COLUMNS_ASYNC] = "columns-async",
                                      NULL};

ExitStatus command_central(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_autofree char *method = NULL;
    const GOptionEntry options[] = {SOLVING_OPTIONS(solving),
                                    {"method", 0, 0, G_OPTION_ARG_STRING, &method,
                                     "benders (default), columns or columns-async", "METHOD"},
                                    G_OPTION_ENTRY_NULL};
    const Usage usage = {
        .program = "coplan central",
        .operands = "CASE",
        .summary = "Finds the best joint plan with all data in one place: the yardstick for a "
                   "negotiation.",
        .options = options,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    int chosen = options_choice(&usage, "method", method, METHODS);
    if (chosen < 0)
        return EXIT_BAD_INPUT;
    solving.method = (Method)chosen;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(arguments.operands[0], arguments.overrides, faults);
    return faults_report(faults) ? EXIT_BAD_INPUT : solving_run(&usage, &solving, whole, NULL);
}
