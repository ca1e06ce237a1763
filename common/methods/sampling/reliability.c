/* Importance sampling over cells, each a day and a stratum of outages. A pilot run of every day,
 * from its most severe outages down, finds the cells that lose load. Units that are small but do
 * harm on their own are then ranked as severe, and the pilot is repeated. The sample is then drawn
 * afresh, so the pilot affects its variance alone. Only departures from the day without outages are
 * sampled. */
#include "common/methods/sampling/reliability.h"

#include "common/methods/sampling/counterpart.h"
#include "common/methods/sampling/shortfall.h"
#include "common/methods/sampling/tally.h"
#include "common/study/independent.h"
#include "common/study/numbers.h"

enum {
    STRATA_EACH = 32,     /* of an operator's outages */
    BATCH = 50,           /* draws from one equally likely part of all cells */
    PILOT_PART = 16,      /* the pilot spends about one run in so many on cells that lose nothing */
    MOST_SAMPLES = 20000, /* by default */
};

/* By default, the samples times the variables of a day's model come to this. */
static const double AIMED_WORK = 2.5e7;

/* Of all draws, so many go by the cells' hours, so many by those of the days that lose load, and so
 * many evenly over a day's cells, so that nothing that the pilot misses is left out. */
static const double BY_HOURS = 0.15;
static const double BY_DAYS = 0.15;
static const double EVENLY = 0.1;

/* On top of those, so many go by hours to the ranks of an operator's harmful units, on every day:
 * the pilot's one draw in a cell meets few of them. */
static const double BY_HARM = 0.3;

/* The pilot's demand is high by this many standard deviations. */
static const double PILOT_DEMAND = 1.5;

/* What no draw has shown happens, with 95% confidence, in fewer than this many draws. */
static const double UNSEEN_DRAWS = 3;

/* The measures that steer the draws. */
static const int LOSSES[] = {MEASURE_UNSERVED, MEASURE_UNSERVED + 1, MEASURE_INFEASIBLE,
                             MEASURE_LOSS_HOURS, MEASURE_LOSS_HOURS + 1};
enum { LOSS_COUNT = G_N_ELEMENTS(LOSSES) };

typedef struct {
    const SampledPlan *sampled;
    const Study *study;
    const SamplingOptions *options;
    Reliability *result;
    GPtrArray *tables[OPERATOR_COUNT]; /* see outage_tables_of */
    GArray *strata;                    /* State */
    int day_count;                     /* of all periods */
    int cell_count;                    /* day by day */
    double *forecasts;                 /* for each day: its measures without outages */
    double *losses;                    /* for each cell: the pilot's LOSSES */
    double *density;                   /* for each cell: its chance of being drawn */
    double demand[OPERATOR_COUNT];     /* the highest of any day's means */
    int peak_day[OPERATOR_COUNT];
    double harmful_ranks[OPERATOR_COUNT]; /* up to which its promoted units lie */
    Tally *tallies;                       /* for the study, then for each period */
    GRand *random;
} Sampler;

static const Period *period_of(const Sampler *sampler, int day)
{
    return &sampler->study->periods[day / sampler->study->day_count];
}

/* A day's hours in a year. */
static double yearly_hours(const Sampler *sampler, int day)
{
    return 24 * sampler->study->days[day % sampler->study->day_count].count;
}

/* What a year of the period counts for in a measure's total. */
static double horizon_factor(const Period *period, int measure)
{
    bool money = measure < MEASURE_UNSERVED || measure == ESTIMATE_JOINT_COST;
    return period->reach * (money ? period->discount : period->years);
}

static int normal_slot(const Sampler *sampler, int day)
{
    const Study *study = sampler->study;
    return day / study->day_count * (study->slot_count / study->period_count) +
           study->days[day % study->day_count].first_slot;
}

static int day_of(const Sampler *sampler, int cell)
{
    return cell / (int)sampler->strata->len;
}

static const State *stratum_of(const Sampler *sampler, int cell)
{
    g_assert(sampler->strata->len > 0);
    return &g_array_index(sampler->strata, State, (guint)cell % sampler->strata->len);
}

/* Whether a draw from the cell can differ from the forecast. */
static bool varies(const Sampler *sampler, int cell)
{
    return stratum_of(sampler, cell)->chance > 0 &&
           (stratum_of(sampler, cell)->owner != ROLE_COORDINATOR ||
            sampler->options->demand_spread > 0);
}

static GPtrArray *tables_of(const SampledPlan *sampled, const Operator *owner)
{
    const Investment *investment = sampled->investment;
    g_autofree double *built = numbers_new((int)owner->assets->len);
    for (guint i = 0; owner->study->contingencies && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        built[i] = asset->candidate == CANDIDATE_NO;
        for (int period = 0; period < owner->study->period_count; period++) {
            double units = 0;
            for (int copy = 0; copy < asset->copies; copy++)
                units +=
                    service_amount(investment_in_service(
                                       investment, period)[investment->first_coupling[owner->role] +
                                                           asset->first_coupling + copy],
                                   sampled->plan);
            built[i] = fmax(built[i], units);
        }
    }
    return outage_tables_of(owner, built);
}

/* `place` is where the stratum's owner stands within its ranks, and `other` the other operator. */
static Draw draw_in(const Sampler *sampler, int day, const State *stratum, double place,
                    double other)
{
    Draw draw = {0};
    double drawn[OPERATOR_COUNT];
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        Ranks ranks = stratum->ranks[role];
        double rank = drawn[role] =
            ranks.from + (role == stratum->owner ? place : other) * (ranks.to - ranks.from);
        draw.outages[role].owner = sampler->sampled->whole->operators[role];
        if (sampler->tables[role] && stratum->owner != ROLE_COORDINATOR)
            draw.outages[role].units =
                outage_table_draw(outage_table_on(sampler->tables[role], sampler->study,
                                                  day % sampler->study->day_count),
                                  rank);
    }
    if (counterpart_is_known(sampler->sampled))
        draw.slot =
            counterpart_slot(normal_slot(sampler, day), drawn,
                             &draw.outages[sampler->sampled->quotes ? ROLE_ELECTRICITY : ROLE_GAS]);
    return draw;
}

static GArray *draws_new(void)
{
    GArray *draws = g_array_new(FALSE, FALSE, sizeof(Draw));
    g_array_set_clear_func(draws, (GDestroyNotify)draw_clear);
    return draws;
}

static DrawnDay *load_day(const Sampler *sampler, int day, const Draw *draws, int count)
{
    return drawn_day_new(sampler->sampled, sampler->result->regions, normal_slot(sampler, day),
                         draws, count);
}

/* `hours` are those of a year for which its shortfalls count. */
static bool run_draw(const Sampler *sampler, DrawnDay *loaded, const Draw *draw, double hours,
                     double *measures, GError **error)
{
    GArray *shortfalls = sampler->sampled->shortfalls;
    guint first = shortfalls ? shortfalls->len : 0;
    bool done = drawn_day_run(loaded, draw, measures, error);
    shortfalls_weigh(shortfalls, first, hours);
    return done;
}

/* A day that cannot be run counts at its usual cost. */
static bool run_departure(const Sampler *sampler, DrawnDay *loaded, int day, const Draw *draw,
                          double hours, double *measures, GError **error)
{
    int width = sampler->result->width;
    memset(measures, 0, sizeof(double) * (size_t)width);
    if (!run_draw(sampler, loaded, draw, hours, measures, error))
        return false;
    if (measures[MEASURE_INFEASIBLE] == 0)
        numbers_add(measures, -1, ROW(sampler->forecasts, day, width), width);
    return true;
}

static bool run_forecast(Sampler *sampler, DrawnDay *loaded, int day, GError **error)
{
    Reliability *result = sampler->result;
    Draw none = draw_in(sampler, day, stratum_of(sampler, NORMAL_STATE), 1, 1);
    double *forecast = ROW(sampler->forecasts, day, result->width);
    if (!run_draw(sampler, loaded, &none,
                  yearly_hours(sampler, day) * stratum_of(sampler, NORMAL_STATE)->chance, forecast,
                  error))
        return false;
    if (forecast[MEASURE_INFEASIBLE] > 0)
        result->infeasible_slot = normal_slot(sampler, day);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        if (drawn_day_demand(loaded, role) > sampler->demand[role])
            sampler->peak_day[role] = day;
        sampler->demand[role] = fmax(sampler->demand[role], drawn_day_demand(loaded, role));
    }
    if (result->samples == 0)
        result->samples = sampler->options->demand_spread > 0
                              ? USUAL_SAMPLES
                              : BATCH * (int)(CLAMP(AIMED_WORK / drawn_day_size(loaded),
                                                    USUAL_SAMPLES, MOST_SAMPLES) /
                                              BATCH);
    return true;
}

/* A sample for a reliability standard is steered by the losses of its operator alone. */
static bool steers(const Sampler *sampler, Role role)
{
    const Operator *owner = sampler->sampled->whole->operators[role];
    return owner && (!sampler->sampled->shortfalls || isfinite(owner->loss_of_load_hours));
}

static double size_of_loss(const Sampler *sampler, const double *measures, int loss)
{
    int measure = LOSSES[loss];
    bool of_gas =
        measure == MEASURE_UNSERVED + ROLE_GAS || measure == MEASURE_LOSS_HOURS + ROLE_GAS;
    bool counts =
        measure == MEASURE_INFEASIBLE || steers(sampler, of_gas ? ROLE_GAS : ROLE_ELECTRICITY);
    return counts ? fabs(measures[measure]) : 0;
}

/* Load is lost somewhere between a cell's middle and the next one's, so a cell counts as at least
 * as bad as the more severe one before it. */
static bool run_pilot(Sampler *sampler, int day, GError **error)
{
    int strata = (int)sampler->strata->len;
    g_autoptr(GArray) draws = draws_new();
    for (int i = 0; i < strata; i++) {
        Draw draw =
            draw_in(sampler, day, stratum_of(sampler, i), 0.5, g_rand_double(sampler->random));
        draw.probes = true;
        draw.demand_error = PILOT_DEMAND * sampler->options->demand_spread;
        g_array_append_val(draws, draw);
    }
    g_autoptr(DrawnDay) loaded = load_day(sampler, day, (const void *)draws->data, strata);
    if (!run_forecast(sampler, loaded, day, error))
        return false;
    int patience = MAX(sampler->result->samples / (PILOT_PART * sampler->day_count), 1);
    int harmless[OPERATOR_COUNT + 1] = {0};
    double before[OPERATOR_COUNT + 1][LOSS_COUNT] = {0};
    g_autofree double *measures = numbers_new(sampler->result->width);
    for (int i = strata - 1; i >= 0; i--) {
        Role owner = stratum_of(sampler, i)->owner;
        if (!varies(sampler, i) || harmless[owner] >= patience)
            continue;
        if (!run_departure(sampler, loaded, day, &g_array_index(draws, Draw, i), 0, measures,
                           error))
            return false;
        for (int loss = 0; loss < LOSS_COUNT; loss++) {
            double size = size_of_loss(sampler, measures, loss);
            ROW(sampler->losses, day * strata + i, LOSS_COUNT)
            [loss] = fmax(size, before[owner][loss]);
            before[owner][loss] = size;
        }
        harmless[owner] = numbers_peak(before[owner], LOSS_COUNT) > 0 ? 0 : harmless[owner] + 1;
    }
    return true;
}

/* Ends early at a day that cannot be run, or at an interrupt. */
static bool run_pilots(Sampler *sampler, GError **error)
{
    if (sampler->sampled->shortfalls)
        g_array_set_size(sampler->sampled->shortfalls, 0);
    memset(sampler->forecasts, 0,
           sizeof(double) * (size_t)(sampler->day_count * sampler->result->width));
    memset(sampler->losses, 0, sizeof(double) * (size_t)(sampler->cell_count * LOSS_COUNT));
    for (int day = 0; day < sampler->day_count && sampler->result->infeasible_slot < 0 &&
                      !sampled_plan_is_interrupted(sampler->sampled);
         day++)
        if (!run_pilot(sampler, day, error))
            return false;
    return true;
}

/* The day on which the pilot finds an operator's losses likeliest, or else that of its peak. */
static int tightest_day(const Sampler *sampler, Role role)
{
    g_autofree double *unserved = numbers_new(sampler->day_count);
    for (int cell = 0; cell < sampler->cell_count; cell++)
        unserved[day_of(sampler, cell)] +=
            stratum_of(sampler, cell)->chance * ROW(sampler->losses, cell, LOSS_COUNT)[role];
    int tightest = sampler->peak_day[role];
    for (int day = 0; day < sampler->day_count; day++)
        tightest = unserved[day] > unserved[tightest] ? day : tightest;
    return tightest;
}

/* Marks each of an operator's units whose outage alone makes `loser` lose load on a day. */
static bool screen_units(const Sampler *sampler, int day, Role role, Role loser, bool *harmful,
                         GError **error)
{
    guint count = sampler->study->registers[role]->len;
    g_autoptr(GArray) draws = draws_new();
    for (guint unit = 0; unit < count; unit++) {
        Draw draw = draw_in(sampler, day, stratum_of(sampler, NORMAL_STATE), 1, 1);
        draw.probes = true;
        draw.outages[role].units = g_new0(bool, count + 1);
        draw.outages[role].units[unit] = true;
        g_array_append_val(draws, draw);
    }
    g_autoptr(DrawnDay) loaded = load_day(sampler, day, (const void *)draws->data, (int)count);
    g_autofree double *measures = numbers_new(sampler->result->width);
    for (guint unit = 0; unit < count; unit++) {
        if (!run_departure(sampler, loaded, day, &g_array_index(draws, Draw, unit), 0, measures,
                           error))
            return false;
        harmful[unit] |=
            measures[MEASURE_LOSS_HOURS + loser] > 0 || measures[MEASURE_INFEASIBLE] > 0;
    }
    return true;
}

/* Sets `changed` if any of the operator's tables is. */
static bool promote_harmful(Sampler *sampler, Role role, bool *changed, GError **error)
{
    GPtrArray *tables = sampler->tables[role];
    guint count = sampler->study->registers[role]->len;
    if (!tables || (int)count > sampler->result->samples)
        return true;
    g_autofree bool *harmful = g_new0(bool, count);
    for (Role loser = 0; loser <= role; loser++)
        if (steers(sampler, loser) &&
            !screen_units(sampler, tightest_day(sampler, loser), role, loser, harmful, error))
            return false;
    bool any = false;
    for (guint i = 0; i < tables->len; i++) {
        OutageTable *promoted = outage_table_promote(tables->pdata[i], harmful);
        if (!promoted)
            continue;
        outage_table_destroy(tables->pdata[i]);
        tables->pdata[i] = promoted;
        *changed = any = true;
    }
    for (guint unit = 0; any && unit < count; unit++)
        if (harmful[unit])
            sampler->harmful_ranks[role] +=
                g_array_index(sampler->study->registers[role], RegisterEntry, unit).rate;
    return true;
}

/* Adds `part` to the density, in proportion to `weights`, unless they are all 0. */
static void mix_in(double *density, const double *weights, int count, double part)
{
    double total = 0;
    for (int i = 0; i < count; i++)
        total += weights[i];
    if (total > 0)
        numbers_add(density, part / total, weights, count);
}

/* Every period has figures of its own, so even an unlikely one gets draws. */
static void set_density(Sampler *sampler)
{
    int cells = sampler->cell_count;
    g_autofree double *hours = numbers_new(cells);
    g_autofree double *even = numbers_new(cells);
    for (int cell = 0; cell < cells; cell++) {
        const Period *period = period_of(sampler, day_of(sampler, cell));
        even[cell] = varies(sampler, cell) ? yearly_hours(sampler, day_of(sampler, cell)) : 0;
        hours[cell] =
            even[cell] * stratum_of(sampler, cell)->chance * period->reach * period->years;
    }
    g_autofree double *weights = numbers_new(cells);
    g_autofree double *hurting = numbers_new(cells);
    for (int loss = 0; loss < LOSS_COUNT; loss++) {
        for (int cell = 0; cell < cells; cell++)
            weights[cell] = hours[cell] * ROW(sampler->losses, cell, LOSS_COUNT)[loss];
        mix_in(hurting, weights, cells, 1);
    }
    g_autofree double *mixture = numbers_new(cells);
    mix_in(mixture, hours, cells, BY_HOURS);
    mix_in(mixture, even, cells, EVENLY);
    mix_in(mixture, hurting, cells, 1 - BY_HOURS - BY_DAYS - EVENLY);
    g_autofree double *days = numbers_new(sampler->day_count);
    for (int cell = 0; cell < cells; cell++)
        days[day_of(sampler, cell)] += hurting[cell];
    for (int cell = 0; cell < cells; cell++)
        weights[cell] = varies(sampler, cell)
                            ? days[day_of(sampler, cell)] * stratum_of(sampler, cell)->chance
                            : 0;
    mix_in(mixture, weights, cells, BY_DAYS);
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++) {
        for (int cell = 0; cell < cells; cell++) {
            const State *stratum = stratum_of(sampler, cell);
            bool harmful =
                stratum->owner == role && stratum->ranks[role].from < sampler->harmful_ranks[role];
            weights[cell] = harmful ? hours[cell] : 0;
        }
        mix_in(mixture, weights, cells, BY_HARM);
    }
    mix_in(sampler->density, mixture, cells, 1);
}

/* The hours of a year that one draw from a cell stands for. */
static double draw_hours(const Sampler *sampler, int cell, double samples)
{
    return yearly_hours(sampler, day_of(sampler, cell)) * stratum_of(sampler, cell)->chance /
           (samples * sampler->density[cell]);
}

static void note_involved(const Sampler *sampler, const Draw *draw, double hours)
{
    GArray *involvements = sampler->result->involvements;
    sampler->result->loss_hours += hours;
    for (guint i = 0; hours > 0 && i < involvements->len; i++) {
        Involvement *involvement = &g_array_index(involvements, Involvement, i);
        if (outage_touches(&draw->outages[involvement->role], involvement->asset))
            involvement->hours += hours;
    }
}

/* The draws of one batch, in the order of their cells. */
typedef struct {
    int count;
    int cells[2 * BATCH];
    GArray *draws;
    double *terms; /* for each draw: what it adds to a year's measures */
} DrawBatch;

/* Where the cells' densities, laid end to end, have been read up to. */
typedef struct {
    int cell;
    double start;
} Cursor;

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static void draw_batch(const Sampler *sampler, int first, Cursor *cursor, DrawBatch *batch)
{
    double points[2 * BATCH];
    for (int i = 0; i < batch->count; i++)
        points[i] =
            (first + batch->count * g_rand_double(sampler->random)) / sampler->result->samples;
    qsort(points, (size_t)batch->count, sizeof *points, ascending);
    for (int i = 0; i < batch->count; i++) {
        for (int next = cursor->cell + 1;
             next < sampler->cell_count &&
             cursor->start + sampler->density[cursor->cell] <= points[i];
             next++) {
            if (sampler->density[next] > 0)
                *cursor = (Cursor){next, cursor->start + sampler->density[cursor->cell]};
        }
        double place = fmin((points[i] - cursor->start) / sampler->density[cursor->cell], 1);
        Draw draw =
            draw_in(sampler, day_of(sampler, cursor->cell), stratum_of(sampler, cursor->cell),
                    place, g_rand_double(sampler->random));
        draw.demand_error = sampling_demand_error(sampler->options, sampler->random);
        batch->cells[i] = cursor->cell;
        g_array_append_val(batch->draws, draw);
    }
}

/* Runs the batch's draws from `first` to `end`, which are of one day. */
static bool run_draws(const Sampler *sampler, DrawBatch *batch, int first, int end, GError **error)
{
    int width = sampler->result->width;
    int day = day_of(sampler, batch->cells[first]);
    const Draw *draws = (const void *)batch->draws->data;
    g_autoptr(DrawnDay) loaded = load_day(sampler, day, draws + first, end - first);
    g_autofree double *measures = numbers_new(width);
    for (int i = first; i < end; i++) {
        double hours = draw_hours(sampler, batch->cells[i], sampler->result->samples);
        if (!run_departure(sampler, loaded, day, &draws[i], hours, measures, error))
            return false;
        numbers_add(ROW(batch->terms, i, width), hours, measures, width);
        double lost = fmax(measures[MEASURE_LOSS_HOURS], measures[MEASURE_LOSS_HOURS + 1]);
        note_involved(sampler, &draws[i],
                      fmax(lost, measures[MEASURE_INFEASIBLE]) * hours *
                          horizon_factor(period_of(sampler, day), MEASURE_LOSS_HOURS));
    }
    return true;
}

static void tally_batch(const Sampler *sampler, const DrawBatch *batch)
{
    int width = sampler->result->width;
    const Period *first = period_of(sampler, day_of(sampler, batch->cells[0]));
    const Period *last = period_of(sampler, day_of(sampler, batch->cells[batch->count - 1]));
    for (int measure = 0; measure < width; measure++) {
        double totals[2 * BATCH] = {0};
        for (const Period *period = first; period <= last; period++) {
            double own[2 * BATCH] = {0};
            for (int i = 0; i < batch->count; i++)
                if (period_of(sampler, day_of(sampler, batch->cells[i])) == period)
                    own[i] = ROW(batch->terms, i, width)[measure];
            numbers_add(totals, horizon_factor(period, measure), own, batch->count);
            tally_add(
                &ROW(sampler->tallies, 1 + (period - sampler->study->periods), width)[measure], own,
                batch->count);
        }
        tally_add(&sampler->tallies[measure], totals, batch->count);
    }
}

static bool run_batch(const Sampler *sampler, int first, int count, Cursor *cursor, GError **error)
{
    g_autoptr(GArray) draws = draws_new();
    g_autofree double *terms = numbers_new(count * sampler->result->width);
    DrawBatch batch = {.count = count, .draws = draws, .terms = terms};
    draw_batch(sampler, first, cursor, &batch);
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count &&
               day_of(sampler, batch.cells[end]) == day_of(sampler, batch.cells[start]))
            end++;
        if (!run_draws(sampler, &batch, start, end, error))
            return false;
    }
    tally_batch(sampler, &batch);
    return true;
}

static bool run_sample(const Sampler *sampler, GError **error)
{
    Cursor cursor = {0};
    while (cursor.cell < sampler->cell_count && sampler->density[cursor.cell] == 0)
        cursor.cell++;
    if (cursor.cell == sampler->cell_count)
        sampler->result->samples = 0;
    for (int first = 0, count = 0;
         first < sampler->result->samples && !sampled_plan_is_interrupted(sampler->sampled);
         first += count) {
        int left = sampler->result->samples - first;
        count = left < 2 * BATCH ? left : BATCH;
        if (!run_batch(sampler, first, count, &cursor, error))
            return false;
    }
    return true;
}

/* The most that a measure of lost load can come to in an hour; 0 for other measures. */
static double most_lost(const Sampler *sampler, int measure)
{
    int region = (measure - MEASURE_REGIONS) / 2;
    if (measure >= MEASURE_REGIONS) {
        Role role = g_array_index(sampler->result->regions, Region, region).role;
        measure =
            (measure == region_measure((guint)region) ? MEASURE_UNSERVED : MEASURE_LOSS_HOURS) +
            (int)role;
    } else if (measure >= MEASURE_UNSERVED_BY_GAS && sampler->study->link_count > 0) {
        measure = measure == MEASURE_UNSERVED_BY_GAS ? MEASURE_UNSERVED : MEASURE_LOSS_HOURS;
    }
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        if (measure == MEASURE_UNSERVED + role)
            return sampler->demand[role];
        if (measure == MEASURE_LOSS_HOURS + role)
            return sampler->demand[role] > 0;
    }
    return 0;
}

/* `heaviest` is the most hours that any one draw stands for. */
static Interval interval_of(const Sampler *sampler, const Tally *tally, int measure,
                            double forecast, double heaviest)
{
    double mean = forecast + tally->sum;
    double margin = tally_margin(tally);
    Interval interval = {mean, mean - margin, mean + margin};
    if (!tally->departed)
        interval.high += UNSEEN_DRAWS * heaviest * most_lost(sampler, measure);
    if (measure >= MEASURE_UNSERVED && measure != ESTIMATE_JOINT_COST)
        interval = (Interval){fmax(mean, 0), fmax(interval.low, 0), fmax(interval.high, 0)};
    return interval;
}

static void set_intervals(const Sampler *sampler)
{
    Reliability *result = sampler->result;
    const Study *study = sampler->study;
    int width = result->width;
    g_autofree double *heaviest = numbers_new(study->period_count);
    for (int cell = 0; cell < sampler->cell_count; cell++) {
        double *most = &heaviest[day_of(sampler, cell) / study->day_count];
        if (sampler->density[cell] > 0)
            *most = fmax(*most, draw_hours(sampler, cell, result->samples));
    }
    for (int measure = 0; measure < width; measure++) {
        double total = 0;
        double heaviest_of_all = 0;
        for (int period = 0; period < study->period_count; period++) {
            double year = 0;
            for (int day = period * study->day_count; day < (period + 1) * study->day_count; day++)
                year += yearly_hours(sampler, day) * ROW(sampler->forecasts, day, width)[measure];
            ROW(result->yearly, period, width)
            [measure] = interval_of(sampler, &ROW(sampler->tallies, 1 + period, width)[measure],
                                    measure, year, heaviest[period]);
            double factor = horizon_factor(&study->periods[period], measure);
            total += factor * year;
            heaviest_of_all = fmax(heaviest_of_all, factor * heaviest[period]);
        }
        result->totals[measure] =
            interval_of(sampler, &sampler->tallies[measure], measure, total, heaviest_of_all);
    }
}

static void list_involvements(const Operator *owner, GArray *involvements)
{
    for (guint i = 0; i < owner->assets->len; i++) {
        Involvement involvement = {owner->role, owner->assets->pdata[i], 0};
        if (involvement.asset->entry >= 0)
            g_array_append_val(involvements, involvement);
    }
}

static Sampler sampler_new(const SampledPlan *sampled, const SamplingOptions *options,
                           Reliability *result)
{
    const Study *study = sampled->whole->study;
    Sampler sampler = {sampled,
                       study,
                       options,
                       result,
                       .day_count = study->period_count * study->day_count,
                       .random = g_rand_new_with_seed((guint32)options->seed)};
    double chances[OPERATOR_COUNT] = {0};
    int strata = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operator *owner = sampled->whole->operators[role];
        if (!owner && counterpart_is_known(sampled)) {
            chances[role] = counterpart_outage_chance(study, (Role)role);
            strata += chances[role] > 0 ? STRATA_EACH : 0;
        }
        if (!owner || study->registers[role]->len == 0)
            continue;
        sampler.tables[role] = tables_of(sampled, owner);
        for (guint i = 0; i < sampler.tables[role]->len; i++)
            chances[role] =
                fmax(chances[role], outage_table_chance(sampler.tables[role]->pdata[i]));
        strata += chances[role] > 0 ? STRATA_EACH : 0;
        list_involvements(owner, result->involvements);
    }
    sampler.strata = independent_strata(chances, strata);
    sampler.cell_count = sampler.day_count * (int)sampler.strata->len;
    sampler.forecasts = numbers_new(sampler.day_count * result->width);
    sampler.losses = numbers_new(sampler.cell_count * LOSS_COUNT);
    sampler.density = numbers_new(sampler.cell_count);
    sampler.tallies = g_new0(Tally, (gsize)(study->period_count + 1) * (gsize)result->width);
    return sampler;
}

static void sampler_clear(Sampler *sampler)
{
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_clear_pointer(&sampler->tables[role], g_ptr_array_unref);
    g_array_unref(sampler->strata);
    g_free(sampler->forecasts);
    g_free(sampler->losses);
    g_free(sampler->density);
    g_free(sampler->tallies);
    g_rand_free(sampler->random);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sampler, sampler_clear)

bool reliability_estimate(const SampledPlan *sampled, const SamplingOptions *options,
                          Reliability *reliability, GError **error)
{
    GArray *regions = regions_of(sampled->whole);
    int width = region_measure(regions->len);
    *reliability = (Reliability){
        .samples = options->samples,
        .infeasible_slot = -1,
        .regions = regions,
        .width = width,
        .totals = g_new0(Interval, (gsize)width),
        .yearly = g_new0(Interval, (gsize)width * (gsize)sampled->whole->study->period_count),
        .involvements = g_array_new(FALSE, FALSE, sizeof(Involvement)),
    };
    g_auto(Sampler) sampler = sampler_new(sampled, options, reliability);
    if (!run_pilots(&sampler, error))
        return false;
    if (reliability->infeasible_slot >= 0 || sampled_plan_is_interrupted(sampled))
        return true;
    bool changed = false;
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (!promote_harmful(&sampler, role, &changed, error))
            return false;
    if (changed && !run_pilots(&sampler, error))
        return false;
    set_density(&sampler);
    if (!run_sample(&sampler, error))
        return false;
    set_intervals(&sampler);
    return true;
}

void reliability_clear(Reliability *reliability)
{
    g_clear_pointer(&reliability->regions, g_array_unref);
    g_clear_pointer(&reliability->involvements, g_array_unref);
    g_free(reliability->totals);
    g_free(reliability->yearly);
}
