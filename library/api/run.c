/* central, simulate and evaluate: from the case and options of coplan.h to a result. */
#include "common/daemon/config.h"
#include "common/input/atomic_file.h"
#include "common/report/plan_file.h"
#include "coordinator/negotiation.h"
#include "library/api/case.h"
#include "library/api/error.h"
#include "library/api/options.h"
#include "library/api/result.h"
#include "library/simulate/simulate.h"

typedef struct {
    RunKind kind;
    const CoplanCase *input;
    const char *plan_file; /* for RUN_EVALUATE */
    const CoplanOptions *options;
    int method;
    int disclosure;
    int publish;
    gint64 started;
    Faults *faults;
    CoplanResult *result;
} Run;

static SolveOptions solve_options(const Run *run, Monitor *monitor, double usual_gap)
{
    const CoplanOptions *options = run->options;
    return (SolveOptions){
        .out = run->result->folder,
        .method = run->kind == RUN_CENTRAL ? (Method)run->method : METHOD_BENDERS,
        .threads = (int)api_options_number(options, OPTION_THREADS, 0),
        .gap = api_options_number(options, OPTION_GAP, usual_gap),
        .time_limit = api_options_number(options, OPTION_TIME_LIMIT, 0),
        .settle_time = api_options_number(options, OPTION_SETTLE_TIME, SETTLE_SECONDS),
        .started = run->started,
        .monitor = monitor,
        .explained = (int)api_options_number(options, OPTION_EXPLAIN, 0),
    };
}

static SimulateOptions simulate_options(const Run *run, Monitor *monitor)
{
    const CoplanOptions *options = run->options;
    bool salvage = options->numbers[OPTION_SALVAGE] > 0;
    return (SimulateOptions){
        .solve = solve_options(run, monitor, negotiation_defaults.gap),
        .case_folder = run->input->folder,
        .overrides = api_case_overrides(run->input),
        .daemons = options->texts[OPTION_DAEMONS],
        .warm_start = options->texts[OPTION_WARM_START],
        .admm = run->method == NEGOTIATION_ADMM,
        .joint_cost = run->disclosure == DISCLOSURE_JOINT_COST,
        .compare =
            options->numbers[OPTION_COMPARE] > 0 || options->numbers[OPTION_SIDE_PAYMENT] > 0,
        .side_payment = options->numbers[OPTION_SIDE_PAYMENT] > 0,
        .publish = (Extent)run->publish,
        .resume = salvage || options->numbers[OPTION_RESUME] > 0,
        .salvage = salvage,
        .max_rounds = (int)api_options_number(options, OPTION_MAX_ROUNDS, 0),
    };
}

/* The plan may be that of an earlier run in the results folder, which a result without a plan
 * clears away. Here it is the user's input, so it is put back. */
static bool evaluate(const Run *run, const SolveOptions *options, const Case *whole,
                     GArray *const plans[OPERATOR_COUNT], RunEnd *end, GError **error)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (g_file_test(run->plan_file, G_FILE_TEST_IS_REGULAR))
        g_file_get_contents(run->plan_file, &bytes, &size, NULL);
    bool written = solve_and_write(options, whole, plans, run->faults, end, error);
    bool kept = !bytes || g_file_test(run->plan_file, G_FILE_TEST_EXISTS) ||
                atomic_file_write(run->plan_file, bytes, size, FILE_SHARED, written ? error : NULL);
    return written && kept;
}

/* Takes `whole` over. */
static bool solve(const Run *run, Monitor *monitor, Case *whole,
                  GArray *const plans[OPERATOR_COUNT], RunEnd *end, GError **error)
{
    if (run->kind == RUN_SIMULATE) {
        SimulateOptions options = simulate_options(run, monitor);
        return simulate(&options, whole, run->faults, end, error);
    }
    g_autoptr(Case) owned = whole;
    SolveOptions options = solve_options(run, monitor, SOLVE_DEFAULT_GAP);
    return run->kind == RUN_EVALUATE
               ? evaluate(run, &options, owned, plans, end, error)
               : solve_and_write(&options, owned, NULL, run->faults, end, error);
}

/* On a fault it fails without an error. Reading both operators' data for a simulation too lists
 * every fault at once; no daemon sees more than its own. */
static bool read_and_solve(Monitor *monitor, void *data, GError **error)
{
    const Run *run = data;
    monitor_begin(monitor, COPLAN_READING, "reading the case");
    g_autoptr(Case) whole =
        case_read(run->input->folder, api_case_overrides(run->input), run->faults);
    GArray *plans[OPERATOR_COUNT] = {0};
    if (whole && run->kind == RUN_EVALUATE)
        plan_file_read(run->plan_file, whole->study, whole->operators, plans, run->faults);
    bool valid = faults_count(run->faults) == 0;
    g_autofree char *warnings = faults_text(run->faults);
    if (valid && *warnings)
        monitor_tell(monitor, COPLAN_EVENT_WARNING, warnings);
    RunEnd end = {0};
    bool solved = valid && monitor_goes_on(monitor, error) &&
                  solve(run, monitor, g_steal_pointer(&whole), plans, &end, error);
    plans_clear(plans);
    run->result->advice = end.advice;
    return solved && api_result_load(run->result, error);
}

static bool take_options(Run *run, CoplanError **error)
{
    const CoplanOptions *options = run->options;
    const char *out = options->texts[OPTION_OUT];
    if (!api_options_suit(options, run->kind, error) || (out && !api_result_may_go_to(out, error)))
        return false;
    if (!out && (options->numbers[OPTION_RESUME] > 0 || options->numbers[OPTION_SALVAGE] > 0))
        return api_refuse(error, "resume and salvage need the option out");
    run->method = api_options_choice(
        options, OPTION_METHOD,
        run->kind == RUN_SIMULATE ? negotiation_method_names : solve_methods, error);
    run->disclosure = run->method < 0
                          ? -1
                          : api_options_choice(options, OPTION_DISCLOSURE, disclosure_names, error);
    if (run->kind == RUN_SIMULATE && run->method == NEGOTIATION_ADMM &&
        run->disclosure == DISCLOSURE_JOINT_COST)
        return api_refuse(error, ADMM_WITHOUT_JOINT_COST);
    run->publish =
        run->disclosure < 0 ? -1 : api_options_choice(options, OPTION_PUBLISH, extent_names, error);
    return run->publish >= 0;
}

static CoplanResult *perform(Run run, CoplanError **error)
{
    g_autoptr(CoplanOptions) defaults = coplan_options_new();
    run.options = run.options ? run.options : defaults;
    if (!take_options(&run, error))
        return NULL;
    g_autoptr(GError) cause = NULL;
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(CoplanResult) result = api_result_new(run.options->texts[OPTION_OUT], &cause);
    run.started = g_get_monotonic_time();
    run.faults = faults;
    run.result = result;
    if (result &&
        monitor_run(read_and_solve, &run, run.options->callback, run.options->context, &cause)) {
        result->warnings = api_faults_new(g_steal_pointer(&faults));
        return g_steal_pointer(&result);
    }
    if (cause)
        api_fail(error, cause);
    else
        api_fail_with_faults(error, g_steal_pointer(&faults));
    return NULL;
}

CoplanResult *coplan_central(const CoplanCase *input, const CoplanOptions *options,
                             CoplanError **error)
{
    return perform((Run){RUN_CENTRAL, input, .options = options}, error);
}

CoplanResult *coplan_simulate(const CoplanCase *input, const CoplanOptions *options,
                              CoplanError **error)
{
    return perform((Run){RUN_SIMULATE, input, .options = options}, error);
}

CoplanResult *coplan_evaluate(const CoplanCase *input, const char *plan_file,
                              const CoplanOptions *options, CoplanError **error)
{
    return perform((Run){RUN_EVALUATE, input, plan_file, .options = options}, error);
}
