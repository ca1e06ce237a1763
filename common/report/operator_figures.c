#include "common/report/operator_figures.h"

#include "common/model/timing.h"
#include "common/report/mix_figures.h"
#include "common/report/network_figures.h"
#include "common/report/reason_figures.h"
#include "common/report/standard_figures.h"
#include "common/report/tables/readings.h"
#include "common/report/tables/slot_tables.h"
#include "common/study/numbers.h"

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

static json_t *violation_figures(const Study *study, const Violation *violation)
{
    if (!violation->rule)
        return json_null();
    g_autofree char *slot = violation->slot >= 0 ? study_slot_name(study, violation->slot) : NULL;
    g_autofree char *text = violation_text(violation, study);
    return json_pack("{ss ss? ss? ss? so ss ss}", "rule", violation->rule, "id", violation->id,
                     "slot", slot, "block", violation->block, "amount",
                     number_or_null(violation->amount), "unit", violation->unit, "text", text);
}

static void set_check(json_t *figures, const OperatorResult *result)
{
    const Study *study = result->owner->study;
    json_t *checks = json_array();
    for (CheckKind kind = 0; kind < CHECK_KIND_COUNT; kind++) {
        const Violation *worst = &result->check.worst[kind];
        if (result->check.count[kind] > 0)
            json_array_append_new(checks, json_pack("{ss sI sf so}", "what", check_kind_name(kind),
                                                    "count", (json_int_t)result->check.count[kind],
                                                    "worst_violation", worst->size, "at",
                                                    violation_figures(study, worst)));
    }
    Violation worst = check_report_worst(&result->check);
    set_number(figures, "worst_violation", worst.size);
    if (worst.rule)
        json_object_set_new(figures, "worst_violation_at", violation_figures(study, &worst));
    json_object_set_new(figures, "repaired", json_boolean(operator_result_is_repaired(result)));
    json_object_set_new(figures, "checks", checks);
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
    json_t *builds = json_array();
    double capex = 0;
    for (guint i = 0; i < result->builds->len; i++) {
        json_t *build = build_figures(owner, &g_array_index(result->builds, Build, i));
        capex += member_number(build, "probability") * member_number(build, "capex");
        json_array_append_new(builds, build);
    }
    set_number(figures, "capex", capex);
    json_object_set_new(figures, "builds", builds);
    standard_figures_set(figures, result);
    set_check(figures, result);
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
        if (outcome->event)
            set_text(row, "common_cause", outcome->event->id);
        set_number(row, "probability", outcome->probability);
        set_number(row, "cost", outcome->cost);
        set_number(row, "tail_share", outcome->tail);
    }
    return outcomes;
}

enum { UNSERVED, OUTPUT, SECOND_FUEL, OTHER_COLUMN };

static guint8 summed_column(const Cell *cell)
{
    static const char *const names[OTHER_COLUMN][2] = {
        [UNSERVED] = {"unserved", "unserved"},
        [OUTPUT] = {"dispatch", "output"},
        [SECOND_FUEL] = {"dispatch", "second_fuel_output"},
    };
    guint8 column = 0;
    while (column < OTHER_COLUMN && !(g_str_equal(cell->sheet, names[column][0]) &&
                                      g_str_equal(cell->column, names[column][1])))
        column++;
    return column;
}

/* Yearly means in each period, given that it happens. */
static json_t *period_figures(const OperatorResult *result)
{
    const Study *study = result->owner->study;
    json_t *periods = json_array();
    for (int period = 0; period < study->period_count; period++)
        set_text(append_object(periods), "period", study->periods[period].id);
    g_autofree guint8 *columns = g_new0(guint8, (gsize)cells_count(result->cells) + 1);
    g_autofree double *shares = numbers_new(cells_count(result->cells));
    for (int cell = 0; cell < cells_count(result->cells); cell++) {
        columns[cell] = summed_column(cells_at(result->cells, cell));
        shares[cell] = cells_at(result->cells, cell)->share;
    }
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    for (int slot = 0; slot < study->slot_count; slot++) {
        double means[OTHER_COLUMN + 1] = {0}; /* an hour, over the day and all rows */
        cells_get(result->cells, slot, values);
        for (guint i = 0; i < values->len; i++) {
            CellValue value = g_array_index(values, CellValue, i);
            means[columns[value.cell]] += shares[value.cell] * value.value;
        }
        const Period *period = &study->periods[study->slots[slot].period];
        json_t *row = json_array_get(periods, (size_t)study->slots[slot].period);
        double hours = slot_hours(study, slot) / (period->years * period->reach);
        add_number(row, "operation", hours * result->hourly_cost[slot]);
        add_number(row, "unserved", hours * means[UNSERVED]);
        if (result->owner->role != ROLE_ELECTRICITY)
            continue;
        add_number(row, "generation", hours * means[OUTPUT]);
        add_number(row, "second_fuel", hours * means[SECOND_FUEL]);
        add_number(row, "second_fuel_in_outages",
                   study->slots[slot].state == NORMAL_STATE ? 0 : hours * means[SECOND_FUEL]);
    }
    return periods;
}

json_t *operator_details(const OperatorResult *result)
{
    json_t *details =
        json_pack("{so so so}", "outages", operator_outage_names(result->owner), "periods",
                  period_figures(result), "outcomes", outcome_figures(result));
    json_object_update_new(details, network_figures(result));
    json_object_update_new(details, mix_figures(result));
    json_object_set_new(details, "reasons", reason_figures(result));
    return details;
}
