#include "cli/command.h"
#include "cli/run/request.h"
#include "coordinator/negotiation.h"

typedef struct {
    char *method;
    char *disclosure;
    char *warm_start;
    char *publish;
    gboolean compare;
    gboolean side_payment;
    int max_rounds;
    gboolean resume;
    gboolean salvage;
} Flags;

static void flags_clear(Flags *flags)
{
    g_free(flags->method);
    g_free(flags->disclosure);
    g_free(flags->warm_start);
    g_free(flags->publish);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Flags, flags_clear)

static void set_options(CoplanOptions *options, const Flags *flags)
{
    coplan_options_set_text(options, "method", flags->method, NULL);
    coplan_options_set_text(options, "disclosure", flags->disclosure, NULL);
    coplan_options_set_text(options, "warm_start", flags->warm_start, NULL);
    coplan_options_set_text(options, "publish", flags->publish, NULL);
    coplan_options_set_number(options, "compare", flags->compare, NULL);
    coplan_options_set_number(options, "side_payment", flags->side_payment, NULL);
    coplan_options_set_number(options, "max_rounds", flags->max_rounds, NULL);
    coplan_options_set_number(options, "resume", flags->resume, NULL);
    coplan_options_set_number(options, "salvage", flags->salvage, NULL);
}

ExitStatus command_simulate(int argc, char **argv)
{
    g_auto(Solving) solving = solving_new();
    solving.gap = negotiation_defaults.gap;
    g_auto(Flags) flags = {0};
    GOptionEntry entries[] = {
        SOLVING_OPTIONS(solving),
        {"max-rounds", 0, 0, G_OPTION_ARG_INT, &flags.max_rounds,
         "Stop with the best plan so far after this many rounds", "N"},
        {"method", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.method,
         "search (default), or admm to send only quantities and multipliers", "METHOD"},
        {"disclosure", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.disclosure,
         "strict (default), or joint-cost for a proven bound", "MODE"},
        {"compare", 0, 0, G_OPTION_ARG_NONE, &flags.compare,
         "Also play out going alone, and give each operator's gain", NULL},
        {"side-payment", 0, 0, G_OPTION_ARG_NONE, &flags.side_payment,
         "Compare, and agree on a payment that leaves both better off", NULL},
        {"publish", 0, 0, G_OPTION_ARG_STRING, (void *)&flags.publish,
         "What the coordinator gets: nothing (default), totals or plan", "EXTENT"},
        {"warm-start", 0, 0, G_OPTION_ARG_FILENAME, (void *)&flags.warm_start,
         "Start from the agreement of an earlier run", "DIR"},
        {"resume", 0, 0, G_OPTION_ARG_NONE, &flags.resume, "Carry on from what --out holds", NULL},
        {"salvage", 0, 0, G_OPTION_ARG_NONE, &flags.salvage,
         "Resume from what is intact of a damaged checkpoint", NULL},
        G_OPTION_ENTRY_NULL,
    };
    for (GOptionEntry *entry = entries; entry->long_name; entry++)
        if (entry->arg_data == &solving.gap)
            entry->description = "Pass over plans that cannot gain this much (default: 1e-4)";
    const Usage usage = {
        .program = "coplan simulate",
        .operands = "CASE",
        .summary = "Starts the coordinator and both operators' agents as separate processes, each\n"
                   "with its own data only, and lets them negotiate a plan. Ctrl-C ends with the\n"
                   "best plan so far.",
        .options = entries,
        .required = "out",
        .takes_overrides = true,
    };
    g_auto(Arguments) arguments = {0};
    if (!solving_parse(&usage, argc, argv, &solving, &arguments))
        return arguments.status;
    if (options_choice(&usage, "disclosure", flags.disclosure, disclosure_names) < 0 ||
        options_choice(&usage, "publish", flags.publish, extent_names) < 0 ||
        options_choice(&usage, "method", flags.method, negotiation_method_names) < 0)
        return EXIT_BAD_INPUT;
    if (flags.max_rounds < 0)
        return options_refuse(&usage, "--max-rounds must be 0 or more");
    Request request;
    if (!request_open(&request, usage.program, &solving, arguments.operands[0],
                      arguments.overrides))
        return EXIT_BAD_INPUT;
    set_options(request.options, &flags);
    return request_finish(&request,
                          coplan_simulate(request.input, request.options, &request.error));
}
