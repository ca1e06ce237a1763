/* The pilot runs, which find the cells that lose load. */
#include "common/methods/sampling/sampler.h"

#include "common/study/numbers.h"

/* So many of the sample's draws go with each pilot run in a stratum that loses nothing, and with
 * each of a cut set. */
enum { DRAWS_A_STRATUM = 16, DRAWS_A_CUT_SET = 4 };

/* The pilot's demand is high by this many standard deviations. */
static const double PILOT_DEMAND = 1.5;

/* A cut set that does no harm on a day may do so with one more outage. Draws are best spread by the
 * root of the mean square, so it counts for this much of the harm that it did where it was found.
 */
static const double LATENT_HARM = 0.25;

/* Beyond the strata that lose load, each counts for this share of the one before. */
static const double FADING = 0.4;

static bool run_forecast(const Sampler *sampler, DrawnDay *loaded, int day, GError **error)
{
    SampledDay *own = &sampler->days[day];
    g_auto(Draw) none = sampler_probe(sampler, day, NULL);
    none.probes = false;
    none.hours = sampler_hours(sampler, day) * sampler_cell(sampler, day, NORMAL_STATE)->chance;
    if (!drawn_day_run(loaded, &none, own->forecast, error))
        return false;
    own->shortfalls = drawn_day_take_shortfalls(loaded);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        own->demand[role] = drawn_day_demand(loaded, role);
    return true;
}

static bool run_strata(const Sampler *sampler, int day, void *context G_GNUC_UNUSED, GError **error)
{
    g_autoptr(GRand) random = sampler_random(sampler, STAGE_STRATA, day);
    g_autoptr(DrawnDay) loaded = sampler_load_day(sampler, day);
    g_autoptr(GArray) probes = draws_new();
    for (guint i = 0; i < sampler->strata->len; i++) {
        const DrawCell *cell = sampler_cell(sampler, day, i);
        Draw probe = sampler_draw(sampler, cell, sampler_places(cell, 0.5, g_rand_double(random)));
        probe.probes = true;
        probe.demand_error = PILOT_DEMAND * sampler->options.demand_spread;
        drawn_day_expect(loaded, &probe);
        g_array_append_val(probes, probe);
    }
    if (!run_forecast(sampler, loaded, day, error))
        return false;
    if (sampler->days[day].forecast[MEASURE_INFEASIBLE] > 0)
        return true;
    int patience = MAX(sampler->options.samples / (DRAWS_A_STRATUM * sampler->day_count), 1);
    int harmless[OPERATOR_COUNT + 1] = {0};
    for (guint i = sampler->strata->len; i-- > 0;) {
        DrawCell *cell = sampler_cell(sampler, day, i);
        Role owner = cell->stratum->owner;
        Draw *probe = &g_array_index(probes, Draw, i);
        if (!sampler_cell_varies(sampler, cell) || harmless[owner] >= patience)
            continue;
        if (!sampler_run_probe(sampler, loaded, day, probe, cell->losses, error))
            return false;
        harmless[owner]++;
        if (numbers_peak(cell->losses, LOSSES) > 0) {
            harmless[owner] = 0;
            cell->probe = *probe;
            *probe = (Draw){0};
        }
    }
    return true;
}

bool pilot_strata(const Sampler *sampler, GError **error)
{
    return sampler_run_jobs(sampler, sampler->day_count, run_strata, NULL, error);
}

static int likeliest_first(const void *left, const void *right)
{
    double a = ((const DrawCell *)left)->chance;
    double b = ((const DrawCell *)right)->chance;
    return (a < b) - (a > b);
}

static void add_cells(const Sampler *sampler, int day)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(DrawCell));
    for (guint k = 0; k < sampler->cut_sets->len; k++) {
        DrawCell cell = {day, .cut_set = &g_array_index(sampler->cut_sets, CutSet, k), .chance = 1};
        for (guint i = 0; i < cell.cut_set->units->len; i++) {
            Unit unit = g_array_index(cell.cut_set->units, Unit, i);
            cell.chance *=
                outage_table_unit(sampler_table(sampler, day, unit.role), unit.entry).rate;
        }
        memcpy(cell.losses, cell.cut_set->losses, sizeof cell.losses);
        if (cell.chance > 0)
            g_array_append_val(cells, cell);
    }
    g_array_sort(cells, likeliest_first); /* a stable sort */
    g_array_append_vals(sampler->days[day].cells, cells->data, cells->len);
}

/* A stratum's losses that are a cut set's say nothing of its other outages. Load is lost somewhere
 * between a stratum's middle and the next one's, so each counts as at least as bad as the more
 * severe one before it. On a network, ever fewer of the milder ones lose load too. */
static void smooth_strata(const Sampler *sampler, int day)
{
    double before[OPERATOR_COUNT + 1][LOSSES] = {0};
    for (guint i = sampler->strata->len; i-- > 0;) {
        DrawCell *cell = sampler_cell(sampler, day, i);
        for (guint k = 0; numbers_peak(cell->losses, LOSSES) > 0 && k < sampler->cut_sets->len; k++)
            if (cut_set_is_out(&g_array_index(sampler->cut_sets, CutSet, k), &cell->probe))
                memset(cell->losses, 0, sizeof cell->losses);
        double *last = before[cell->stratum->owner];
        for (int loss = 0; loss < LOSSES; loss++) {
            double own = cell->losses[loss];
            cell->losses[loss] = fmax(own, last[loss]);
            last[loss] = own > 0 ? own : FADING * last[loss];
        }
    }
}

/* A set that is not run keeps the losses of the day on which it was found. */
static bool run_cut_sets(const Sampler *sampler, int day, void *context G_GNUC_UNUSED,
                         GError **error)
{
    smooth_strata(sampler, day);
    add_cells(sampler, day);
    guint first = sampler->strata->len;
    guint most = (guint)MAX(sampler->options.samples / (DRAWS_A_CUT_SET * sampler->day_count), 1);
    g_autoptr(DrawnDay) loaded = sampler_load_day(sampler, day);
    g_autoptr(GArray) probes = draws_new();
    for (guint i = first; i < MIN(sampler->days[day].cells->len, first + most); i++) {
        Draw probe = sampler_probe(sampler, day, sampler_cell(sampler, day, i)->cut_set->units);
        drawn_day_expect(loaded, &probe);
        g_array_append_val(probes, probe);
    }
    for (guint i = 0; i < probes->len; i++) {
        DrawCell *cell = sampler_cell(sampler, day, first + i);
        double losses[LOSSES];
        if (!sampler_run_probe(sampler, loaded, day, &g_array_index(probes, Draw, i), losses,
                               error))
            return false;
        for (int loss = 0; loss < LOSSES; loss++)
            cell->losses[loss] = fmax(losses[loss], LATENT_HARM * cell->losses[loss]);
    }
    return true;
}

bool pilot_cut_sets(const Sampler *sampler, GError **error)
{
    return sampler_run_jobs(sampler, sampler->day_count, run_cut_sets, NULL, error);
}
