#include "common/methods/benders/trust_region.h"

#include "common/study/numbers.h"

static const double GROWTH = 2.5;
static const double LEAST_RADIUS = 1e-4;
/* A decision's size is its amount, plus this share of its limit. */
static const double LEAST_SIZE = 0.2;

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

double trust_region_step(TrustRegion *region, Benders *benders, const double *lower,
                         const double *upper, double level, double *plan)
{
    if (!region->centre || !isfinite(level))
        return NAN;
    region->radius = fmax(region->radius / GROWTH, LEAST_RADIUS);
    for (;;) {
        g_autofree double *least = numbers_copy(lower, benders->count);
        g_autofree double *most = numbers_copy(upper, benders->count);
        if (!draw_box(region, benders, plan, least, most))
            return NAN;
        if (master_try(benders->master, least, most, level) == LP_OPTIMAL &&
            master_bound(benders->master) < level) {
            memcpy(plan, master_plan(benders->master), sizeof(double) * (size_t)benders->count);
            return master_bound(benders->master);
        }
        region->radius *= GROWTH;
    }
}
