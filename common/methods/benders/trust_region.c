#include "common/methods/benders/trust_region.h"

#include "common/study/numbers.h"

static const double GROWTH = 2.5;
static const double LEAST_RADIUS = 1e-4;
/* A decision's size is its amount, plus this share of its limit. */
static const double LEAST_SIZE = 0.2;

const TrustRegion first_region = {NULL, INFINITY, 0.1};

void trust_region_offer(TrustRegion *region, const Quest *quest, const double *plan, double value)
{
    if (!region->centre || value >= region->value)
        return;
    numbers_replace(&region->centre, plan, quest->count);
    region->value = value;
}

static double size_of(const Quest *quest, int index, double amount)
{
    const Lever *lever = quest->problem->investment->decisions[index].lever;
    double parts = lever->allowance ? quest->problem->study->day_count : 1;
    return amount + LEAST_SIZE * lever->upper / parts;
}

/* Returns whether the box leaves the master's plan out. */
static bool draw_box(const TrustRegion *region, const Quest *quest, const double *plan,
                     double *lower, double *upper)
{
    bool binds = false;
    for (int i = 0; i < quest->count; i++) {
        if (quest->problem->investment->decisions[i].whole) {
            lower[i] = upper[i] = plan[i];
            continue;
        }
        double centre = CLAMP(region->centre[i], lower[i], upper[i]);
        double reach = region->radius * size_of(quest, i, centre);
        lower[i] = MAX(lower[i], centre - reach);
        upper[i] = MIN(upper[i], centre + reach);
        binds |= plan[i] < lower[i] || plan[i] > upper[i];
    }
    return binds;
}

double trust_region_step(TrustRegion *region, Quest *quest, const double *lower,
                         const double *upper, double level, double *plan)
{
    if (!region->centre || !isfinite(level))
        return NAN;
    region->radius = fmax(region->radius / GROWTH, LEAST_RADIUS);
    for (;;) {
        g_autofree double *least = numbers_copy(lower, quest->count);
        g_autofree double *most = numbers_copy(upper, quest->count);
        if (!draw_box(region, quest, plan, least, most))
            return NAN;
        if (master_try(quest->master, least, most, level) == LP_OPTIMAL &&
            master_bound(quest->master) < level) {
            memcpy(plan, master_plan(quest->master), sizeof(double) * (size_t)quest->count);
            return master_bound(quest->master);
        }
        region->radius *= GROWTH;
    }
}
