#include "cli/command.h"
#include "cli/run/request.h"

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
    Request request;
    if (!request_open(&request, usage.program, &solving, arguments.operands[0],
                      arguments.overrides))
        return EXIT_BAD_INPUT;
    return request_finish(&request,
                          coplan_evaluate(request.input, file, request.options, &request.error));
}
