#include "common/report/reason_figures.h"

#include "common/model/investment.h"
#include "common/model/limit_share.h"
#include "common/model/outcomes.h"
#include "common/model/project.h"
#include "common/report/route_figures.h"
#include "common/report/tables/readings.h"
#include "common/report/tables/slot_tables.h"
#include "common/study/numbers.h"

enum { MOST_CANDIDATES = 6 };
/* A share of a build's charges that is rounding. */
static const double NOISE = 1e-6;
/* A candidate that would earn up to this share more than its charges ties with what is built. */
static const double TIE = 0.02;

typedef struct {
    const OperatorResult *result;
    const Study *study;
    Investment *investment;
    double *weights; /* for each slot */
    /* For each decision, and a unit of it. */
    double *charges;
    double *earnings;
} Ledger;

double *reason_path_weights(const OperatorResult *result)
{
    double *weights = numbers_new(result->owner->study->path_count);
    for (guint i = 0; i < result->outcomes->len; i++) {
        const Outcome *outcome = &g_array_index(result->outcomes, Outcome, i);
        weights[outcome->path] += outcome->probability + result->owner->risk_weight * outcome->tail;
    }
    return weights;
}

double *reason_slot_weights(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    double *weights = numbers_new(study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++)
        weights[slot] = study->slots[slot].weight;
    for (guint i = 0; i < result->outcomes->len; i++) {
        Outcome outcome = g_array_index(result->outcomes, Outcome, i);
        double share = result->owner->risk_weight * outcome.tail;
        g_autoptr(GArray) hours = share > 0 ? outcome_hours(study, outcome) : NULL;
        for (guint j = 0; hours && j < hours->len; j++) {
            Term term = g_array_index(hours, Term, j);
            weights[term.var] += share * term.coefficient;
        }
    }
    return weights;
}

static int largest(const double *values, int first, int end)
{
    int best = first;
    for (int i = first; i < end; i++)
        best = values[i] > values[best] ? i : best;
    return best;
}

void reason_set_occasion(json_t *reason, const Study *study, const double *amounts)
{
    g_autofree double *by_state = numbers_new(study->state_count);
    g_autofree double *by_day = numbers_new(study->day_count);
    double total = 0;
    for (int slot = 0; slot < study->slot_count; slot++) {
        double amount = fmax(amounts[slot], 0);
        /* Under independent outages hardly an hour is without one, so they explain nothing. */
        by_state[study->independent ? NORMAL_STATE : study->slots[slot].state] += amount;
        by_day[study->slots[slot].day] += amount;
        total += amount;
    }
    if (total > 0 && by_state[NORMAL_STATE] < total / 2) {
        int state = largest(by_state, NORMAL_STATE + 1, study->state_count);
        g_autofree char *name = state_name(study, state);
        set_text(reason, "state", name);
        set_number(reason, "state_share", by_state[state] / total);
    } else if (total > 0 && study->day_count > 1) {
        int day = largest(by_day, 0, study->day_count);
        if (by_day[day] < total / 3)
            return;
        set_text(reason, "day", study->days[day].id);
        set_number(reason, "day_share", by_day[day] / total);
    }
}

static double worth_of(const Ledger *ledger, int slot, int coupling)
{
    const OperatorResult *result = ledger->result;
    return ledger->weights[slot] *
           result->worth[(size_t)slot * result->owner->couplings->len + (size_t)coupling];
}

/* Without sizes and yearly limits there are no shadow prices, and each slot's own are the plan's.
 */
static void add_earnings(const Ledger *ledger)
{
    const OperatorResult *result = ledger->result;
    const Operator *owner = result->owner;
    for (int i = 0; i < ledger->investment->count; i++)
        ledger->earnings[i] = result->shadow_prices     ? result->shadow_prices[i]
                              : result->limits_unpriced ? NAN
                                                        : 0;
    for (int slot = 0; !result->shadow_prices && slot < ledger->study->slot_count; slot++) {
        const Service *services =
            investment_in_service(ledger->investment, ledger->study->slots[slot].period);
        for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++) {
            if (services[coupling].added >= 0)
                ledger->earnings[services[coupling].added] += worth_of(ledger, slot, coupling);
            if (services[coupling].removed >= 0)
                ledger->earnings[services[coupling].removed] -= worth_of(ledger, slot, coupling);
        }
    }
}

/* A decision holds all orders up to its period, so an order counts in those of all later ones. */
static void add_up_later_periods(const Ledger *ledger, double *amounts)
{
    for (int i = ledger->investment->count; i-- > 0;) {
        int earlier = ledger->investment->decisions[i].earlier;
        if (earlier >= 0)
            amounts[earlier] += amounts[i];
    }
}

static int decision_of(const Ledger *ledger, const Asset *asset, int period)
{
    return investment_ordered(ledger->investment, ledger->result->owner->role,
                              asset->first_coupling, period);
}

static json_t *reason_for(const Ledger *ledger, const Asset *asset, int period, double units)
{
    int decision = decision_of(ledger, asset, period);
    json_t *reason = json_pack("{ss ss ss}", "table", asset->table, "id", asset->id, "period",
                               ledger->study->periods[period].id);
    set_number(reason, "charges", decision < 0 ? 0 : units * ledger->charges[decision]);
    set_number(reason, "earns", decision < 0 ? 0 : units * ledger->earnings[decision]);
    return reason;
}

/* A project's weighted saving in each slot. An outage that was not solved again saves what its day
 * does without one, or what the project is worth at the margin if that is more. False if any other
 * slot was not solved. */
static bool savings_by_slot(const Ledger *ledger, int project, double *amounts, double *unserved,
                            double *undelivered)
{
    const OperatorResult *result = ledger->result;
    const Study *study = ledger->study;
    const double *costs = ROW(result->savings.cost, project, study->slot_count);
    for (int slot = 0; slot < study->slot_count; slot++) {
        int solved = isnan(costs[slot]) ? slot - study->slots[slot].state : slot;
        if (isnan(costs[solved]))
            return false;
        double marginal = 0;
        for (guint i = 0; solved != slot && !study->staged && i < result->builds->len; i++) {
            const Build *build = &g_array_index(result->builds, Build, i);
            if (result->savings.project_of[i] == project && build->asset->copies == 1 &&
                !build->asset->switched)
                marginal += build->units * worth_of(ledger, slot, build->asset->first_coupling);
        }
        amounts[slot] = ledger->weights[slot] > 0 ? ledger->weights[slot] * costs[solved] : 0;
        amounts[slot] = marginal > 0 ? fmax(amounts[slot], marginal) : amounts[slot];
        *undelivered += slot_hours(study, slot) *
                        ROW(result->savings.undelivered, project, study->slot_count)[solved];
        *unserved += slot_hours(study, slot) *
                     ROW(result->savings.unserved, project, study->slot_count)[solved];
    }
    return true;
}

/* A project's builds share what it saves by their charges. */
static void add_savings(const Ledger *ledger, int project, json_t *reasons, double *amounts)
{
    const int *project_of = ledger->result->savings.project_of;
    double unserved = 0;
    double undelivered = 0;
    if (!savings_by_slot(ledger, project, amounts, &unserved, &undelivered))
        return;
    double saved = 0;
    for (int slot = 0; slot < ledger->study->slot_count; slot++)
        saved += amounts[slot];
    double charges = 0;
    int builds = 0;
    EACH (reason, reasons) {
        charges += project_of[reason_index] == project ? member_number(reason, "charges") : 0;
        builds += project_of[reason_index] == project;
    }
    EACH (reason, reasons) {
        if (project_of[reason_index] != project)
            continue;
        double share = charges > 0 ? member_number(reason, "charges") / charges : 1.0 / builds;
        set_number(reason, "loss_without", fabs(saved) <= NOISE * charges ? 0 : share * saved);
        set_number(reason, "unserved_without", share * unserved);
        set_number(reason, "undelivered_without", share * undelivered);
        json_object_set_new(reason, "left_out_with", json_integer(builds - 1));
        if (!isfinite(saved) || saved <= NOISE * charges)
            continue;
        static const char *const occasion[] = {"state", "state_share", "day", "day_share"};
        for (size_t i = 0; i < G_N_ELEMENTS(occasion); i++)
            json_object_del(reason, occasion[i]);
        reason_set_occasion(reason, ledger->study, amounts);
    }
}

/* Whether the orders up to this one leave no room for more. */
static bool is_at_limit(const OperatorResult *result, const Build *build)
{
    double units = 0;
    for (guint i = 0; i < result->builds->len; i++) {
        const Build *other = &g_array_index(result->builds, Build, i);
        if (other->asset == build->asset &&
            study_descends_from(result->owner->study, build->period, other->period))
            units += fabs(other->units);
    }
    return units >= (1 - NOISE) * build->asset->max_units;
}

static json_t *build_reasons(const Ledger *ledger)
{
    const OperatorResult *result = ledger->result;
    g_autofree double *amounts = numbers_new(ledger->study->slot_count);
    json_t *reasons = json_array();
    for (guint i = 0; i < result->builds->len; i++) {
        const Build *build = &g_array_index(result->builds, Build, i);
        json_t *reason = reason_for(ledger, build->asset, build->period, fabs(build->units));
        for (int slot = 0; slot < ledger->study->slot_count; slot++)
            amounts[slot] = worth_of(ledger, slot, build->asset->first_coupling);
        json_object_set_new(reason, "at_limit", json_boolean(is_at_limit(result, build)));
        if (build->units > 0 && !build->asset->switched && !result->limits_unpriced)
            reason_set_occasion(reason, ledger->study, amounts);
        json_array_append_new(reasons, reason);
    }
    route_figures_add(reasons, result, ledger->weights);
    for (int project = 0; project < result->savings.count; project++)
        add_savings(ledger, project, reasons, amounts);
    EACH (reason, reasons) {
        if (result->limits_unpriced)
            set_number(reason, "earns", NAN);
        if (fabs(member_number(reason, "earns")) < NOISE * fabs(member_number(reason, "charges")))
            set_number(reason, "earns", 0);
    }
    return reasons;
}

/* The order of a candidate that would earn the largest share of its charges; -1 if none has any. */
static int best_period(const Ledger *ledger, const Asset *asset, double *share)
{
    int best = -1;
    for (int period = 0; period < (ledger->study->staged ? ledger->study->period_count : 1);
         period++) {
        int decision = decision_of(ledger, asset, period);
        if (decision < 0 || ledger->charges[decision] <= 0)
            continue;
        double ratio = ledger->earnings[decision] / ledger->charges[decision];
        if (best < 0 || ratio > *share) {
            best = period;
            *share = ratio;
        }
    }
    return best;
}

/* Prices say little of a candidate of which a sliver would pay many times over. */
static double nearness_of(double earned_share)
{
    return earned_share > 1 ? 1 / earned_share : fmax(earned_share, 0);
}

double reason_nearness(const json_t *candidate)
{
    return nearness_of(member_number(candidate, "earned_share"));
}

/* The first few. Of many candidates, those that would be one project count once. */
static json_t *nearest_of(json_t *candidates, const Operator *owner)
{
    json_t *nearest = json_array();
    const Asset *listed[MOST_CANDIDATES];
    size_t count = 0;
    EACH (candidate, candidates) {
        const Asset *asset = owner->assets->pdata[(guint)member_number(candidate, "asset")];
        bool known = count == MOST_CANDIDATES;
        for (size_t i = 0; json_array_size(candidates) > MOST_SINGLE_PROJECTS && i < count; i++)
            known |= project_is_shared(asset, listed[i]);
        if (known)
            continue;
        listed[count++] = asset;
        json_object_del(candidate, "asset");
        json_object_del(candidate, "nearness");
        json_array_append(nearest, candidate);
    }
    return nearest;
}

static json_t *candidate_reasons(const Ledger *ledger)
{
    const OperatorResult *result = ledger->result;
    g_autoptr(GHashTable) built = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < result->builds->len; i++)
        g_hash_table_add(built, (void *)g_array_index(result->builds, Build, i).asset);
    g_autoptr(json_t) reasons = json_array();
    for (guint i = 0; i < result->owner->assets->len; i++) {
        const Asset *asset = result->owner->assets->pdata[i];
        bool is_open = asset_is_new(asset) && asset->max_units > 0 && asset->capex > 0 &&
                       !g_hash_table_contains(built, asset);
        double share = 0;
        int period = is_open ? best_period(ledger, asset, &share) : -1;
        if (period < 0)
            continue;
        json_t *reason = reason_for(ledger, asset, period, 1);
        set_number(reason, "asset", i);
        set_number(reason, "capex", asset->capex);
        set_number(reason, "earned_share", share);
        set_number(reason, "break_even_estimate",
                   share > NOISE && share < 1 + TIE ? fmin(share, 1) * asset->capex : NAN);
        set_number(reason, "nearness", nearness_of(share));
        json_array_append_new(reasons, reason);
    }
    sort_descending(reasons, "nearness");
    return nearest_of(reasons, result->owner);
}

static json_t *limit_reasons(const Ledger *ledger)
{
    const OperatorResult *result = ledger->result;
    json_t *limits = json_array();
    json_t *limit = NULL;
    const LimitShare *last = NULL;
    int binding = -1;
    for (int i = 0, next = 0; i < ledger->investment->count; i++) {
        const Decision *decision = &ledger->investment->decisions[i];
        const LimitShare *share = decision->coupling->limit_share;
        if (!share)
            continue;
        if (share != last) {
            limit = json_pack("{ss s[] s[]}", "id", share->label.id, "binds_in", "shares");
            json_array_append_new(limits, limit);
            last = share;
            binding = -1;
        }
        json_array_append_new(member(limit, "shares"),
                              number_or_null(result->limit_shares[next++]));
        if (share->kind != SHARE_BY_DAY || decision->period == binding ||
            !(ledger->earnings[i] > NOISE * fabs(result->objective)))
            continue;
        binding = decision->period;
        json_array_append_new(member(limit, "binds_in"),
                              json_string(ledger->study->periods[binding].id));
    }
    return limits;
}

static json_t *figures_of(const OperatorResult *result, bool with_builds)
{
    const Operator *owner = result->owner;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = owner;
    Investment *investment = investment_new(owner->study, operators);
    g_autofree double *weights = reason_slot_weights(result);
    g_autofree double *paths = reason_path_weights(result);
    g_autofree double *charges = numbers_new(investment->count);
    g_autofree double *earnings = numbers_new(investment->count);
    Ledger ledger = {result, owner->study, investment, weights, charges, earnings};
    for (int path = 0; path < owner->study->path_count; path++)
        numbers_add(charges, paths[path], investment_costs(investment, owner->role, path),
                    investment->count);
    add_earnings(&ledger);
    add_up_later_periods(&ledger, charges);
    add_up_later_periods(&ledger, earnings);
    json_t *figures =
        json_pack("{so* so so}", "builds", with_builds ? build_reasons(&ledger) : NULL,
                  "candidates", candidate_reasons(&ledger), "limits", limit_reasons(&ledger));
    investment_destroy(investment);
    return figures;
}

json_t *reason_figures(const OperatorResult *result)
{
    return figures_of(result, true);
}

json_t *reason_figures_of_candidates(const OperatorResult *result)
{
    return figures_of(result, false);
}
