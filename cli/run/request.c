#include "cli/run/request.h"

static ExitStatus print_error(const char *program, const CoplanError *error)
{
    const CoplanFaults *faults = coplan_error_faults(error);
    CoplanErrorCode code = coplan_error_code(error);
    if (coplan_faults_have_error(faults))
        (void)fputs(coplan_faults_text(faults), stderr);
    else
        (void)fprintf(stderr, "%s: %s\n", program,
                      code == COPLAN_ERROR_ABORTED
                          ? "stopped by a signal; --resume carries on from here"
                          : coplan_error_message(error));
    return code == COPLAN_ERROR_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_RUN_FAILED;
}

CoplanCase *request_open_case(const char *folder, Overrides overrides)
{
    CoplanError *error = NULL;
    CoplanCase *input = coplan_case_open(folder, &error);
    if (!input)
        print_error("coplan", error);
    coplan_error_destroy(error);
    for (; input && overrides && *overrides; overrides++)
        coplan_case_set(input, *overrides);
    return input;
}

/* solving_parse has checked the values. */
bool request_open(Request *request, const char *program, const Solving *solving, const char *folder,
                  Overrides overrides)
{
    CoplanCase *input = request_open_case(folder, overrides);
    if (!input)
        return false;
    CoplanOptions *options = coplan_options_new();
    *request = (Request){input, options, NULL, watch_new(program, solving->quiet)};
    coplan_options_set_text(options, "out", solving->out, NULL);
    coplan_options_set_number(options, "threads", solving->threads, NULL);
    coplan_options_set_number(options, "gap", solving->gap, NULL);
    coplan_options_set_number(options, "time_limit", solving->time_limit, NULL);
    coplan_options_set_number(options, "settle_time", solving->settle_time, NULL);
    coplan_options_set_progress(options, watch_follow, &request->watch);
    return true;
}

static ExitStatus print_result(const Watch *watch, const CoplanResult *result)
{
    CoplanStatus status = coplan_result_status(result);
    if (status == COPLAN_INFEASIBLE)
        (void)fputs(coplan_result_summary(result), stderr);
    else if (!watch->quiet)
        printf("%s%s", watch->negotiated ? "\n" : "", coplan_result_summary(result));
    (void)fputs(coplan_result_advice(result), stderr);
    return status == COPLAN_INFEASIBLE ? EXIT_INFEASIBLE
           : status == COPLAN_LIMIT    ? EXIT_LIMIT
                                       : EXIT_DONE;
}

ExitStatus request_finish(Request *request, CoplanResult *result)
{
    watch_end(&request->watch);
    ExitStatus status = result ? print_result(&request->watch, result)
                               : print_error(request->watch.program, request->error);
    coplan_result_destroy(result);
    coplan_error_destroy(request->error);
    coplan_options_destroy(request->options);
    coplan_case_destroy(request->input);
    return status;
}
