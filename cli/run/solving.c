#include "cli/run/solving.h"

#include "cli/run/watch.h"
#include "common/report/results.h"
#include "common/wire/failure.h"

Solving solving_new(void)
{
    return (Solving){.gap = SOLVE_DEFAULT_GAP, .settle_time = SETTLE_SECONDS};
}

void solving_clear(Solving *solving)
{
    g_clear_pointer(&solving->out, g_free);
}

bool solving_parse(const Usage *usage, int argc, char **argv, const Solving *solving,
                   Arguments *arguments)
{
    bool had_gap = !isnan(solving->gap);
    if (!options_parse(usage, argc, argv, arguments))
        return false;
    if (solving->threads < 0)
        arguments->status = options_refuse(usage, "--threads must be 0 or more");
    else if (solving->gap < 0 || solving->gap >= 1 || (had_gap && isnan(solving->gap)))
        arguments->status = options_refuse(usage, "--gap must be a fraction from 0 to below 1");
    else if (!(solving->time_limit >= 0))
        arguments->status = options_refuse(usage, "--time-limit must be 0 or more");
    else if (!(solving->settle_time >= 0))
        arguments->status = options_refuse(usage, "--settle-time must be 0 or more");
    else if (solve_out_holds_a_case(solving->out))
        arguments->status = options_refuse(
            usage,
            "%s holds a case, whose tables the results could overwrite; choose another --out",
            solving->out);
    else
        return true;
    return false;
}

SolveOptions solving_options(const Solving *solving)
{
    return (SolveOptions){.out = solving->out,
                          .threads = solving->threads,
                          .gap = solving->gap,
                          .time_limit = solving->time_limit,
                          .settle_time = solving->settle_time,
                          .started = g_get_monotonic_time()};
}

ExitStatus solving_run_study(const Usage *usage, MonitoredJob *job, void *data)
{
    Watch watch = watch_new(usage->program, true);
    g_autoptr(GError) error = NULL;
    bool done = monitor_run(job, data, watch_follow, &watch, &error);
    watch_end(&watch);
    if (done)
        return EXIT_DONE;
    options_fail(usage, error);
    return failure_status(error);
}

void solving_explain(const char *folder, const RunEnd *end)
{
    g_autofree char *text = end->status == EXIT_INFEASIBLE ? results_text(folder, NULL) : NULL;
    (void)fprintf(stderr, "%s%s", text ? text : "", end->advice ? end->advice : "");
}

void solving_print_findings(const Solving *solving, const char *text)
{
    if (!solving->quiet)
        printf("%sReport: %s/report.html\n", text, solving->out);
}
