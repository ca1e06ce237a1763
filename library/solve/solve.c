#include "library/solve/solve.h"

#include "common/clock.h"
#include "common/daemon/status_file.h"
#include "common/methods/columns/columns.h"
#include "common/methods/extensive_solve.h"
#include "common/report/operator_results.h"
#include "common/report/results.h"
#include "library/solve/explain.h"
#include "library/solve/near_candidates.h"

#include <errno.h>
#include <unistd.h>

const char *const solve_methods[] = {[METHOD_BENDERS] = "benders",
                                     [METHOD_COLUMNS] = "columns",
                                     [METHOD_COLUMNS_ASYNC] = "columns-async",
                                     NULL};

bool solve_out_holds_a_case(const char *out)
{
    g_autofree char *study = g_build_filename(out, "study.yaml", NULL);
    return g_file_test(study, G_FILE_TEST_EXISTS);
}

bool solve_prepare_out(const char *out, GError **error)
{
    g_autofree char *public = g_build_filename(out, "public", NULL);
    if (folder_is_locked(public) || folder_is_locked(out)) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN, "%s: another run is using this folder",
                    out);
        return false;
    }
    if (g_mkdir_with_parents(out, 0777) == 0 && access(out, W_OK) == 0)
        return true;
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(errno), "cannot write to %s: %s",
                out, g_strerror(errno));
    return false;
}

/* Negative until there is a stop. */
static double seconds_since_stop(const SolveOptions *options)
{
    double overtime =
        options->time_limit > 0 ? seconds_since(options->started) - options->time_limit : -1;
    return fmax(monitor_seconds_since_stop(options->monitor), overtime);
}

static bool should_stop(void *context)
{
    return seconds_since_stop(context) >= 0;
}

static bool must_stop(void *context)
{
    const SolveOptions *options = context;
    return seconds_since_stop(options) >= options->settle_time;
}

static void report(void *context, const char *stage, double gap)
{
    const SolveOptions *options = context;
    monitor_stage(options->monitor, stage, gap);
}

CentralOptions solve_options_for_search(const SolveOptions *options)
{
    return (CentralOptions){.method = options->method,
                            .threads = options->threads,
                            .gap = options->gap,
                            .has_time_limit = options->time_limit > 0,
                            .should_stop = should_stop,
                            .context = (void *)options,
                            .observer = {must_stop, report, (void *)options}};
}

static void warn(Monitor *monitor, Faults *warnings, const char *file, const char *text)
{
    monitor_tell(monitor, COPLAN_EVENT_WARNING, text);
    if (warnings)
        faults_warn(warnings, file, 0, "%s", text);
}

static void warn_of_method(const SolveOptions *options, const Case *whole, Faults *warnings)
{
    if (options->method == METHOD_BENDERS)
        return;
    Investment *investment =
        investment_new(whole->study, (const Operator *const *)whole->operators);
    bool as_one = extensive_suits(whole->study, whole->operators);
    const char *cause =
        as_one ? "it has very few slots" : columns_obstacle(investment, whole->operators);
    investment_destroy(investment);
    if (!cause)
        return;
    g_autofree char *text = g_strdup_printf(
        "method '%s' does not suit this study, as %s; it is solved %s",
        solve_methods[options->method], cause, as_one ? "as one model" : "by 'benders'");
    warn(options->monitor, warnings, whole->study->file, text);
}

CentralOptions solve_begin(const SolveOptions *options)
{
    monitor_begin(options->monitor, COPLAN_SOLVING, "solving");
    return solve_options_for_search(options);
}

static void warn_of_behaviour(const Operator *owner, Monitor *monitor, Faults *warnings)
{
    if (!owner || !(owner->behaviour.markup > 0 || owner->behaviour.walk_away_round > 0))
        return;
    const char *name = role_name(owner->role);
    g_autofree char *text =
        g_strdup_printf("%s's markup and walk_away_round act only in a negotiation", name);
    g_autofree char *folder = g_path_get_dirname(owner->study->file);
    g_autofree char *file = g_build_filename(folder, name, "operator.yaml", NULL);
    warn(monitor, warnings, file, text);
}

static char *advice_on(const CentralResult *result, bool plan_was_given)
{
    if (result->breach)
        return g_strdup_printf("%s breaks %s.\n", plan_was_given ? "It" : "The last plan tried",
                               result->breach);
    return NULL;
}

bool solve_and_write(const SolveOptions *options, const Case *whole,
                     GArray *const plans[OPERATOR_COUNT], Faults *warnings, RunEnd *end,
                     GError **error)
{
    CentralOptions search = solve_begin(options);
    search.measures = true;
    warn_of_method(options, whole, warnings);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        warn_of_behaviour(whole->operators[role], options->monitor, warnings);
        search.plans[role] = plans ? plans[role] : NULL;
    }
    CentralResult result = {0};
    struct Problem *kept = NULL;
    search.kept = plans ? NULL : &kept;
    bool solved = solve_prepare_out(options->out, error) &&
                  central_solve(whole->study, whole->operators, &search, &result, error);
    search.kept = NULL;
    g_autoptr(json_t) reasons =
        solved && !plans ? near_candidates_of_central(whole, &result, kept, &search) : NULL;
    if (reasons && options->explained > 0)
        explain_plan(whole, &result, &search, options->explained, options->monitor, reasons);
    if (solved)
        monitor_begin(options->monitor, COPLAN_WRITING, "writing the results");
    /* A bound that holds for one plan says nothing of the optimum. */
    if (plans)
        result.summary.bound = NAN;
    bool written =
        solved && monitor_goes_on(options->monitor, error) &&
        joint_results_write(whole->study, whole->operators, &result.summary, result.operators,
                            plans ? "evaluation" : "central", reasons, options->out, error);
    if (written)
        *end =
            (RunEnd){results_exit_status(result.summary.status), advice_on(&result, plans != NULL)};
    central_result_clear(&result);
    return written;
}
