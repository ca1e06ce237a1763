/* How a sample's draws are spread over the cells. Most go where the pilot expects lost load. The
 * rest go to the strata alone, so that nothing that it has missed is left out. */
#include "common/methods/sampling/sampler.h"

#include "common/study/numbers.h"

/* Of all draws, so many go by the strata's hours, so many by those of the days that lose load, and
 * so many evenly over a day's strata. */
static const double BY_HOURS = 0.15;
static const double BY_DAYS = 0.15;
static const double EVENLY = 0.1;

/* Adds `part` to the density, in proportion to `weights`, unless they are all 0. */
static void mix_in(double *density, const double *weights, int count, double part)
{
    double total = 0;
    for (int i = 0; i < count; i++)
        total += weights[i];
    if (total > 0)
        numbers_add(density, part / total, weights, count);
}

static double study_hours(const Sampler *sampler, const DrawCell *cell)
{
    const Period *period = sampler_period(sampler, cell->day);
    return sampler_hours(sampler, cell->day) * cell->chance * period->reach * period->years;
}

/* Each kind of loss has an equal part. */
static double *by_losses(const Sampler *sampler, DrawCell *const *cells, int count)
{
    double *density = numbers_new(count);
    g_autofree double *weights = numbers_new(count);
    for (int loss = 0; loss < LOSSES; loss++) {
        for (int i = 0; i < count; i++)
            weights[i] = study_hours(sampler, cells[i]) * cells[i]->losses[loss];
        mix_in(density, weights, count, 1);
    }
    return density;
}

/* Every period has figures of its own, so even an unlikely one gets draws. */
void allocate_draws(const Sampler *sampler)
{
    g_autoptr(GPtrArray) varying = g_ptr_array_new();
    for (int day = 0; day < sampler->day_count; day++)
        for (guint i = 0; i < sampler->days[day].cells->len; i++)
            if (sampler_cell_varies(sampler, sampler_cell(sampler, day, i)))
                g_ptr_array_add(varying, sampler_cell(sampler, day, i));
    DrawCell *const *cells = (DrawCell **)varying->pdata;
    int count = (int)varying->len;
    g_autofree double *hurting = by_losses(sampler, cells, count);
    g_autofree double *days = numbers_new(sampler->day_count);
    for (int i = 0; i < count; i++)
        days[cells[i]->day] += hurting[i];
    g_autofree double *by_hours = numbers_new(count);
    g_autofree double *by_days = numbers_new(count);
    g_autofree double *evenly = numbers_new(count);
    for (int i = 0; i < count; i++) {
        if (!cells[i]->stratum)
            continue;
        by_hours[i] = study_hours(sampler, cells[i]);
        by_days[i] = days[cells[i]->day] * cells[i]->chance;
        evenly[i] = sampler_hours(sampler, cells[i]->day);
    }
    g_autofree double *mixture = numbers_new(count);
    mix_in(mixture, by_hours, count, BY_HOURS);
    mix_in(mixture, by_days, count, BY_DAYS);
    mix_in(mixture, evenly, count, EVENLY);
    mix_in(mixture, hurting, count, 1 - BY_HOURS - BY_DAYS - EVENLY);
    g_autofree double *density = numbers_new(count);
    mix_in(density, mixture, count, 1);
    for (int i = 0; i < count; i++)
        cells[i]->density = density[i];
}
