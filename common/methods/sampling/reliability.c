/* Importance sampling over the cells of sampler.h. Pilot runs find those that lose load, and the
 * sample is then drawn afresh, so they affect its variance alone. Only departures from the day
 * without outages are sampled. */
#include "common/methods/sampling/reliability.h"

#include "common/methods/sampling/sampler.h"
#include "common/methods/sampling/shortfall.h"
#include "common/methods/sampling/tally.h"
#include "common/study/numbers.h"

enum {
    BATCH = 50,            /* draws from one equally likely part of all cells */
    BATCHES_AT_ONCE = 256, /* that are held in memory */
    MOST_SAMPLES = 20000,  /* by default */
};

/* By default, the samples times the variables of a day's model come to this. */
static const double AIMED_WORK = 2.5e7;

/* What no draw has shown happens, with 95% confidence, in fewer than this many draws. */
static const double UNSEEN_DRAWS = 3;

/* The draws of one batch, in the order of their cells. */
typedef struct {
    int days[2 * BATCH];
    GArray *draws;
    double *terms; /* for each draw: what it adds to a year's measures */
    GArray *shortfalls;
} Batch;

typedef struct {
    const Sampler *sampler;
    Reliability *result;
    GPtrArray *cells; /* those with a density, day by day */
    double *ends;     /* of their densities, laid end to end */
    Tally *tallies;   /* for the study, then for each period */
    int first_batch;  /* of those that are being run */
    Batch *batches;
} Sample;

/* What a year of the period counts for in a measure's total. */
static double horizon_factor(const Period *period, int measure)
{
    bool money = measure < MEASURE_UNSERVED || measure == ESTIMATE_JOINT_COST;
    return period->reach * (money ? period->discount : period->years);
}

/* How many times as often the cell's outages are drawn as they happen. */
static double oversampling(const DrawCell *cell)
{
    return cell->density > 0 ? cell->density / cell->chance : 0;
}

/* The hours of a year that one draw from a cell stands for, if no other cell holds its outages. */
static double cell_hours(const Sample *sample, const DrawCell *cell)
{
    return sampler_hours(sample->sampler, cell->day) /
           (sample->result->samples * oversampling(cell));
}

/* Outages that several cells hold are shared out by how often each draws them, which is Veach and
 * Guibas's balance heuristic. The shares depend on the outages alone, and add up to 1. */
static double draw_hours(const Sample *sample, const DrawCell *cell, const Draw *draw)
{
    const Sampler *sampler = sample->sampler;
    double by_cut_sets = 0;
    for (guint i = sampler->strata->len; i < sampler->days[cell->day].cells->len; i++) {
        const DrawCell *other = sampler_cell(sampler, cell->day, i);
        by_cut_sets += cut_set_is_out(other->cut_set, draw) ? oversampling(other) : 0;
    }
    if (by_cut_sets == 0)
        return cell_hours(sample, cell);
    double by_strata = oversampling(sampler_stratum_of(sampler, cell->day, draw));
    return cell_hours(sample, cell) * (cell->cut_set ? oversampling(cell) : by_strata) /
           (by_strata + by_cut_sets);
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static guint cell_at(const Sample *sample, double point)
{
    guint low = 0;
    for (guint high = sample->cells->len - 1; low < high;) {
        guint middle = (low + high) / 2;
        if (sample->ends[middle] <= point)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int batch_count(const Sample *sample)
{
    return sample->result->samples > 0 ? MAX(sample->result->samples / BATCH, 1) : 0;
}

/* The last batch takes what is left over. */
static void draw_batch(const Sample *sample, int index, Batch *batch)
{
    int samples = sample->result->samples;
    int count = index + 1 < batch_count(sample) ? BATCH : samples - index * BATCH;
    g_autoptr(GRand) random = sampler_random(sample->sampler, STAGE_SAMPLE, index);
    double points[2 * BATCH];
    for (int i = 0; i < count; i++)
        points[i] = (index * BATCH + count * g_rand_double(random)) / samples;
    qsort(points, (size_t)count, sizeof *points, ascending);
    for (int i = 0; i < count; i++) {
        guint found = cell_at(sample, points[i]);
        const DrawCell *cell = sample->cells->pdata[found];
        double place = CLAMP(1 - (sample->ends[found] - points[i]) / cell->density, 0, 1);
        Draw draw =
            sampler_draw(sample->sampler, cell, sampler_places(cell, place, g_rand_double(random)));
        draw.demand_error = sampling_demand_error(&sample->sampler->options, random);
        draw.hours = draw_hours(sample, cell, &draw);
        batch->days[i] = cell->day;
        g_array_append_val(batch->draws, draw);
    }
}

/* Runs the batch's draws from `first` to `end`, which are of one day. */
static bool run_draws(const Sampler *sampler, Batch *batch, guint first, guint end, GError **error)
{
    int day = batch->days[first];
    const Draw *draws = (const void *)batch->draws->data;
    g_autoptr(DrawnDay) loaded = sampler_load_day(sampler, day);
    for (guint i = first; i < end; i++)
        drawn_day_expect(loaded, &draws[i]);
    g_autofree double *measures = numbers_new(sampler->width);
    for (guint i = first; i < end; i++) {
        if (!sampler_run(sampler, loaded, day, &draws[i], measures, error))
            return false;
        numbers_add(ROW(batch->terms, i, sampler->width), draws[i].hours, measures, sampler->width);
    }
    g_autoptr(GArray) shortfalls = drawn_day_take_shortfalls(loaded);
    shortfalls_copy(batch->shortfalls, shortfalls);
    return true;
}

static bool run_batch(const Sampler *sampler, int index, void *context, GError **error)
{
    const Sample *sample = context;
    Batch *batch = &sample->batches[index];
    draw_batch(sample, sample->first_batch + index, batch);
    for (guint start = 0, end = 0; start < batch->draws->len; start = end) {
        while (end < batch->draws->len && batch->days[end] == batch->days[start])
            end++;
        if (!run_draws(sampler, batch, start, end, error))
            return false;
    }
    return true;
}

static void note_involved(const Sample *sample, const Batch *batch)
{
    GArray *involvements = sample->result->involvements;
    for (guint k = 0; k < batch->draws->len; k++) {
        const double *terms = ROW(batch->terms, k, sample->result->width);
        double hours =
            fmax(fmax(terms[MEASURE_LOSS_HOURS], terms[MEASURE_LOSS_HOURS + 1]),
                 terms[MEASURE_INFEASIBLE]) *
            horizon_factor(sampler_period(sample->sampler, batch->days[k]), MEASURE_LOSS_HOURS);
        sample->result->loss_hours += hours;
        for (guint i = 0; hours > 0 && i < involvements->len; i++) {
            Involvement *involvement = &g_array_index(involvements, Involvement, i);
            if (outage_touches(&g_array_index(batch->draws, Draw, k).outages[involvement->role],
                               involvement->asset))
                involvement->hours += hours;
        }
    }
}

static void tally_batch(const Sample *sample, const Batch *batch)
{
    const Sampler *sampler = sample->sampler;
    int width = sampler->width;
    int count = (int)batch->draws->len;
    const Period *first = sampler_period(sampler, batch->days[0]);
    const Period *last = sampler_period(sampler, batch->days[count - 1]);
    for (int measure = 0; measure < width; measure++) {
        double totals[2 * BATCH] = {0};
        for (const Period *period = first; period <= last; period++) {
            double own[2 * BATCH] = {0};
            for (int i = 0; i < count; i++)
                if (sampler_period(sampler, batch->days[i]) == period)
                    own[i] = ROW(batch->terms, i, width)[measure];
            numbers_add(totals, horizon_factor(period, measure), own, count);
            tally_add(&ROW(sample->tallies, 1 + (period - sampler->study->periods), width)[measure],
                      own, count);
        }
        tally_add(&sample->tallies[measure], totals, count);
    }
}

static bool run_batches(Sample *sample, int count, GError **error)
{
    g_autofree Batch *batches = sample->batches = g_new(Batch, (gsize)count);
    for (int i = 0; i < count; i++)
        batches[i] = (Batch){.draws = draws_new(),
                             .terms = numbers_new(2 * BATCH * sample->result->width),
                             .shortfalls = shortfalls_new()};
    bool done = sampler_run_jobs(sample->sampler, count, run_batch, sample, error);
    for (Batch *batch = batches; batch < batches + count; batch++) {
        if (batch->draws->len > 0) {
            tally_batch(sample, batch);
            note_involved(sample, batch);
            shortfalls_copy(sample->result->shortfalls, batch->shortfalls);
        }
        g_array_unref(batch->draws);
        g_array_unref(batch->shortfalls);
        g_free(batch->terms);
    }
    return done;
}

/* The most that a measure of lost load can come to in an hour; 0 for other measures. */
static double most_lost(const Sampler *sampler, int measure)
{
    int region = (measure - MEASURE_REGIONS) / 2;
    if (measure >= MEASURE_REGIONS) {
        Role role = g_array_index(sampler->regions, Region, region).role;
        measure =
            (measure == region_measure((guint)region) ? MEASURE_UNSERVED : MEASURE_LOSS_HOURS) +
            (int)role;
    } else if (measure >= MEASURE_UNSERVED_BY_GAS && sampler->study->link_count > 0) {
        measure = measure == MEASURE_UNSERVED_BY_GAS ? MEASURE_UNSERVED : MEASURE_LOSS_HOURS;
    }
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        double demand = 0;
        for (int day = 0; day < sampler->day_count; day++)
            demand = fmax(demand, sampler->days[day].demand[role]);
        if (measure == MEASURE_UNSERVED + role)
            return demand;
        if (measure == MEASURE_LOSS_HOURS + role)
            return demand > 0;
    }
    return 0;
}

/* `unseen` is what the heaviest draw could have added. */
static Interval interval_of(const Tally *tally, int measure, double forecast, double unseen)
{
    double mean = forecast + tally->sum;
    double margin = tally_margin(tally);
    Interval interval = {mean, mean - margin, mean + margin};
    if (!tally->departed)
        interval.high += UNSEEN_DRAWS * unseen;
    if (measure >= MEASURE_UNSERVED && measure != ESTIMATE_JOINT_COST)
        interval = (Interval){fmax(mean, 0), fmax(interval.low, 0), fmax(interval.high, 0)};
    return interval;
}

static void set_intervals(const Sample *sample)
{
    const Sampler *sampler = sample->sampler;
    const Study *study = sampler->study;
    int width = sampler->width;
    g_autofree double *heaviest = numbers_new(study->period_count);
    for (guint i = 0; i < sample->cells->len; i++) {
        const DrawCell *cell = sample->cells->pdata[i];
        double *most = &heaviest[cell->day / study->day_count];
        *most = cell->stratum ? fmax(*most, cell_hours(sample, cell)) : *most;
    }
    for (int measure = 0; measure < width; measure++) {
        double most = most_lost(sampler, measure);
        double total = 0;
        double heaviest_of_all = 0;
        for (int period = 0; period < study->period_count; period++) {
            double year = 0;
            for (int day = period * study->day_count; day < (period + 1) * study->day_count; day++)
                year += sampler_hours(sampler, day) * sampler->days[day].forecast[measure];
            Interval *yearly = ROW(sample->result->yearly, period, width);
            yearly[measure] = interval_of(&ROW(sample->tallies, 1 + period, width)[measure],
                                          measure, year, most * heaviest[period]);
            double factor = horizon_factor(&study->periods[period], measure);
            total += factor * year;
            heaviest_of_all = fmax(heaviest_of_all, factor * heaviest[period]);
        }
        sample->result->totals[measure] =
            interval_of(&sample->tallies[measure], measure, total, most * heaviest_of_all);
    }
}

static bool run_sample(const Sampler *sampler, Reliability *result, GError **error)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(double));
    double end = 0;
    for (int day = 0; day < sampler->day_count; day++) {
        shortfalls_copy(result->shortfalls, sampler->days[day].shortfalls);
        for (guint i = 0; i < sampler->days[day].cells->len; i++) {
            DrawCell *cell = sampler_cell(sampler, day, i);
            if (cell->density == 0)
                continue;
            end += cell->density;
            g_ptr_array_add(cells, cell);
            g_array_append_val(ends, end);
        }
    }
    result->samples = cells->len > 0 ? sampler->options.samples : 0;
    g_autofree Tally *tallies =
        g_new0(Tally, (gsize)(sampler->study->period_count + 1) * (gsize)sampler->width);
    Sample sample = {sampler, result, cells, (void *)ends->data, tallies, 0, NULL};
    for (; sample.first_batch < batch_count(&sample); sample.first_batch += BATCHES_AT_ONCE) {
        if (!run_batches(&sample, MIN(batch_count(&sample) - sample.first_batch, BATCHES_AT_ONCE),
                         error))
            return false;
        if (workers_interrupted(sampler->sampled->workers))
            return true;
    }
    set_intervals(&sample);
    return true;
}

static Reliability reliability_new(const Sampler *sampler)
{
    gsize width = (gsize)sampler->width;
    Reliability reliability = {
        .infeasible_slot = -1,
        .regions = g_array_ref(sampler->regions),
        .width = sampler->width,
        .totals = g_new0(Interval, width),
        .yearly = g_new0(Interval, width * (gsize)sampler->study->period_count),
        .involvements = g_array_new(FALSE, FALSE, sizeof(Involvement)),
        .shortfalls = shortfalls_new(),
    };
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        const Operator *owner = sampler->sampled->whole->operators[role];
        for (guint i = 0; owner && i < owner->assets->len; i++) {
            Involvement involvement = {role, owner->assets->pdata[i], 0};
            if (involvement.asset->entry >= 0)
                g_array_append_val(reliability.involvements, involvement);
        }
    }
    return reliability;
}

static int usual_samples(const Case *whole, const SamplingOptions *options)
{
    double suited = AIMED_WORK / sampled_day_size(whole);
    return options->demand_spread > 0
               ? USUAL_SAMPLES
               : BATCH * (int)(CLAMP(suited, USUAL_SAMPLES, MOST_SAMPLES) / BATCH);
}

bool reliability_estimate(const SampledPlan *sampled, const SamplingOptions *options,
                          Reliability *reliability, GError **error)
{
    g_auto(Sampler) sampler = sampler_new(sampled, options);
    if (options->samples == 0)
        sampler.options.samples = usual_samples(sampled->whole, options);
    *reliability = reliability_new(&sampler);
    if (!pilot_strata(&sampler, error))
        return false;
    for (int day = sampler.day_count - 1; day >= 0; day--)
        if (sampler.days[day].forecast[MEASURE_INFEASIBLE] > 0)
            reliability->infeasible_slot = sampler_normal_slot(&sampler, day);
    if (workers_interrupted(sampled->workers))
        reliability->infeasible_slot = -1;
    if (reliability->infeasible_slot >= 0)
        return true;
    if (!cut_sets_find(&sampler, error) || !pilot_cut_sets(&sampler, error))
        return false;
    allocate_draws(&sampler);
    return run_sample(&sampler, reliability, error);
}

void reliability_clear(Reliability *reliability)
{
    g_clear_pointer(&reliability->regions, g_array_unref);
    g_clear_pointer(&reliability->involvements, g_array_unref);
    g_clear_pointer(&reliability->shortfalls, g_array_unref);
    g_free(reliability->totals);
    g_free(reliability->yearly);
}
