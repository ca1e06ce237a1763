#include "common/report/operator_figures.h"

#include "common/model/timing.h"
#include "common/report/network_figures.h"
#include "common/report/readings.h"
#include "common/report/slot_tables.h"

int build_first_year(const Study *study, const Build *build)
{
    if (!study->staged)
        return 1;
    int first = G_MAXINT;
    for (int later = build->period; later < study->period_count; later++) {
        int ordered = later;
        for (int step = 0; step < build->asset->lead_periods && ordered >= 0; step++)
            ordered = study->periods[ordered].parent;
        if (ordered == build->period)
            first = MIN(first, study->periods[later].start_year + 1);
    }
    return first == G_MAXINT ? 0 : first;
}

static const char *site_id(const Operator *owner, int site)
{
    bool known = site >= 0 && site < (int)owner->sites->len;
    return known ? g_array_index(owner->sites, Site, site).id : NULL;
}

static json_t *build_figures(const Operator *owner, const Build *build)
{
    const Study *study = owner->study;
    const Period *period = &study->periods[build->period];
    const Asset *asset = build->asset;
    bool whole = asset->candidate != CANDIDATE_SIZED;
    json_t *units = whole ? json_integer(llround(build->units)) : json_real(build->units);
    return json_pack("{ss ss ss so sb so so ss? ss? si si sf}", "table", asset->table, "id",
                     asset->id, "period", period->id, "units", units, "sized", !whole, "capacity",
                     number_or_null(asset->capacity * build->units), "capex",
                     number_or_null(timing_capex(owner, asset, build->period) * fabs(build->units)),
                     "from", site_id(owner, asset->from), "to", site_id(owner, asset->to),
                     "order_year", period->start_year + 1, "service_year",
                     build_first_year(study, build), "probability",
                     study->staged ? period->reach : 1.0);
}

static void set_violation(json_t *figures, const Study *study, Violation worst)
{
    set_number(figures, "worst_violation", worst.size);
    if (!worst.rule)
        return;
    g_autofree char *slot = study_slot_name(study, worst.slot);
    json_object_set_new(figures, "worst_violation_at",
                        json_pack("{ss ss ss}", "rule", worst.rule, "id", worst.id, "slot", slot));
}

json_t *operator_figures(const OperatorResult *result)
{
    const Operator *owner = result->owner;
    json_t *figures = json_object();
    set_number(figures, "objective", result->objective);
    set_number(figures, "investment", result->investment);
    set_number(figures, "expected_operation", result->expected_operation);
    set_number(figures, "cvar", result->cvar);
    set_number(figures, "expected_unserved", result->expected_unserved);
    set_number(figures, "expected_cost", result->investment + result->expected_operation);
    set_number(figures, "value_at_risk", result->value_at_risk);
    set_number(figures, "risk_weight", owner->risk_weight);
    set_number(figures, "confidence", owner->confidence);
    if (owner->verify)
        set_violation(figures, owner->study, result->worst);
    json_t *builds = json_array();
    for (guint i = 0; i < result->builds->len; i++)
        json_array_append_new(builds,
                              build_figures(owner, &g_array_index(result->builds, Build, i)));
    json_object_set_new(figures, "builds", builds);
    return figures;
}

json_t *operator_outage_names(const Operator *owner)
{
    json_t *names = json_object();
    for (int state = 0; state < owner->study->state_count; state++) {
        g_autofree char *name = state_name(owner->study, state);
        const Asset *out = operator_asset_out(owner, state);
        if (out)
            json_object_set_new(names, name,
                                json_pack("{ss ss}", "table", out->table, "id", out->id));
    }
    return names;
}

static json_t *outcome_figures(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    json_t *outcomes = json_array();
    for (guint i = 0; i < result->outcomes->len; i++) {
        const Outcome *outcome = &g_array_index(result->outcomes, Outcome, i);
        const Path *path = &study->paths[outcome->path];
        g_autofree char *state = state_name(study, outcome->state);
        json_t *row = append_object(outcomes);
        set_text(row, "scenario", study->periods[path->periods[path->period_count - 1]].id);
        set_text(row, "state", state);
        set_number(row, "probability", outcome->probability);
        set_number(row, "cost", outcome->cost);
        set_number(row, "tail_share", outcome->tail);
    }
    return outcomes;
}

/* The hourly mean of one column over a slot's day and over all rows. */
static double column_mean(const GArray *readings, const char *sheet, const char *column)
{
    double sum = 0;
    for (guint i = 0; i < readings->len; i++) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->value != 0 && g_str_equal(reading->column, column) &&
            g_str_equal(reading->sheet, sheet))
            sum += reading->share * reading->value;
    }
    return sum;
}

/* Yearly means in each period, given that it happens. */
static json_t *period_figures(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    json_t *periods = json_array();
    for (int period = 0; period < study->period_count; period++)
        set_text(append_object(periods), "period", study->periods[period].id);
    for (int slot = 0; slot < study->slot_count; slot++) {
        const Period *period = &study->periods[study->slots[slot].period];
        const GArray *readings = result->readings[slot];
        json_t *row = json_array_get(periods, (size_t)study->slots[slot].period);
        double hours = slot_hours(study, slot) / (period->years * period->reach);
        add_number(row, "operation", hours * result->hourly_cost[slot]);
        add_number(row, "unserved", hours * column_mean(readings, "unserved", "unserved"));
        if (result->owner->role != ROLE_ELECTRICITY)
            continue;
        double second = hours * column_mean(readings, "dispatch", "second_fuel_output");
        add_number(row, "generation", hours * column_mean(readings, "dispatch", "output"));
        add_number(row, "second_fuel", second);
        add_number(row, "second_fuel_in_outages",
                   study->slots[slot].state == NORMAL_STATE ? 0 : second);
    }
    return periods;
}

json_t *operator_details(const OperatorResult *result)
{
    json_t *details =
        json_pack("{so so so}", "outages", operator_outage_names(result->owner), "periods",
                  period_figures(result), "outcomes", outcome_figures(result));
    json_object_update_new(details, network_figures(result));
    return details;
}
