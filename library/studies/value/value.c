#include "library/studies/value/value.h"

#include "common/input/names.h"
#include "common/report/operator_results.h"
#include "common/report/plan_file.h"
#include "common/report/words.h"
#include "common/wire/failure.h"
#include "library/studies/findings.h"
#include "library/studies/value/one_future.h"

typedef struct {
    SolveOptions solve;
    const Case *whole;
    const char *case_folder;
    Overrides overrides;
    json_t *runs;
    bool limited;
    GError *error; /* once it is set, nothing more is solved */
} Valuing;

static const Column run_columns[] = {
    {"run", "Run", CELL_TEXT},       {"probability", "Probability", CELL_FRACTION},
    {"status", "Status", CELL_TEXT}, {"objective", "Joint objective", CELL_AMOUNT},
    {"folder", "Folder", CELL_TEXT}, {0},
};

static void fail_with(Valuing *valuing, const Faults *faults)
{
    g_autofree char *text = faults_text(faults);
    g_set_error(&valuing->error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                "a derived case or plan cannot be read:\n%s", g_strchomp(text));
}

/* Solves into the folder `name`. INFINITY if infeasible; NAN if stopped without a plan. */
static double solve_into(Valuing *valuing, const Case *whole, GArray *const *plans,
                         const char *name)
{
    valuing->solve.started = g_get_monotonic_time();
    CentralOptions options = solve_begin(&valuing->solve);
    options.adapts = true;
    for (int role = 0; plans && role < OPERATOR_COUNT; role++)
        options.plans[role] = plans[role];
    CentralResult result = {0};
    if (valuing->error ||
        !central_solve(whole->study, whole->operators, &options, &result, &valuing->error))
        return NAN;
    result.summary.bound = plans ? (double)NAN : result.summary.bound;
    g_autofree char *folder = g_build_filename(valuing->solve.out, name, NULL);
    joint_results_write(whole->study, whole->operators, &result.summary, result.operators,
                        plans ? "evaluation" : "central", NULL, folder, &valuing->error);
    Summary summary = result.summary;
    central_result_clear(&result);
    json_t *row = append_object(valuing->runs);
    set_text(row, "run", name);
    set_text(row, "status", status_name(summary.status));
    set_number(row, "objective", summary.objective);
    set_text(row, "folder", name);
    valuing->limited |= summary.status == STATUS_LIMIT;
    return summary.status == STATUS_INFEASIBLE ? (double)INFINITY : summary.objective;
}

/* A derived case has periods of its own, which an override of the tree would replace, and its cells
 * are changed already. */
static GStrv overrides_of_derived(Overrides overrides)
{
    g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
    for (; overrides && *overrides; overrides++) {
        const char *value = NULL;
        g_autofree char *key = override_key(*overrides, "study", &value);
        if (!override_names_cells(*overrides) && (!key || !names_match(key, "periods")))
            g_strv_builder_add(kept, *overrides);
    }
    return g_strv_builder_end(kept);
}

static double solve_future(Valuing *valuing, int path, const char *name)
{
    g_autofree char *folder = g_build_filename(valuing->solve.out, "cases", name, NULL);
    if (valuing->error ||
        !one_future_write(valuing->whole, valuing->case_folder, path, folder, &valuing->error))
        return NAN;
    g_autoptr(Faults) faults = faults_new();
    g_auto(GStrv) overrides = overrides_of_derived(valuing->overrides);
    g_autoptr(Case) derived = case_read(folder, (Overrides)overrides, faults);
    if (!derived)
        fail_with(valuing, faults);
    return derived ? solve_into(valuing, derived, NULL, name) : (double)NAN;
}

/* The expected optimum of a planner who is told the scenario beforehand. */
static double wait_and_see(Valuing *valuing)
{
    const Study *study = valuing->whole->study;
    double expected = 0;
    for (int index = 0; index < study->path_count; index++) {
        const Path *path = &study->paths[index];
        g_autofree char *name = g_strdup_printf("scenario-%d", index + 1);
        expected += path->probability * solve_future(valuing, index, name);
        g_autofree char *title = g_strconcat(
            "scenario ", study->periods[path->periods[path->period_count - 1]].id, NULL);
        json_t *row = object_with(valuing->runs, "folder", name);
        set_text(row, "run", title);
        set_number(row, "probability", path->probability);
    }
    return expected;
}

/* What the plan for the mean future costs in the true tree. */
static double cost_of_mean_plan(Valuing *valuing)
{
    const Case *whole = valuing->whole;
    if (!one_future_has_mean(whole->study) || !isfinite(solve_future(valuing, MEAN_FUTURE, "mean")))
        return NAN;
    g_autofree char *file = g_build_filename(valuing->solve.out, "mean", "plan.csv", NULL);
    g_autoptr(Faults) faults = faults_new();
    GArray *plans[OPERATOR_COUNT] = {0};
    plan_file_read(file, whole->study, whole->operators, plans, faults);
    if (faults_count(faults) > 0 && !valuing->error)
        fail_with(valuing, faults);
    double cost = solve_into(valuing, whole, plans, "mean-plan");
    plans_clear(plans);
    return cost;
}

/* How much less `after` is than `before`, for a sentence: 0 if they differ only by rounding. */
static double saving(double before, double after)
{
    return fabs(before - after) < 1e-9 * fabs(after) ? 0 : before - after;
}

static void conclude(Findings *findings, double stochastic, double mean_plan, double informed)
{
    set_number(findings->figures, "stochastic", stochastic);
    set_number(findings->figures, "mean_value_plan", mean_plan);
    set_number(findings->figures, "perfect_information", informed);
    set_number(findings->figures, "vss", mean_plan - stochastic);
    set_number(findings->figures, "evpi", stochastic - informed);
    double vss = saving(mean_plan, stochastic);
    double evpi = saving(stochastic, informed);
    if (isinf(mean_plan))
        g_string_append(findings->text,
                        "A plan for the mean future cannot serve every scenario.\n");
    else if (isnan(mean_plan))
        g_string_append(findings->text,
                        "There is no plan for the mean future: the scenarios' periods "
                        "differ in length, or its run found none.\n");
    else
        g_string_append_printf(findings->text,
                               "Planning for all scenarios saves %s (%s) against planning for the "
                               "mean future (VSS).\n",
                               words_amount(vss).text, words_percent(vss / fabs(stochastic)).text);
    g_string_append_printf(findings->text,
                           "Knowing the scenario beforehand would save a further %s (%s) (EVPI).\n"
                           "The plan for all scenarios has a joint objective of %s.\n",
                           words_amount(evpi).text, words_percent(evpi / fabs(stochastic)).text,
                           words_amount(stochastic).text);
}

bool value_run(Monitor *monitor, void *data, GError **error)
{
    ValueStudy *study = data;
    const char *out = study->solve.out;
    g_auto(Findings) findings =
        findings_new("value", "What is it worth to plan for uncertainty?", study->whole->study);
    Valuing valuing = {study->solve, study->whole, study->case_folder, study->overrides,
                       .runs = findings_table(&findings, "runs", "Runs", run_columns)};
    valuing.solve.monitor = monitor;
    batch_clear(out);
    solve_prepare_out(out, &valuing.error);
    double stochastic = solve_into(&valuing, study->whole, NULL, "stochastic");
    if (isfinite(stochastic)) {
        double mean_plan = cost_of_mean_plan(&valuing);
        conclude(&findings, stochastic, mean_plan, wait_and_see(&valuing));
    }
    if (valuing.error) {
        g_propagate_error(error, valuing.error);
        return false;
    }
    if (isinf(stochastic))
        return failure_set(error, EXIT_INFEASIBLE,
                           "the study is infeasible; see %s/stochastic/report.html", out);
    if (valuing.limited)
        g_string_append(findings.text,
                        "Some runs were stopped early, so these figures are rough.\n");
    study->findings = g_strdup(findings.text->str);
    study->limited = valuing.limited;
    return findings_write(&findings, out, error);
}
