#include "common/planner/investment.h"

/* Sized amounts below this share of the maximum are solver noise. */
static const double NOISE = 1e-12;

static int ancestor(const Study *study, int period, int steps)
{
    while (period >= 0 && steps-- > 0)
        period = study->periods[period].parent;
    return period;
}

/* Whether an order placed in `period` serves in any period of the tree. */
static bool order_can_serve(const Study *study, int period, int lead_periods)
{
    for (int later = period; later < study->period_count; later++)
        if (ancestor(study, later, lead_periods) == period)
            return true;
    return false;
}

/* Adds a lever's decisions. `ordered` holds each period's decision: on entry for the lever before.
 */
static void add_decisions(Investment *investment, const Operator *owner, int index, int *ordered)
{
    const Study *study = investment->study;
    const Lever *lever = &g_array_index(owner->levers, Lever, index);
    int lead = study->staged ? lever->asset->lead_periods : 0;
    for (int period = 0; period < study->period_count; period++) {
        int parent = study->periods[period].parent;
        if (!study->staged && period > 0) {
            ordered[period] = ordered[0];
        } else if (!order_can_serve(study, period, lead)) {
            ordered[period] = -1;
        } else {
            investment->decisions[investment->count] = (Decision){
                .owner = owner,
                .lever = lever,
                .period = period,
                .whole = lever->asset->candidate == CANDIDATE_YES,
                .earlier = parent < 0 ? -1 : ordered[parent],
                .previous_copy = lever->copy > 0 ? ordered[period] : -1,
            };
            ordered[period] = investment->count++;
        }
        int source = ancestor(study, period, lead);
        investment->in_service[period * investment->lever_count +
                               investment->first_lever[owner->role] + index] =
            source < 0 ? -1 : ordered[source];
    }
}

static double annuity_factor(double rate, double life)
{
    return rate == 0 ? 1 / life : rate / -expm1(-life * log1p(rate));
}

/* What a unit costs for being in service in the path's period number `step`. Without a life, that
 * is the difference between paying at the start of this period and at the start of the next. */
static double cost_of_service(const Study *study, const Asset *asset, const Path *path, int step)
{
    const Period *period = &study->periods[path->periods[step]];
    double rate = study->discount_rate;
    if (!isnan(asset->life))
        return asset->capex * annuity_factor(rate, asset->life) * period->discount;
    bool last = step == path->period_count - 1;
    double next = last ? 0 : pow(1 + rate, -(period->start_year + period->years));
    return asset->capex * (pow(1 + rate, -period->start_year) - next);
}

static void add_path_costs(Investment *investment, int index)
{
    const Path *path = &investment->study->paths[index];
    for (int step = 0; step < path->period_count; step++) {
        const int *in_service = investment_in_service(investment, path->periods[step]);
        for (int lever = 0; lever < investment->lever_count; lever++) {
            if (in_service[lever] < 0)
                continue;
            const Decision *decision = &investment->decisions[in_service[lever]];
            investment
                ->costs[decision->owner->role][index * investment->count + in_service[lever]] +=
                (1 + decision->owner->behaviour.shown_markup) *
                cost_of_service(investment->study, decision->lever->asset, path, step);
        }
    }
}

Investment *investment_new(const Study *study, const Operator *const operators[OPERATOR_COUNT])
{
    Investment *investment = g_new0(Investment, 1);
    investment->study = study;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        investment->first_lever[role] = investment->lever_count;
        investment->lever_count += operators[role] ? (int)operators[role]->levers->len : 0;
    }
    int most = study->period_count * investment->lever_count + 1;
    investment->decisions = g_new0(Decision, (guint)most);
    investment->in_service = g_new0(int, (guint)most);
    g_autofree int *ordered = g_new0(int, (guint)study->period_count);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        for (int i = 0; operators[role] && i < (int)operators[role]->levers->len; i++)
            add_decisions(investment, operators[role], i, ordered);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        investment->costs[role] =
            g_new0(double, (guint)(study->path_count * investment->count + 1));
    for (int path = 0; path < study->path_count; path++)
        add_path_costs(investment, path);
    return investment;
}

void investment_destroy(Investment *investment)
{
    if (!investment)
        return;
    g_free(investment->decisions);
    g_free(investment->in_service);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_free(investment->costs[role]);
    g_free(investment);
}

const int *investment_in_service(const Investment *investment, int period)
{
    return &investment->in_service[(ptrdiff_t)period * investment->lever_count];
}

const double *investment_costs(const Investment *investment, Role role, int path)
{
    return &investment->costs[role][(ptrdiff_t)path * investment->count];
}

static void add_build(GArray *builds, Build added)
{
    for (guint i = builds->len; i-- > 0;) {
        Build *build = &g_array_index(builds, Build, i);
        if (build->asset == added.asset && build->period == added.period) {
            build->units += added.units;
            return;
        }
    }
    g_array_append_val(builds, added);
}

GArray *investment_builds(const Investment *investment, Role role, const double *plan)
{
    GArray *builds = g_array_new(FALSE, FALSE, sizeof(Build));
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        double units = plan[i] - (decision->earlier < 0 ? 0 : plan[decision->earlier]);
        if (decision->owner->role == role && units > NOISE * decision->lever->upper)
            add_build(builds, (Build){decision->lever->asset, decision->period, units});
    }
    return builds;
}

static bool is_at_or_above(const Study *study, int upper, int period)
{
    while (period > upper)
        period = study->periods[period].parent;
    return period == upper;
}

void investment_set_builds(const Investment *investment, Role role, const GArray *builds,
                           double *plan)
{
    const Study *study = investment->study;
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        if (decision->owner->role != role)
            continue;
        double units = 0;
        for (guint b = 0; b < builds->len; b++) {
            const Build *build = &g_array_index(builds, Build, b);
            if (build->asset == decision->lever->asset &&
                (!study->staged || is_at_or_above(study, build->period, decision->period)))
                units += build->units;
        }
        plan[i] = fmin(fmax(units - decision->lever->copy, 0), decision->lever->upper);
    }
}
