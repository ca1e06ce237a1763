#include "library/solve/explain.h"

#include "common/model/check/plan_check.h"
#include "common/report/reason_figures.h"
#include "common/study/numbers.h"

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

static void set_difference(json_t *row, const Explaining *run, const CentralResult *without)
{
    const Study *study = run->whole->study;
    set_number(row, "gain", without->summary.objective - run->best->summary.objective);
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
    json_object_set_new(row, "unserved", unserved);
    reason_set_occasion(row, study, saved);
}

static bool leave_out(const Explaining *run, Role owner, guint build, json_t *row)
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
        set_difference(row, run, &without);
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
 * at which a solve did build it is stated. */
static bool find_capex(const Explaining *run, Role role, Asset *asset, json_t *row)
{
    double own = asset->capex;
    double built = NAN;
    double unbuilt = own;
    bool answered = true;
    asset->capex = (1 - CLOSE) * fmax(member_number(row, "break_even_capex"), 0);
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
    set_number(row, "break_even_capex", built);
    return answered;
}

static Asset *asset_named(const Operator *owner, const json_t *row)
{
    for (guint i = 0; i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        if (member_is(row, "table", asset->table) && member_is(row, "id", asset->id))
            return asset;
    }
    return NULL;
}

static bool explain_row(const Explaining *run, bool is_build, json_t *row)
{
    Role role = (Role)member_number(row, "role");
    guint place = (guint)member_number(row, "place");
    json_t *found = json_pack("{ss ss ss ss so}", "operator", role_name(role), "table",
                              member_text(row, "table"), "id", member_text(row, "id"), "period",
                              member_text(row, "period"), "break_even_capex",
                              number_or_null(member_number(row, "break_even_capex")));
    json_object_clear(row);
    json_object_update_new(row, found);
    if (!is_build)
        return find_capex(run, role, asset_named(run->whole->operators[role], row), row);
    json_object_del(row, "break_even_capex");
    return leave_out(run, role, place, row);
}

json_t *explain_plan(const Case *whole, const CentralResult *best, const CentralOptions *options,
                     int count, Monitor *monitor)
{
    static const char *const lists[][2] = {{"builds", "charges"}, {"candidates", "earned_share"}};
    Explaining run = {whole, best, *options};
    json_t *explained = json_object();
    int undone = 0;
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        g_autoptr(json_t) rows = json_array();
        for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
            g_autoptr(json_t) reasons =
                best->operators[role] ? reason_figures(best->operators[role]) : NULL;
            EACH (row, member(reasons, lists[list][0])) {
                set_number(row, "role", role);
                set_number(row, "place", (double)row_index);
                json_array_append(rows, row);
            }
        }
        sort_descending(rows, lists[list][1]);
        json_t *done = json_array();
        for (size_t i = 0; i < MIN(json_array_size(rows), (size_t)count); i++) {
            if (explain_row(&run, list == 0, json_array_get(rows, i)))
                json_array_append(done, json_array_get(rows, i));
            else
                undone++;
        }
        json_object_set_new(explained, lists[list][0], done);
    }
    g_autofree char *notice =
        g_strdup_printf("%d of the reasons could not be solved again, and stay marginal.", undone);
    if (undone > 0)
        monitor_tell(monitor, COPLAN_EVENT_NOTICE, notice);
    return explained;
}
