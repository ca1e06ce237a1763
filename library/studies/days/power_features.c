#include "library/studies/days/day_features.h"

#include "common/study/numbers.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/generation/generator.h"
#include "electricity_agent/series.h"

/* The plan is not yet known. So net load is taken with as much of the variable candidates as brings
 * variable output to these shares of the year's demand. */
static const double VARIABLE_SHARES[] = {0.5, 1};
enum { LEVELS = G_N_ELEMENTS(VARIABLE_SHARES) };

/* A series of prices or limits counts as this share of the demand. */
static const double OTHER_SERIES = 0.1;

typedef struct {
    const PowerSystem *system;
    int period;
    int hours;   /* of all days */
    int *blocks; /* for each of those: the row of the profile at its middle */
    DayFeatures *features;
} Year;

static int *blocks_by_hour(const PowerSystem *system)
{
    int days = system->base.study->day_count;
    int *blocks = g_new0(int, (gsize)days *HOURS_A_DAY);
    g_autofree double *starts = numbers_new(days);
    const LoadBlock *rows = table_rows(system->profile);
    for (int row = 0; row < table_count(system->profile); row++) {
        for (long hour = lround(starts[rows[row].day]); hour < HOURS_A_DAY; hour++)
            ROW(blocks, rows[row].day, HOURS_A_DAY)[hour] = row;
        starts[rows[row].day] += rows[row].hours;
    }
    return blocks;
}

static double yearly_sum(const Year *year, const double *hourly)
{
    double sum = 0;
    for (int hour = 0; hour < year->hours; hour++)
        sum += year->system->base.study->days[hour / HOURS_A_DAY].count * hourly[hour];
    return sum;
}

/* Adds each day's mean of what lies above `least`. */
static void add_means(const Year *year, GPtrArray *list, const double *hourly, double least)
{
    double *means = day_features_add(year->features, list);
    for (int hour = 0; hour < year->hours; hour++)
        means[hour / HOURS_A_DAY] += fmax(hourly[hour], least) / HOURS_A_DAY;
}

static void add_peaks(const Year *year, const double *hourly)
{
    double *peaks = day_features_add(year->features, year->features->stresses);
    for (int hour = 0; hour < year->hours; hour++) {
        double *peak = &peaks[hour / HOURS_A_DAY];
        *peak = hour % HOURS_A_DAY == 0 ? hourly[hour] : fmax(*peak, hourly[hour]);
    }
}

static void add_shape(const Year *year, const double *hourly)
{
    for (int hour = 0; hour < HOURS_A_DAY; hour++) {
        double *values = day_features_add(year->features, year->features->shape);
        for (int day = 0; day < year->features->days; day++)
            values[day] = ROW(hourly, day, HOURS_A_DAY)[hour];
    }
}

static double *hourly_demand(const Year *year)
{
    double *demand = numbers_new(year->hours);
    for (int bus = 0; bus < table_count(year->system->buses); bus++)
        for (int hour = 0; hour < year->hours; hour++)
            demand[hour] += demand_at(year->system, bus, year->period, year->blocks[hour]);
    return demand;
}

static double *hourly_factors(const Year *year, const Series *series)
{
    double *factors = numbers_new(year->hours);
    for (int hour = 0; hour < year->hours; hour++)
        factors[hour] = series_at(series, year->period, year->blocks[hour]);
    return factors;
}

/* The MW whose availability follows a series. */
typedef struct {
    double existing;
    double candidates;
    double demand;
} Followers;

static Followers followers_of(const PowerSystem *system, const Series *series)
{
    Followers followers = {0};
    for (guint i = 0; i < system->base.assets->len; i++) {
        const Asset *asset = system->base.assets->pdata[i];
        if (asset->table == generator_table.name && isfinite(asset->capacity) &&
            ((const Generator *)asset)->availability == series)
            *(asset_is_new(asset) ? &followers.candidates : &followers.existing) +=
                asset->capacity * (asset->candidate == CANDIDATE_NO ? 1 : asset->max_units);
    }
    const Bus *buses = table_rows(system->buses);
    for (int bus = 0; bus < table_count(system->buses); bus++)
        followers.demand += buses[bus].demand_series == series ? fabs(buses[bus].demand) : 0;
    return followers;
}

/* In the order of their names, so that the choice repeats. */
static GPtrArray *all_series(const PowerSystem *system)
{
    GList *names = g_list_sort(g_hash_table_get_keys(system->series), (GCompareFunc)strcmp);
    GPtrArray *all = g_ptr_array_new();
    for (const GList *name = names; name; name = name->next)
        g_ptr_array_add(all, g_hash_table_lookup(system->series, name->data));
    g_list_free(names);
    return all;
}

/* Returns the share of the variable candidates that is taken as built at the last level. */
static double add_net_loads(const Year *year, const GPtrArray *all, const double *demand)
{
    g_autofree double *existing = numbers_new(year->hours);
    g_autofree double *candidates = numbers_new(year->hours);
    for (guint i = 0; i < all->len; i++) {
        g_autofree double *factors = hourly_factors(year, all->pdata[i]);
        Followers followers = followers_of(year->system, all->pdata[i]);
        numbers_add(existing, followers.existing, factors, year->hours);
        numbers_add(candidates, followers.candidates, factors, year->hours);
    }
    double built = 0;
    double offered = yearly_sum(year, candidates);
    for (int level = 0; level < LEVELS; level++) {
        double wanted =
            VARIABLE_SHARES[level] * yearly_sum(year, demand) - yearly_sum(year, existing);
        built = offered > 0 ? fmin(fmax(wanted / offered, 0), 1) : 0;
        g_autofree double *net = numbers_copy(demand, year->hours);
        numbers_add(net, -1, existing, year->hours);
        numbers_add(net, -built, candidates, year->hours);
        add_shape(year, net);
        add_means(year, year->features->totals, net, 0);
        add_peaks(year, net);
        if (level == 0)
            add_means(year, year->features->stresses, net, -INFINITY);
    }
    return built;
}

void power_features_add(const Operator *owner, DayFeatures *features)
{
    const PowerSystem *system = (const PowerSystem *)owner;
    g_autofree int *blocks = blocks_by_hour(system);
    Year year = {system, system->base.study->period_count - 1, features->days * HOURS_A_DAY, blocks,
                 features};
    g_autofree double *demand = hourly_demand(&year);
    add_shape(&year, demand);
    add_means(&year, features->totals, demand, -INFINITY);
    g_autoptr(GPtrArray) all = all_series(system);
    double built = add_net_loads(&year, all, demand);
    add_peaks(&year, demand);
    for (guint i = 0; i < all->len; i++) {
        g_autofree double *factors = hourly_factors(&year, all->pdata[i]);
        Followers followers = followers_of(system, all->pdata[i]);
        double size = followers.existing + built * followers.candidates + followers.demand;
        double sum = yearly_sum(&year, factors);
        if (size == 0 && followers.candidates == 0 && sum > 0)
            size = OTHER_SERIES * yearly_sum(&year, demand) / sum;
        g_autofree double *flow = numbers_new(year.hours);
        numbers_add(flow, size, factors, year.hours);
        add_shape(&year, flow);
        add_means(&year, features->totals, flow, -INFINITY);
    }
}
