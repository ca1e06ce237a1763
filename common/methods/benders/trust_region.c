#include "common/methods/benders/trust_region.h"

#include "common/model/limit_share.h"
#include "common/study/numbers.h"

static const double GROWTH = 2.5;
static const double LEAST_RADIUS = 1e-4;
/* A decision's size is its amount, plus this share of its limit. */
static const double LEAST_SIZE = 0.2;
static const double REPAIR_RADIUS = 1e-3;
static const double MOST_RESERVE = 0.02;

const TrustRegion first_region = {NULL, INFINITY, 0.1};

void trust_region_offer(TrustRegion *region, const Benders *benders, const double *plan,
                        double value)
{
    if (!region->centre || value >= region->value)
        return;
    numbers_replace(&region->centre, plan, benders->count);
    region->value = value;
}

static double size_of(const Benders *benders, int index, double amount)
{
    const CouplingVar *coupling = benders->problem->investment->decisions[index].coupling;
    double parts = coupling->limit_share ? benders->problem->study->day_count : 1;
    return amount + LEAST_SIZE * coupling->upper / parts;
}

/* Returns whether the box leaves the master's plan out. */
static bool draw_box(const TrustRegion *region, const Benders *benders, const double *plan,
                     double *lower, double *upper)
{
    bool binds = false;
    for (int i = 0; i < benders->count; i++) {
        if (benders->problem->investment->decisions[i].integer) {
            lower[i] = upper[i] = plan[i];
            continue;
        }
        double centre = CLAMP(region->centre[i], lower[i], upper[i]);
        double reach = region->radius * size_of(benders, i, centre);
        lower[i] = MAX(lower[i], centre - reach);
        upper[i] = MIN(upper[i], centre + reach);
        binds |= plan[i] < lower[i] || plan[i] > upper[i];
    }
    return binds;
}

/* A day that is short of its limit share sheds load, and the cuts always underrate what it needs.
 * So each share gets the same part of itself in reserve, which in all costs about `budget`. */
static double *reserves_for(const Benders *benders, const double *plan, const double *slack_prices,
                            double budget)
{
    double *reserves = numbers_new(benders->count);
    double worth = 0;
    for (int i = 0; slack_prices && i < benders->count; i++) {
        const LimitShare *share = benders->problem->investment->decisions[i].coupling->limit_share;
        if (share && share->kind == SHARE_BY_DAY && slack_prices[i] > 0) {
            reserves[i] = plan[i];
            worth += slack_prices[i] / SLACK_MARKUP * plan[i];
        }
    }
    for (int i = 0; worth > 0 && i < benders->count; i++)
        reserves[i] *= fmin(budget / worth, MOST_RESERVE);
    return reserves;
}

/* Whether the box holds a plan below the level. If so, it replaces `plan`. */
static bool step_within(Benders *benders, const double *lower, const double *upper,
                        const double *reserves, double level, double *plan)
{
    if (master_try(benders->master, lower, upper, reserves, level) != LP_OPTIMAL ||
        master_bound(benders->master) >= level)
        return false;
    for (int i = 0; i < benders->count; i++)
        plan[i] = fmin(master_plan(benders->master)[i] + reserves[i], benders->upper[i]);
    return true;
}

double trust_region_step(TrustRegion *region, Benders *benders, const double *lower,
                         const double *upper, StepGoal goal, double *plan)
{
    if (!region->centre || !isfinite(goal.level))
        return NAN;
    g_autofree double *reserves = reserves_for(benders, plan, goal.slack_prices, goal.reserve_cost);
    region->radius = fmax(region->radius / GROWTH, LEAST_RADIUS);
    for (;;) {
        g_autofree double *least = numbers_copy(lower, benders->count);
        g_autofree double *most = numbers_copy(upper, benders->count);
        if (!draw_box(region, benders, plan, least, most))
            return NAN;
        if (step_within(benders, least, most, reserves, goal.level, plan))
            return master_bound(benders->master);
        region->radius *= GROWTH;
    }
}

/* A small step from nothing or from a limit would leave dust, so such sizes stay as they are. */
static void hold_idle_sizes(const Benders *benders, const double *plan, double *lower,
                            double *upper)
{
    for (int i = 0; i < benders->count; i++) {
        const Decision *decision = &benders->problem->investment->decisions[i];
        int earlier = decision->earlier;
        if (decision->coupling->limit_share)
            continue;
        if (plan[i] <= benders->lower[i] || plan[i] >= benders->upper[i]) {
            lower[i] = upper[i] = plan[i];
        } else if (earlier >= 0 && plan[i] <= plan[earlier]) {
            lower[earlier] = upper[earlier] = plan[earlier];
            lower[i] = upper[i] = plan[earlier];
        }
    }
}

double trust_region_repair(Benders *benders, StepGoal goal, double *plan)
{
    g_autofree double *reserves = reserves_for(benders, plan, goal.slack_prices, goal.reserve_cost);
    g_autofree double *centre = numbers_copy(plan, benders->count);
    TrustRegion region = {centre, 0, REPAIR_RADIUS};
    while (region.radius < first_region.radius) {
        g_autofree double *least = numbers_copy(benders->lower, benders->count);
        g_autofree double *most = numbers_copy(benders->upper, benders->count);
        draw_box(&region, benders, plan, least, most);
        hold_idle_sizes(benders, plan, least, most);
        if (step_within(benders, least, most, reserves, goal.level, plan))
            return master_bound(benders->master);
        region.radius *= GROWTH;
    }
    return NAN;
}
