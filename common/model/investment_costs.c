#include "common/model/investment_parts.h"
#include "common/model/timing.h"

static double discounted(const Study *study, double year)
{
    return (double)expl(-year * log1pl(study->discount_rate));
}

/* The share of capex that the annuity pays in `years`, discounted to their start. */
static double annuity_share(double rate, double life, double years)
{
    return rate == 0 ? years / life
                     : (double)(expm1l(-years * log1pl(rate)) / expm1l(-life * log1pl(rate)));
}

/* What a unit costs on a path, from when it serves, if it is ordered in period number `step`. */
static double order_cost(const Operator *owner, const Asset *asset, const Path *path, int step)
{
    const Study *study = owner->study;
    int lead = study->staged ? asset->lead_periods : 0;
    if (lead >= path->period_count - step)
        return 0;
    const Period *last = &study->periods[path->periods[path->period_count - 1]];
    int start = study->periods[path->periods[step + lead]].start_year;
    double left = last->start_year + last->years - start;
    bool wears = asset->service_years > 0 && asset->candidate != CANDIDATE_RETIRABLE;

    double capex = timing_capex(owner, asset, path->periods[step]);
    double cost = capex;
    if (!isnan(asset->life))
        cost *= annuity_share(study->discount_rate, asset->life,
                              wears ? fmin(asset->life, left) : left);
    double kept = wears ? fmin(asset->service_years, left) : left;
    double salvage = asset->salvage;
    if (kept < asset->depreciation_years)
        salvage += (capex - salvage) * (1 - kept / asset->depreciation_years);
    cost -= salvage * discounted(study, asset->candidate == CANDIDATE_RETIRABLE ? 0 : kept);
    return cost * discounted(study, start);
}

/* A period's order is its decision less its parent's. */
static void add_coupling_costs(const Investment *investment, const Operator *owner, int coupling,
                               const Path *path, double *costs)
{
    const Asset *asset = g_array_index(owner->couplings, CouplingVar, coupling).asset;
    int before = -1;
    for (int step = 0; step < path->period_count; step++) {
        int decision = investment_ordered(investment, owner->role, coupling, path->periods[step]);
        if (decision < 0 || decision == before)
            return;
        double cost = (1 + owner->behaviour.shown_markup) * order_cost(owner, asset, path, step);
        costs[decision] += cost;
        if (before >= 0)
            costs[before] -= cost;
        before = decision;
    }
}

void investment_add_costs(Investment *investment, const Operator *owner)
{
    for (int path = 0; path < investment->study->path_count; path++)
        for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++)
            add_coupling_costs(
                investment, owner, coupling, &investment->study->paths[path],
                &investment->costs[owner->role][(ptrdiff_t)path * investment->count]);
}

const double *investment_costs(const Investment *investment, Role role, int path)
{
    return &investment->costs[role][(ptrdiff_t)path * investment->count];
}
