/* Between values of the decisions and the orders that users read and write. */
#include "common/model/investment.h"
#include "common/solver/tolerances.h"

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
    g_autofree bool *barred = g_new0(bool, (guint)investment->count + 1);
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].flags >= 0 && plan[i] == 0)
            for (int k = investment->decisions[i].flags; k >= 0;
                 k = investment->decisions[k].earlier)
                barred[k] = true; /* whatever the solver's tolerance let through */

    GArray *builds = g_array_new(FALSE, FALSE, sizeof(Build));
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        const Asset *asset = decision->coupling->asset;
        double units = plan[i] - (decision->earlier < 0 ? 0 : plan[decision->earlier]);
        if (decision->owner->role == role && decision->flags < 0 &&
            !decision->coupling->limit_share && !barred[i] &&
            units > ROUNDING_NOISE * decision->coupling->upper)
            add_build(builds, (Build){asset, decision->period,
                                      asset->candidate == CANDIDATE_RETIRABLE ? -units : units});
    }
    return builds;
}

static double units_ordered(const Study *study, const Decision *decision, const GArray *builds)
{
    double units = 0;
    for (guint i = 0; i < builds->len; i++) {
        const Build *build = &g_array_index(builds, Build, i);
        if (build->asset == decision->coupling->asset &&
            (!study->staged || study_descends_from(study, decision->period, build->period)))
            units += fabs(build->units);
    }
    return fmin(fmax(units - decision->coupling->copy, 0), decision->coupling->upper);
}

void investment_set_builds(const Investment *investment, Role role, const GArray *builds,
                           double *plan)
{
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        if (decision->owner->role == role && !decision->coupling->limit_share)
            plan[i] = decision->flags >= 0 ? plan[decision->flags] > 0
                                           : units_ordered(investment->study, decision, builds);
    }
}
