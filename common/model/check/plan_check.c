#include "common/model/check/plan_check.h"

#include "common/model/timing.h"

/* A plan and one way through the tree. */
typedef struct {
    const Operator *owner;
    const GArray *builds;
    const Path *path;
    CheckReport *report;
} PathCheck;

static const Build *build_at(const GArray *builds, guint index)
{
    return &g_array_index(builds, Build, index);
}

static int last_period(const Path *path)
{
    return path->periods[path->period_count - 1];
}

/* How many periods after the build's order `period` comes; -1 if it does not follow it. */
static int periods_after(const Study *study, const Build *build, int period)
{
    for (int steps = 0; period >= 0; steps++, period = study->periods[period].parent)
        if (study->staged ? period == build->period : study->periods[period].parent < 0)
            return steps;
    return -1;
}

/* The year in which the order takes effect on the way to `period`; -1 if it has not by then. */
static int start_year(const Study *study, const Build *build, int period)
{
    int steps = periods_after(study, build, period);
    int lead = study->staged ? build->asset->lead_periods : 0;
    if (steps < lead)
        return -1;
    for (; steps > lead; steps--)
        period = study->periods[period].parent;
    return study->periods[period].start_year;
}

/* Upfront orders fall in the first period of every path. */
static int order_period(const Study *study, const Build *build, const Path *path)
{
    return study->staged ? build->period : path->periods[0];
}

static bool lasts_through(const Asset *asset, int start, const Period *period)
{
    return !(start + asset->service_years < period->start_year + period->years);
}

void plan_units(const Operator *owner, const GArray *builds, int period, double *units,
                double *gone)
{
    const Period *when = &owner->study->periods[period];
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        bool retirable = asset->candidate == CANDIDATE_RETIRABLE;
        units[i] = retirable ? asset->max_units : asset->candidate == CANDIDATE_NO;
        gone[i] = 0;
        for (guint k = 0; asset->candidate != CANDIDATE_NO && k < builds->len; k++) {
            const Build *build = build_at(builds, k);
            int start = build->asset == asset ? start_year(owner->study, build, period) : -1;
            if (start >= 0 && (retirable || lasts_through(asset, start, when)))
                units[i] += build->units;
            if (start >= 0 && (retirable || !lasts_through(asset, start, when)))
                gone[i] += fabs(build->units);
        }
        if (!lasts_through(asset, 0, when) && (retirable || asset->candidate == CANDIDATE_NO))
            units[i] = 0;
    }
}

/* The value today of 1 a year, from the end of year `start` + 1 on. */
static double present_value(double rate, int start, double years)
{
    return rate < 1e-9 ? years : pow(1 + rate, -start) * (1 - pow(1 + rate, -years)) / rate;
}

static double unit_cost(const Operator *owner, const Build *build, const Path *path, int start)
{
    const Period *last = &owner->study->periods[last_period(path)];
    int end = last->start_year + last->years;
    const Asset *asset = build->asset;
    double rate = owner->study->discount_rate;
    double capex = timing_capex(owner, asset, order_period(owner->study, build, path));
    bool closes = asset->candidate == CANDIDATE_RETIRABLE;
    bool wears = !closes && !isnan(asset->service_years);
    double paying = wears ? fmin(end - start, asset->life) : end - start;
    double paid = isnan(asset->life) ? capex * pow(1 + rate, -start)
                                     : capex / present_value(rate, 0, asset->life) *
                                           present_value(rate, start, paying);
    double sold = closes ? start : wears ? fmin(start + asset->service_years, end) : end;
    double worn =
        isnan(asset->depreciation_years) ? 1 : fmin((sold - start) / asset->depreciation_years, 1);
    return paid - ((1 - worn) * capex + worn * asset->salvage) * pow(1 + rate, -sold);
}

double plan_cost(const Operator *owner, const GArray *builds, const Path *path)
{
    double cost = 0;
    for (guint i = 0; i < builds->len; i++) {
        const Build *build = build_at(builds, i);
        int start = start_year(owner->study, build, last_period(path));
        if (start >= 0)
            cost += fabs(build->units) * unit_cost(owner, build, path, start);
    }
    return cost;
}

/* The units of a build, or 0 if it is ordered on another path. */
static double ordered(const PathCheck *check, const Build *build)
{
    bool on_path = periods_after(check->owner->study, build, last_period(check->path)) >= 0;
    return on_path ? fabs(build->units) : 0;
}

static void note(const PathCheck *check, const char *rule, const char *id, double units,
                 double limit)
{
    check_report_add(check->report,
                     (Violation){CHECK_PLAN, rule, id, NULL, -1, units - limit, .unit = "units"},
                     fmax(limit, 1));
}

static void check_order(const PathCheck *check, const Build *order)
{
    const Asset *asset = order->asset;
    double total = 0;
    double rivals = 0;
    for (guint i = 0; i < check->builds->len; i++) {
        const Build *build = build_at(check->builds, i);
        if (build->asset == asset)
            total += ordered(check, build);
        else if (asset->exclusive && g_strcmp0(asset->exclusive, build->asset->exclusive) == 0)
            rivals += ordered(check, build);
    }
    bool wrong_way = (order->units < 0) != (asset->candidate == CANDIDATE_RETIRABLE);
    note(check, "max_units", asset->id, total,
         asset->candidate == CANDIDATE_NO || wrong_way ? 0 : asset->max_units);
    if (asset->candidate != CANDIDATE_SIZED)
        note(check, "whole units", asset->id, fabs(order->units - round(order->units)), 0);
    const Study *study = check->owner->study;
    if (isfinite(asset->max_units_a_year))
        note(check, "max_units_a_year", asset->id, fabs(order->units),
             asset->max_units_a_year *
                 study->periods[order_period(study, order, check->path)].years);
    if (asset->exclusive)
        note(check, "exclusive", asset->id, fmin(total, rivals), 0);
}

static void check_upgrades(const PathCheck *check, const Asset *old, int period)
{
    double upgraded = 0;
    double closed = 0;
    for (guint i = 0; i < check->builds->len; i++) {
        const Build *build = build_at(check->builds, i);
        if (start_year(check->owner->study, build, period) < 0)
            continue;
        upgraded += build->asset->replaced == old ? build->units : 0;
        closed -= build->asset == old ? build->units : 0;
    }
    note(check, "replaces", old->id, upgraded, closed);
}

static void check_budget(const PathCheck *check, const Budget *budget)
{
    double spent = 0;
    double dearest = 0;
    for (guint i = 0; i < check->builds->len; i++) {
        const Build *build = build_at(check->builds, i);
        int period = order_period(check->owner->study, build, check->path);
        if ((budget->period >= 0 && budget->period != period) ||
            (budget->table && !g_str_equal(budget->table, build->asset->table)))
            continue;
        double capex = timing_capex(check->owner, build->asset, period);
        spent += ordered(check, build) * capex;
        dearest = fmax(dearest, capex);
    }
    check_report_add(check->report,
                     (Violation){CHECK_PLAN, "budget", budget->table, NULL, -1,
                                 spent - budget->limit, .unit = ""},
                     budget->limit > 0 ? budget->limit : dearest);
}

void plan_check(const Operator *owner, const GArray *builds, CheckReport *report)
{
    const Study *study = owner->study;
    for (const Path *path = study->paths; path < study->paths + study->path_count; path++) {
        PathCheck check = {owner, builds, path, report};
        for (guint i = 0; i < builds->len; i++) {
            const Build *build = build_at(builds, i);
            if (ordered(&check, build) == 0)
                continue;
            check_order(&check, build);
            for (int step = 0; build->asset->replaced && step < path->period_count; step++)
                check_upgrades(&check, build->asset->replaced, path->periods[step]);
        }
        for (guint i = 0; owner->timing && i < owner->timing->budgets->len; i++)
            check_budget(&check, &g_array_index(owner->timing->budgets, Budget, i));
    }
}
