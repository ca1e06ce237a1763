#include "library/studies/sampling/reliability_findings.h"

#include "common/report/words.h"
#include "common/study/numbers.h"
#include "library/studies/sampling/sampling.h"

static const char *const loss_figures[MEASURE_REGIONS - ESTIMATES] = {
    "electricity_loss_of_load_hours",
    "gas_loss_of_load_hours",
    "electricity_unserved_due_to_gas",
    "electricity_loss_of_load_hours_due_to_gas",
};

static const Column yearly_columns[] = {
    {"period", "Period", CELL_TEXT},
    {"region", "Region", CELL_TEXT},
    {"figure", "Figure", CELL_TEXT},
    {"mean", "In a year", CELL_AMOUNT},
    {"low", "95% from", CELL_AMOUNT},
    {"high", "95% to", CELL_AMOUNT},
    {0},
};

static const Column asset_columns[] = {
    {"table", "Table", CELL_TEXT},
    {"id", "Asset", CELL_TEXT},
    {"outage_rate", "A unit is out at any hour", CELL_FRACTION},
    {"share_of_losses", "Some are out when load is lost", CELL_FRACTION},
    {0},
};

static const char *figure_name(int measure)
{
    return measure < ESTIMATES ? estimate_names[measure] : loss_figures[measure - ESTIMATES];
}

static void set_interval(json_t *row, int measure, Interval interval)
{
    set_text(row, "figure", figure_name(measure));
    set_number(row, "mean", interval.mean);
    set_number(row, "low", interval.low);
    set_number(row, "high", interval.high);
}

static void add_estimates(const Reliability *reliability, const SampledPlan *sampled,
                          const Findings *findings)
{
    double invested[MEASURE_REGIONS] = {0};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        invested[MEASURE_COST + role] = sampled_plan_investment(sampled, role);
        invested[ESTIMATE_JOINT_COST] += invested[MEASURE_COST + role];
    }
    for (int measure = 0; measure < MEASURE_REGIONS; measure++) {
        Interval total = reliability->totals[measure];
        double more = invested[measure];
        json_t *row = append_object(member(findings->figures, "estimates"));
        set_text(row, "plan", "given");
        set_interval(row, measure,
                     (Interval){total.mean + more, total.low + more, total.high + more});
    }
    Interval cost = reliability->totals[ESTIMATE_JOINT_COST];
    g_string_append_printf(
        findings->text,
        "The plan's expected joint cost is %s ± %s, from %d draws of independent "
        "outages. Margins and ranges are 95%% intervals.\n",
        words_amount(cost.mean + invested[ESTIMATE_JOINT_COST]).text,
        words_amount(cost.high - cost.mean).text, reliability->samples);
}

static void add_year(json_t *rows, const char *period, const char *region, int measure,
                     Interval interval)
{
    json_t *row = append_object(rows);
    set_text(row, "period", period);
    set_text(row, "region", region);
    set_interval(row, measure, interval);
}

static void add_years(const Reliability *reliability, const Case *whole, json_t *rows)
{
    for (int period = 0; period < whole->study->period_count; period++) {
        const char *id = whole->study->periods[period].id;
        const Interval *year = ROW(reliability->yearly, period, reliability->width);
        for (int role = 0; role < OPERATOR_COUNT; role++) {
            if (!whole->operators[role])
                continue;
            add_year(rows, id, NULL, MEASURE_LOSS_HOURS + role, year[MEASURE_LOSS_HOURS + role]);
            add_year(rows, id, NULL, MEASURE_UNSERVED + role, year[MEASURE_UNSERVED + role]);
        }
        for (int measure = MEASURE_UNSERVED_BY_GAS;
             whole->study->link_count > 0 && measure < MEASURE_REGIONS; measure++)
            add_year(rows, id, NULL, measure, year[measure]);
        for (guint i = 0; i < reliability->regions->len; i++) {
            const Region *region = &g_array_index(reliability->regions, Region, i);
            int role = (int)region->role;
            add_year(rows, id, region->name, MEASURE_LOSS_HOURS + role,
                     year[region_measure(i) + 1]);
            add_year(rows, id, region->name, MEASURE_UNSERVED + role, year[region_measure(i)]);
        }
    }
}

static void say_yearly(GString *text, const char *before, Interval total, int years,
                       const char *unit)
{
    g_string_append_printf(
        text, "%s%s %s (%s to %s)", before, words_amount(total.mean / years).text, unit,
        words_amount(total.low / years).text, words_amount(total.high / years).text);
}

static void say_standard(const Reliability *reliability, const Operator *owner, GString *text)
{
    double standard = owner->loss_of_load_hours;
    Interval worst = {0};
    for (int period = 0; period < owner->study->period_count; period++) {
        Interval hours =
            ROW(reliability->yearly, period, reliability->width)[MEASURE_LOSS_HOURS + owner->role];
        if (owner->study->periods[period].reach > 0)
            worst = (Interval){fmax(worst.mean, hours.mean), fmax(worst.low, hours.low),
                               fmax(worst.high, hours.high)};
    }
    g_string_append_printf(text, "Its standard of %s hours a year %s.", words_amount(standard).text,
                           worst.high <= standard ? "holds"
                           : worst.low > standard
                               ? "is NOT MET"
                               : "lies within a period's interval; more --samples would tell");
    if (owner->study->period_count > 1)
        g_string_append_printf(text, " The worst period has %s.", words_amount(worst.mean).text);
    g_string_append_c(text, '\n');
}

static void say_losses(const Reliability *reliability, const Case *whole, GString *text)
{
    const Interval *totals = reliability->totals;
    int years = study_years(whole->study);
    g_autofree char *gas_unit = words_printable(whole->study->gas_unit);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (!whole->operators[role])
            continue;
        g_string_append(text, words_role(role));
        say_yearly(text, " loses load for ", totals[MEASURE_LOSS_HOURS + role], years,
                   "hours a year");
        say_yearly(text, ", and leaves unserved ", totals[MEASURE_UNSERVED + role], years,
                   role == ROLE_GAS ? gas_unit : "MWh");
        if (role == ROLE_ELECTRICITY && whole->study->link_count > 0)
            say_yearly(text, ". Due to gas are ", totals[MEASURE_UNSERVED_BY_GAS], years, "MWh");
        g_string_append(text, ".\n");
        if (isfinite(whole->operators[role]->loss_of_load_hours))
            say_standard(reliability, whole->operators[role], text);
    }
    if (totals[MEASURE_INFEASIBLE].mean > 0) {
        say_yearly(text, "Besides, demand that must be served cannot be for ",
                   totals[MEASURE_INFEASIBLE], years, "hours a year");
        g_string_append(text, ".\n");
    }
}

static void add_assets(const Reliability *reliability, json_t *rows)
{
    for (guint i = 0; i < reliability->involvements->len; i++) {
        const Involvement *involvement = &g_array_index(reliability->involvements, Involvement, i);
        if (involvement->hours == 0)
            continue;
        json_t *row = append_object(rows);
        set_text(row, "table", involvement->asset->table);
        set_text(row, "id", involvement->asset->id);
        set_number(row, "outage_rate", involvement->asset->outage_rate);
        set_number(row, "share_of_losses", involvement->hours / reliability->loss_hours);
    }
    sort_descending(rows, "share_of_losses");
}

void reliability_add_findings(const Reliability *reliability, const SampledPlan *sampled,
                              Findings *findings)
{
    add_estimates(reliability, sampled, findings);
    say_losses(reliability, sampled->whole, findings->text);
    add_years(reliability, sampled->whole,
              findings_table(findings, "yearly", "By period and region", yearly_columns));
    add_assets(reliability,
               findings_table(findings, "assets_out", "Out when load is lost", asset_columns));
}
