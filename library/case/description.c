#include "library/case/description.h"

#include "library/case/missing.h"
#include "library/case/operator_formats.h"

#include <math.h>

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static void describe_study(GString *text, const Study *study)
{
    int years = study_years(study);
    int days = study->day_count - study->event_count;
    g_string_append_printf(
        text, "%s\n  %d year%s in %d period%s, %d path%s, %s investment, discount rate %g%%\n",
        study->name, years, plural(years), study->period_count, plural(study->period_count),
        study->path_count, plural(study->path_count), study->staged ? "staged" : "up-front",
        100 * study->discount_rate);
    g_string_append_printf(text, "  %d day%s, %d link%s, %d outage state%s, %d slot%s\n", days,
                           plural(days), study_gas_links(study), plural(study_gas_links(study)),
                           study->state_count - 1, plural(study->state_count - 1),
                           study->slot_count, plural(study->slot_count));
    if (study->caps_emissions)
        g_string_append(text, "  one emission cap holds for both operators\n");
    for (const Event *event = study->events; event < study->events + study->event_count; event++)
        g_string_append_printf(text, "  event %s: %g hours of day %s, in %g%% of years\n",
                               event->id, event->hours, study->days[event->day].id,
                               100 * event->probability);
    if (study->independent && study->state_count > 1)
        g_string_append_printf(text, "  units fail independently; the states are %s\n",
                               study->enumerated ? "all combinations" : "a stratified sample");
}

static void describe_table(GString *text, const Operator *owner, const char *table)
{
    int rows = 0;
    int candidates = 0;
    int failing = 0;
    double capacity = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (!g_str_equal(asset->table, table))
            continue;
        rows++;
        candidates += asset->candidate == CANDIDATE_YES || asset->candidate == CANDIDATE_SIZED;
        failing += asset->outage_rate > 0;
        double units = asset->candidate == CANDIDATE_RETIRABLE ? asset->max_units
                                                               : asset->candidate == CANDIDATE_NO;
        capacity += units > 0 && asset->to < 0 ? units * asset->capacity : 0;
    }
    if (rows == 0)
        return;
    g_string_append_printf(text, "  %-12s %d existing, %d candidate%s, %d that can fail", table,
                           rows - candidates, candidates, plural(candidates), failing);
    if (capacity > 0 && isfinite(capacity))
        g_string_append_printf(text, "; %.10g %s%s in service", capacity,
                               owner->role == ROLE_GAS ? owner->study->gas_unit : "MW",
                               owner->role == ROLE_GAS ? "/h" : "");
    g_string_append_c(text, '\n');
}

static void describe_operator(GString *text, const Operator *owner)
{
    const TableSpec *const *spec = operator_formats[owner->role].tables;
    g_string_append_printf(text, "%s\n  %-12s %u\n", role_name(owner->role), (*spec)->name,
                           owner->sites->len);
    for (; *spec; spec++)
        describe_table(text, owner, (*spec)->name);
    g_string_append_printf(text, "  risk weight %g at confidence %g; ", owner->risk_weight,
                           owner->confidence);
    if (isnan(owner->curtailment_cost))
        g_string_append(text, "demand must be served\n");
    else
        g_string_append_printf(text, "curtailment costs %.10g\n", owner->curtailment_cost);
    if (isfinite(owner->loss_of_load_hours))
        g_string_append_printf(text, "  load may be lost for %g hours a year\n",
                               owner->loss_of_load_hours);
}

char *case_description(const Case *whole)
{
    GString *text = g_string_new("");
    describe_study(text, whole->study);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (whole->operators[role])
            describe_operator(text, whole->operators[role]);
    missing_describe(text, whole);
    return g_string_free(text, FALSE);
}
