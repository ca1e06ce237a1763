#include "library/studies/sampling/sample_study.h"

#include "common/report/words.h"
#include "common/wire/failure.h"
#include "library/studies/sampling/reliability_findings.h"
#include "library/studies/sampling/replan.h"

/* A normal estimate lies within this many standard errors of the truth 95 times in 100. */
static const double STANDARD_ERRORS = 1.96;

static const Column estimate_columns[] = {
    {"plan", "Plan", CELL_TEXT},       {"figure", "Figure", CELL_TEXT},
    {"mean", "Estimate", CELL_AMOUNT}, {"low", "95% from", CELL_AMOUNT},
    {"high", "95% to", CELL_AMOUNT},   {0},
};

static const Column hurt_columns[] = {
    {"outages", "Out together", CELL_TEXT},
    {"samples", "Samples", CELL_AMOUNT},
    {"added_cost", "Adds to the expected cost", CELL_AMOUNT},
    {"infeasible_hours", "Hours that cannot be served", CELL_AMOUNT},
    {0},
};

static void add_estimates(const Findings *findings, const SampledPlan *sampled,
                          Estimates *estimates, const char *plan)
{
    static const char *const words[ESTIMATES] = {
        "electricity's cost",          "gas's cost", "unserved MWh", "unserved gas",
        "hours that cannot be served", "joint cost",
    };
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        estimates->mean[MEASURE_COST + role] += sampled_plan_investment(sampled, role);
        estimates->mean[ESTIMATE_JOINT_COST] += sampled_plan_investment(sampled, role);
    }
    GString *text = findings->text;
    g_string_append_printf(text, "The %s plan, in expectation and with 95%% margins:", plan);
    for (int i = 0; i < ESTIMATES; i++) {
        double margin = STANDARD_ERRORS * sqrt(estimates->variance[i]);
        json_t *row = append_object(member(findings->figures, "estimates"));
        set_text(row, "plan", plan);
        set_text(row, "figure", estimate_names[i]);
        set_number(row, "mean", estimates->mean[i]);
        set_number(row, "low", estimates->mean[i] - margin);
        set_number(row, "high", estimates->mean[i] + margin);
        if (i >= MEASURE_UNSERVED && (estimates->mean[i] != 0 || i != MEASURE_INFEASIBLE))
            g_string_append_printf(text, " %s %s ± %s%s", words[i],
                                   words_amount(estimates->mean[i]).text, words_amount(margin).text,
                                   i == ESTIMATE_JOINT_COST ? ".\n" : ";");
    }
}

/* `plan` names the plan in the findings, which may be NULL. */
static bool estimate(const SampleStudy *study, Estimates *estimates, const Findings *findings,
                     const char *plan, GError **error)
{
    monitor_begin(study->solve.monitor, MONITOR_SAMPLING, "sampling");
    g_auto(SampledPlan) sampled = sampled_plan_new(study->whole, study->plans);
    estimates_clear(estimates);
    if (!sampled_plan_share_limits(&sampled, study->plans, error) ||
        !sampling_run(&sampled, &study->options, estimates, error))
        return false;
    if (findings && estimates->infeasible_slot < 0)
        add_estimates(findings, &sampled, estimates, plan);
    return true;
}

static void add_hurts(const Findings *findings, const Estimates *estimates)
{
    EACH (hurt, estimates->hurts) {
        json_t *row = append_object(member(findings->figures, "hurts"));
        json_object_update(row, hurt);
        json_object_del(row, "states");
        g_autofree char *words = words_printable(member_text(hurt, "outages"));
        if (hurt_index == 0)
            g_string_append_printf(findings->text,
                                   "Of coinciding outages, these hurt it most: %s.\n", words);
    }
}

/* The last plan is evaluated under the case's own states, so that it can be set beside the given
 * one.
 */
static bool write_replanned(SampleStudy *study, GError **error)
{
    g_autofree char *folder = g_build_filename(study->solve.out, SAMPLE_REPLANNED, NULL);
    SolveOptions options = study->solve;
    options.out = folder;
    options.time_limit = 0;
    return solve_and_write(&options, study->whole, study->plans, NULL, &study->replanned, error);
}

static bool replan(SampleStudy *study, Estimates *estimates, const Findings *findings,
                   GError **error)
{
    g_autoptr(json_t) fed = json_array();
    Status status = STATUS_OPTIMAL;
    int done = 0;
    for (; done < study->replans && status != STATUS_LIMIT && status != STATUS_INFEASIBLE; done++) {
        if (done > 0 && !estimate(study, estimates, NULL, NULL, error))
            return false;
        if (replan_add_states(fed, estimates->hurts) == 0)
            break;
        study->solve.started = g_get_monotonic_time();
        CentralOptions options = solve_begin(&study->solve);
        if (!replan_solve(study->whole, fed, &options, study->plans, &status, error))
            return false;
    }
    if (status == STATUS_INFEASIBLE)
        g_string_append(findings->text,
                        "No plan can serve the demand in all of the states that were fed back.\n");
    int new_plans = status == STATUS_INFEASIBLE ? done - 1 : done;
    if (new_plans == 0)
        return true;
    g_string_append_printf(
        findings->text,
        "The plan was made again with %zu further state%s; see replanned/plan.csv.\n",
        json_array_size(fed), json_array_size(fed) == 1 ? "" : "s");
    if (!estimate(study, estimates, findings, "new", error) || !write_replanned(study, error))
        return false;
    if (study->replanned.status == EXIT_DONE && status == STATUS_LIMIT)
        study->replanned.status = EXIT_LIMIT;
    return true;
}

static bool fail_to_serve(const SampleStudy *study, int slot, GError **error)
{
    g_autofree char *name = study_slot_name(study->whole->study, slot);
    return failure_set(error, EXIT_INFEASIBLE, "the plan cannot serve %s", name);
}

static bool sample_single(SampleStudy *study, Findings *findings, GError **error)
{
    if (study->options.samples == 0)
        study->options.samples = USUAL_SAMPLES;
    findings_table(findings, "hurts", "Coinciding outages", hurt_columns);
    g_auto(Estimates) estimates = {0};
    if (!estimate(study, &estimates, findings, "given", error))
        return false;
    if (estimates.infeasible_slot >= 0)
        return fail_to_serve(study, estimates.infeasible_slot, error);
    add_hurts(findings, &estimates);
    return replan(study, &estimates, findings, error);
}

static bool sample_independent(SampleStudy *study, Findings *findings, GError **error)
{
    monitor_begin(study->solve.monitor, MONITOR_SAMPLING, "sampling");
    g_auto(SampledPlan) sampled = sampled_plan_new(study->whole, study->plans);
    if (!sampled_plan_share_limits(&sampled, study->plans, error))
        return false;
    g_auto(Reliability) reliability = {0};
    sampled.workers = workers_new(study->solve.threads);
    bool done = reliability_estimate(&sampled, &study->options, &reliability, error);
    g_clear_pointer(&sampled.workers, workers_destroy);
    if (!done)
        return false;
    if (reliability.infeasible_slot >= 0)
        return fail_to_serve(study, reliability.infeasible_slot, error);
    study->options.samples = reliability.samples;
    reliability_add_findings(&reliability, &sampled, findings);
    return true;
}

bool sample_study_run(Monitor *monitor, void *data, GError **error)
{
    SampleStudy *study = data;
    study->solve.monitor = monitor;
    g_auto(Findings) findings = findings_new(
        "samples", "How a plan fares under sampled outages and demand.", study->whole->study);
    json_object_update_new(findings.figures,
                           json_pack("{si si sf}", "samples", 0, "seed", study->options.seed,
                                     "demand_spread", study->options.demand_spread));
    findings_table(&findings, "estimates", "Estimates", estimate_columns);
    if (!solve_prepare_out(study->solve.out, error) ||
        !(study->whole->study->independent ? sample_independent : sample_single)(study, &findings,
                                                                                 error))
        return false;
    json_integer_set(member(findings.figures, "samples"), study->options.samples);
    study->findings = g_strdup(findings.text->str);
    return findings_write(&findings, study->solve.out, error);
}
