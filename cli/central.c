#include "cli/command.h"
#include "cli/run/request.h"

ExitStatus command_central(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    g_autofree char *method = NULL;
    int explained = 0;
    const GOptionEntry options[] = {
        SOLVING_OPTIONS(solving),
        {"method", 0, 0, G_OPTION_ARG_STRING, &method,
         "benders (default), columns or columns-async", "METHOD"},
        {"explain", 0, 0, G_OPTION_ARG_INT, &explained,
         "Solve again for the reasons of the N dearest builds and the N nearest candidates", "N"},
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
    if (explained < 0)
        return options_refuse(&usage, "--explain must be 0 or more");
    Request request;
    if (options_choice(&usage, "method", method, solve_methods) < 0 ||
        !request_open(&request, usage.program, &solving, arguments.operands[0],
                      arguments.overrides))
        return EXIT_BAD_INPUT;
    coplan_options_set_text(request.options, "method", method, NULL);
    coplan_options_set_number(request.options, "explain", explained, NULL);
    return request_finish(&request, coplan_central(request.input, request.options, &request.error));
}
