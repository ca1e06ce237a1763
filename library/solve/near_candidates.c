#include "library/solve/near_candidates.h"

#include "common/methods/break_even.h"
#include "common/methods/sampling/standard.h"
#include "common/model/behaviour.h"
#include "common/report/reason_figures.h"
#include "common/report/record.h"
#include "common/study/numbers.h"

/* The work that they may take: this share of the search's, or else about a fortieth of a second's.
 */
static const double WORK_SHARE = 0.03;
static const double LEAST_WORK = 4e4;
/* The daemons' work is not known here. A first pass over the slots takes about 4% of it, and this
 * share of that pass's may follow; in a small study, so much for each round. */
static const double FIRST_PASS_SHARE = 0.3;
static const double WORK_A_ROUND = 1e3;
/* The gap counts as no less than the solver's rounding, or than the tolerance on curved laws. */
static const double LEAST_GAP = 1e-6;
static const double LEAST_CURVED_GAP = 1e-4;
/* Under a pressure law, a larger power system takes long to solve together with gas. */
enum { MOST_POWER_VARS = 3000 };

typedef struct {
    const Case *whole;
    const CentralOptions *options;
    json_t *reasons[OPERATOR_COUNT]; /* see reason_figures */
    GArray *builds[OPERATOR_COUNT];
    double objective;
    double bound;
    double size; /* of which the gap is a share */
    double rounds;
} Finished;

static void finished_clear(Finished *run)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        json_decref(run->reasons[role]);
        g_clear_pointer(&run->builds[role], g_array_unref);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finished, finished_clear)

Asset *near_candidates_asset(const Operator *owner, const json_t *row)
{
    for (guint i = 0; i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (member_is(row, "table", asset->table) && member_is(row, "id", asset->id))
            return asset;
    }
    return NULL;
}

static int period_of(const Study *study, const json_t *row)
{
    int period = study->period_count - 1;
    while (period > 0 && !member_is(row, "period", study->periods[period].id))
        period--;
    return period;
}

/* Both operators' candidates, the nearest first. */
static GArray *candidates_of(const Finished *run)
{
    g_autoptr(json_t) rows = json_array();
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        EACH (candidate, member(run->reasons[role], "candidates")) {
            json_t *row = json_copy(candidate);
            set_number(row, "role", role);
            set_number(row, "nearness", reason_nearness(row));
            json_array_append_new(rows, row);
        }
    }
    sort_descending(rows, "nearness");
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(NearCandidate));
    EACH (row, rows) {
        const Operator *owner = run->whole->operators[(int)member_number(row, "role")];
        NearCandidate candidate = {owner, near_candidates_asset(owner, row),
                                   .period = period_of(owner->study, row)};
        if (candidate.asset)
            g_array_append_val(candidates, candidate);
    }
    return candidates;
}

static double *plan_of(const Finished *run, const Investment *investment)
{
    double *plan = numbers_new(investment->count);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!run->builds[role])
            continue;
        g_autofree double *shares = numbers_new(investment->count);
        int next = 0;
        EACH (limit, member(run->reasons[role], "limits"))
            EACH (share, member(limit, "shares"))
                if (next < investment->count)
                    shares[next++] = json_number_value(share);
        investment_set_builds(investment, role, run->builds[role], plan);
        investment_set_limit_shares(investment, role, shares, plan);
    }
    return plan;
}

static void destroy_with_workers(Problem *problem)
{
    Workers *workers = problem ? problem->workers : NULL;
    problem_destroy(problem);
    g_clear_pointer(&workers, workers_destroy);
}

static double work_allowed(const Finished *run, Problem *problem, const double *plan)
{
    if (run->rounds == 0)
        return fmax(WORK_SHARE * problem_work(problem), LEAST_WORK);
    evaluation_destroy(evaluation_new(problem, plan, FULL_EVALUATION(ELASTIC_COUPLINGS, false)));
    return fmax(FIRST_PASS_SHARE * problem_work(problem), LEAST_WORK + WORK_A_ROUND * run->rounds);
}

static json_t *solve_candidates(const Finished *run, Problem *kept)
{
    g_autoptr(GArray) candidates = candidates_of(run);
    json_t *rows = json_array();
    if (candidates->len == 0)
        return json_pack("{so}", "candidates", rows);
    g_autofree double *nothing = numbers_new(study_entry_count(run->whole->study));
    Problem *problem =
        kept ? kept
             : problem_new(run->whole->study, (const Operator *const *)run->whole->operators,
                           workers_new(run->options->threads), false);
    /* It can be stopped, but its gaps are not the run's. */
    const Observer *observer = &run->options->observer;
    workers_observe(problem->workers, (Observer){observer->should_stop, NULL, observer->context});
    if (!run->whole->operators[ROLE_ELECTRICITY])
        problem->trade.lower = problem->trade.upper = nothing;
    double gap = fmax(run->options->gap, LEAST_GAP);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (run->whole->operators[role] && run->whole->operators[role]->has_exact_curves)
            gap = fmax(gap, LEAST_CURVED_GAP);
    g_autofree double *plan = plan_of(run, problem->investment);
    BreakEvenGoal goal = {plan,
                          run->objective,
                          run->bound - gap * run->size,
                          work_allowed(run, problem, plan),
                          run->options->should_stop,
                          run->options->context};
    break_even_find(problem, &goal, (NearCandidate *)(void *)candidates->data,
                    (int)candidates->len);
    if (!kept)
        destroy_with_workers(problem);
    for (guint i = 0; i < candidates->len; i++) {
        const NearCandidate *each = &g_array_index(candidates, NearCandidate, i);
        if (each->tried)
            json_array_append_new(
                rows, json_pack("{ss ss ss so sb}", "operator", role_name(each->owner->role),
                                "table", each->asset->table, "id", each->asset->id, "built_below",
                                number_or_null(each->built_below), "exhaustive", each->exhaustive));
    }
    return json_pack("{so}", "candidates", rows);
}

/* Why no figure could be sure, or NULL. */
static const char *obstacle(const Case *whole, bool proven)
{
    if (standard_is_set(whole->operators[ROLE_ELECTRICITY]) ||
        standard_is_set(whole->operators[ROLE_GAS]))
        return "each plan would have to be measured against the reliability standard";
    return proven ? NULL : "the plan is not proven to lie within the gap";
}

static json_t *not_sought(const char *cause)
{
    return json_pack("{s[] ss}", "candidates", "not_sought", cause);
}

json_t *near_candidates_of_central(const Case *whole, const CentralResult *best, Problem *kept,
                                   const CentralOptions *options)
{
    const Summary *summary = &best->summary;
    const char *cause = obstacle(whole, summary->status == STATUS_OPTIMAL);
    g_auto(Finished) run = {whole, options, .objective = summary->objective,
                            .bound = summary->bound, .size = fabs(summary->objective)};
    for (int role = 0; !cause && role < OPERATOR_COUNT; role++) {
        if (!best->operators[role])
            continue;
        run.reasons[role] = reason_figures_of_candidates(best->operators[role]);
        run.builds[role] = g_array_ref(best->operators[role]->builds);
    }
    json_t *found = !isfinite(summary->objective) ? NULL
                    : cause                       ? not_sought(cause)
                                                  : solve_candidates(&run, kept);
    destroy_with_workers(kept);
    return found;
}

static const char *obstacle_in_negotiation(const Case *whole, bool admm)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (whole->operators[role]->behaviour.markup > 0)
            return "an operator marks its costs up";
    if (admm)
        return "ADMM proves nothing of whole units";
    g_autoptr(Model) power = whole->operators[ROLE_GAS]->has_pressure_law
                                 ? operation_first_model(whole->operators[ROLE_ELECTRICITY])
                                 : NULL;
    return power && power->vars->len > MOST_POWER_VARS
               ? "both networks together would take long to solve under the pressure law"
               : NULL;
}

/* The operators share the gap out by their costs, and count the tariff payments in part twice. */
static bool add_operator(Finished *run, Role role, const json_t *record)
{
    const Operator *owner = run->whole->operators[role];
    const json_t *figures = record_operator(record, role);
    run->objective += member_number(figures, "objective");
    run->size += fabs(member_number(figures, "objective"));
    EACH (link, role == ROLE_GAS ? member(record, "links") : NULL)
        run->size += (1 + owner->risk_weight) * fabs(member_number(link, "tariff_payment"));
    run->reasons[role] = json_incref(member(record_details(record, role), "reasons"));
    run->builds[role] = g_array_new(FALSE, FALSE, sizeof(Build));
    bool sound = figures && !json_is_true(member(figures, "repaired"));
    EACH (row, member(figures, "builds")) {
        Build build = {near_candidates_asset(owner, row), period_of(owner->study, row),
                       member_number(row, "units")};
        sound &= build.asset != NULL;
        g_array_append_val(run->builds[role], build);
    }
    return sound;
}

static json_t *party_record(const char *folder, Role role)
{
    g_autofree char *path = g_build_filename(folder, role_name(role), NULL);
    return record_read(path, NULL);
}

json_t *near_candidates_of_negotiation(const Case *whole, const char *folder, bool admm,
                                       const CentralOptions *options)
{
    g_autoptr(json_t) summary = party_record(folder, ROLE_COORDINATOR);
    g_auto(Finished) run = {whole, options, .rounds = member_number(summary, "rounds")};
    bool proven = !json_is_true(member(summary, "unfinished")) &&
                  (member_is(summary, "status", "optimal") ||
                   (member_is(summary, "status", "converged") && !member(summary, "bound")));
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        g_autoptr(json_t) own = party_record(folder, role);
        proven &= add_operator(&run, role, own);
    }
    if (!isfinite(run.objective))
        return NULL;
    run.bound = fmax(member_number(summary, "bound"), run.objective - options->gap * run.size);
    const char *cause = obstacle(whole, proven);
    cause = cause ? cause : obstacle_in_negotiation(whole, admm);
    return cause ? not_sought(cause) : solve_candidates(&run, NULL);
}
