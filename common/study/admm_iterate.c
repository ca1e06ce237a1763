#include "common/study/admm_iterate.h"

#include "common/study/numbers.h"
#include "common/study/residuals.h"

#include <math.h>

/* Residual balancing: a penalty doubles or halves when one of its entry's residuals is this many
 * times the other. */
static const double IMBALANCE = 3;
/* Differences below this share of the largest quantity move no penalty. */
static const double NOISE = 1e-7;
static const double LEAST_FACTOR = 0.1;
/* A stronger penalty would tie each operator to the other's last builds before the multipliers have
 * shown it what other builds are worth. */
static const double FIRST_CEILING = 10;
/* For the same reason, a penalty that is not needed falls by this power of two. */
static const double IDLE_TREND = -0.5;
static const double RISE = 1.2;
static const double LAST_CEILING = 1e9;
/* After these rounds penalties only rise. So they come to rest, as convergence needs. */
enum { BALANCED_FIXED_ROUNDS = 100 };

AdmmIterate admm_iterate_new(const Study *study)
{
    int entries = study_entry_count(study);
    AdmmIterate iterate = {.study = study,
                           .entries = entries,
                           .mismatch = numbers_new(entries),
                           .trend = numbers_new(entries),
                           .factor = numbers_new(entries),
                           .penalty = numbers_new(entries),
                           .ceiling = FIRST_CEILING,
                           .price_scale = 1,
                           .primal_residual = 1,
                           .dual_residual = 1};
    for (int entry = 0; entry < entries; entry++)
        iterate.factor[entry] = 1;
    return iterate;
}

void admm_iterate_clear(AdmmIterate *iterate)
{
    g_free(iterate->delivery);
    g_free(iterate->mismatch);
    g_free(iterate->trend);
    g_free(iterate->factor);
    g_free(iterate->penalty);
    *iterate = (AdmmIterate){0};
}

void admm_iterate_start(AdmmIterate *iterate, const double *offtake)
{
    numbers_replace(&iterate->delivery, offtake, iterate->entries);
    double peak = numbers_peak(offtake, iterate->entries);
    iterate->quantity_scale = peak > 0 ? peak : 1;
}

/* A mean, since the few slots with shortages would dominate a root mean square. */
static double mean_price(const Study *study, const double *price)
{
    double sum = 0;
    double weight = 0;
    for (int entry = 0; entry < study_entry_count(study); entry++) {
        double hours = study->slots[entry / study->link_count].weight;
        double tariff = study->links[entry % study->link_count].tariff;
        sum += hours * fmax(fabs(tariff + price[entry]), fabs(price[entry]));
        weight += hours;
    }
    return sum > 0 ? sum / weight : 0;
}

void admm_iterate_begin_round(AdmmIterate *iterate, const double *price, unsigned flags)
{
    iterate->fixed_rounds += (flags & FLAG_FIXED) != 0;
    bool may_fall = !(flags & FLAG_RISING) && iterate->fixed_rounds <= BALANCED_FIXED_ROUNDS;
    double mean = flags ? 0 : mean_price(iterate->study, price);
    iterate->price_scale = mean > 0 ? mean : iterate->price_scale;
    double rise = flags & FLAG_RISING ? RISE : 1;
    iterate->ceiling =
        flags & FLAG_FIXED ? LAST_CEILING : fmin(rise * iterate->ceiling, LAST_CEILING);
    for (int entry = 0; entry < iterate->entries; entry++) {
        double trend = may_fall ? iterate->trend[entry] : fmax(iterate->trend[entry], 0);
        if (trend == 0 && !flags && iterate->rounds > 0)
            trend = IDLE_TREND;
        double factor = rise * exp2(trend) * iterate->factor[entry];
        iterate->factor[entry] = CLAMP(factor, LEAST_FACTOR, iterate->ceiling);
        iterate->penalty[entry] =
            iterate->factor[entry] * iterate->price_scale / iterate->quantity_scale;
    }
}

/* A mismatch that stays while the delivery stands still needs a faster multiplier. One that changes
 * its sign has overshot. */
static double trend_of(double mismatch, double last_mismatch, double move, double noise)
{
    if (fabs(mismatch) > IMBALANCE * fabs(move) + noise)
        return mismatch * last_mismatch < 0 ? -1 : 1;
    return fabs(move) > IMBALANCE * fabs(mismatch) + noise ? -1 : 0;
}

void admm_iterate_end_round(AdmmIterate *iterate, const double *price, const double *offtake,
                            const double *delivery)
{
    g_autofree double *change = numbers_new(iterate->entries);
    double per_price = iterate->quantity_scale / residual_price_size(iterate->study, price);
    for (int entry = 0; entry < iterate->entries; entry++) {
        double mismatch = offtake[entry] - delivery[entry];
        double move = delivery[entry] - iterate->delivery[entry];
        change[entry] = iterate->penalty[entry] * move;
        /* With fixed builds, a move counts as it does in the dual residual. */
        double weighed = iterate->fixed_rounds > 0 ? per_price * change[entry] : move;
        iterate->trend[entry] =
            trend_of(mismatch, iterate->mismatch[entry], weighed, NOISE * iterate->quantity_scale);
        iterate->mismatch[entry] = mismatch;
        iterate->delivery[entry] = delivery[entry];
    }
    iterate->quantity_scale =
        fmax(iterate->quantity_scale, numbers_peak(offtake, iterate->entries));
    iterate->rounds++;
    iterate->primal_residual = residual_of_quantities(iterate->study, offtake, delivery);
    iterate->dual_residual = residual_of_prices(iterate->study, change, price);
    iterate->worst_mismatch =
        numbers_peak(iterate->mismatch, iterate->entries) / iterate->quantity_scale;
}
