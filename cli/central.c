#include "cli/command.h"
#include "cli/run/request.h"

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
    Request request;
    if (options_choice(&usage, "method", method, solve_methods) < 0 ||
        !request_open(&request, usage.program, &solving, arguments.operands[0],
                      arguments.overrides))
        return EXIT_BAD_INPUT;
    coplan_options_set_text(request.options, "method", method, NULL);
    return request_finish(&request, coplan_central(request.input, request.options, &request.error));
}
