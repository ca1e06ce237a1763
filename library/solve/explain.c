#include "library/solve/explain.h"

#include "common/model/check/plan_check.h"
#include "common/report/reason_figures.h"
#include "common/study/numbers.h"
#include "library/solve/near_candidates.h"

enum { MOST_SOLVES = 8 };
/* The search for a capex ends once it would gain less than this share. */
static const double CLOSE = 0.01;

typedef struct {
    const Case *whole;
    const CentralResult *best;
    CentralOptions options;
} Explaining;

/* False if it has no answer, for a stop or a failure. An infeasible result is an answer. */
static bool solve(const Explaining *run, const CentralOptions *options, CentralResult *result)
{
    if (options->should_stop(options->context) ||
        !central_solve(run->whole->study, run->whole->operators, options, result, NULL))
        return false;
    if (result->summary.status != STATUS_LIMIT)
        return true;
    central_result_clear(result);
    return false;
}

static void set_difference(json_t *row, const Explaining *run, const CentralResult *without,
                           double charges)
{
    const Study *study = run->whole->study;
    set_number(row, "loss_without",
               charges + without->summary.objective - run->best->summary.objective);
    g_autofree double *saved = numbers_new(study->slot_count);
    json_t *unserved = json_object();
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const OperatorResult *with = run->best->operators[role];
        const OperatorResult *other = without->operators[role];
        if (!with)
            continue;
        g_autofree double *weights = reason_slot_weights(other);
        for (int slot = 0; slot < study->slot_count; slot++)
            saved[slot] += weights[slot] * (other->hourly_cost[slot] - with->hourly_cost[slot]);
        set_number(unserved, role_name(role), other->expected_unserved - with->expected_unserved);
    }
    json_object_set_new(row, "unserved_without", unserved);
    reason_set_occasion(row, study, saved);
}

static bool leave_out(const Explaining *run, Role owner, guint build, double charges, json_t *row)
{
    g_autoptr(GArray) fewer = g_array_copy(run->best->operators[owner]->builds);
    g_array_remove_index(fewer, build);
    CentralOptions options = run->options;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (run->best->operators[role])
            options.plans[role] = role == owner ? fewer : run->best->operators[role]->builds;
    CentralResult without = {0};
    if (!solve(run, &options, &without))
        return false;
    if (without.summary.status != STATUS_INFEASIBLE)
        set_difference(row, run, &without, charges);
    else if (without.breach || *without.summary.cause)
        set_text(row, "cause", without.breach ? without.breach : without.summary.cause);
    central_result_clear(&without);
    return true;
}

static double charges_of(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    g_autofree double *weights = reason_path_weights(result);
    double charges = 0;
    for (int path = 0; path < study->path_count; path++)
        charges += weights[path] * plan_cost(result->owner, result->builds, &study->paths[path]);
    return charges;
}

/* The capex at which a plan that builds the asset costs as much as the best one without it; NAN if
 * the plan does not build it. `scale` is a usual capex. */
static double tie_of(const Explaining *run, Role role, Asset *asset, const CentralResult *result,
                     double scale)
{
    const OperatorResult *own = result->operators[role];
    bool built = false;
    for (guint i = 0; own && i < own->builds->len; i++)
        built |= g_array_index(own->builds, Build, i).asset == asset;
    if (!built)
        return NAN;
    double capex = asset->capex;
    double before = charges_of(own);
    asset->capex += scale;
    double slope = (charges_of(own) - before) / scale;
    asset->capex = capex;
    return slope > 0 ? capex + (run->best->summary.objective - result->summary.objective) / slope
                     : capex;
}

/* Dinkelbach's method, which rises to the highest capex at which the asset is built. Only a capex
 * at which a solve did build it is stated, or the one that the row has. */
static bool find_capex(const Explaining *run, Role role, Asset *asset, double estimate, json_t *row)
{
    double own = asset->capex;
    double built = NAN;
    double unbuilt = own;
    double sure = member_number(row, "built_below");
    bool answered = true;
    asset->capex = (1 - CLOSE) * (isnan(sure) ? fmax(estimate, 0) : sure);
    for (int solves = 0; solves < MOST_SOLVES; solves++) {
        CentralResult result = {0};
        answered = solve(run, &run->options, &result);
        if (!answered)
            break;
        double tie = tie_of(run, role, asset, &result, own);
        central_result_clear(&result);
        *(isnan(tie) ? &unbuilt : &built) = asset->capex;
        asset->capex = !isnan(tie)    ? (1 - CLOSE / 4) * fmin(tie, unbuilt)
                       : isnan(built) ? 0
                                      : (built + unbuilt) / 2;
        if (unbuilt == 0 || asset->capex <= (1 + CLOSE / 2) * built)
            break;
    }
    asset->capex = own;
    set_number(row, "built_below", fmax(built, sure));
    json_object_set_new(row, "exhaustive", json_boolean(answered));
    return answered;
}

/* The entry of `list` for an operator's row, which is added if there is none. */
static json_t *entry_for(json_t *list, Role role, const json_t *row, bool is_build)
{
    EACH (entry, is_build ? NULL : list)
        if (member_is(entry, "operator", role_name(role)) &&
            member_is(entry, "table", member_text(row, "table")) &&
            member_is(entry, "id", member_text(row, "id")))
            return entry;
    json_t *entry = json_pack("{ss ss ss ss*}", "operator", role_name(role), "table",
                              member_text(row, "table"), "id", member_text(row, "id"), "period",
                              is_build ? member_text(row, "period") : NULL);
    json_array_append_new(list, entry);
    return entry;
}

static bool explain_row(const Explaining *run, bool is_build, const json_t *row, json_t *list)
{
    Role role = (Role)member_number(row, "role");
    json_t *entry = entry_for(list, role, row, is_build);
    if (!is_build)
        return find_capex(run, role, near_candidates_asset(run->whole->operators[role], row),
                          member_number(row, "break_even_estimate"), entry);
    bool answered = leave_out(run, role, (guint)member_number(row, "place"),
                              member_number(row, "charges"), entry);
    if (!answered)
        json_array_remove(list, json_array_size(list) - 1);
    return answered;
}

void explain_plan(const Case *whole, const CentralResult *best, const CentralOptions *options,
                  int count, Monitor *monitor, json_t *joint_reasons)
{
    static const char *const lists[] = {"builds", "candidates"};
    Explaining run = {whole, best, *options};
    json_object_set_new(joint_reasons, "builds", json_array());
    int undone = 0;
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        g_autoptr(json_t) rows = json_array();
        for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
            g_autoptr(json_t) reasons =
                best->operators[role] ? reason_figures(best->operators[role]) : NULL;
            EACH (row, member(reasons, lists[list])) {
                set_number(row, "role", role);
                set_number(row, "place", (double)row_index);
                set_number(row, "rank",
                           list == 0 ? member_number(row, "charges") : reason_nearness(row));
                json_array_append(rows, row);
            }
        }
        sort_descending(rows, "rank");
        for (size_t i = 0; i < MIN(json_array_size(rows), (size_t)count); i++)
            undone += !explain_row(&run, list == 0, json_array_get(rows, i),
                                   member(joint_reasons, lists[list]));
    }
    g_autofree char *notice =
        g_strdup_printf("%d of the reasons could not be solved again.", undone);
    if (undone > 0)
        monitor_tell(monitor, COPLAN_EVENT_NOTICE, notice);
}
