#include "electricity_agent/demand.h"

#include "electricity_agent/series.h"

/* Thirds of a day and the like are typed with a few decimals. */
static const double hours_tolerance = 1e-3;

typedef struct {
    Origin origin;
    char *period;
    char *bus;
    double factor;
} Growth;

const TableSpec bus_table = {
    .name = "buses",
    .help = "The buses of the power network.",
    .row_size = sizeof(Bus),
    .fields =
        (const Field[]){
            {"id", FIELD_TEXT, offsetof(Bus, id), .required = true, .help = "The bus's name."},
            {"demand", FIELD_NUMBER, offsetof(Bus, demand), .fallback = "0", .unit = "MW",
             .help =
                 "Demand before the profile's and growth's factors; negative for an injection."},
            {"shunt", FIELD_NUMBER, offsetof(Bus, shunt), .fallback = "0", .unit = "MW",
             .help = "A constant draw that no factor scales."},
            {"x", FIELD_NUMBER, offsetof(Bus, x), .unit = "any",
             .help = "East coordinate, for drawings."},
            {"y", FIELD_NUMBER, offsetof(Bus, y), .unit = "any",
             .help = "North coordinate, for drawings."},
            {"region", FIELD_TEXT, offsetof(Bus, region),
             .help = "Groups buses in reports and reserve margins."},
            {"demand_series", FIELD_TEXT, offsetof(Bus, demand_series_id),
             .help = "A series that takes the place of the profile's factor."},
            {"demand_rise", FIELD_NUMBER, offsetof(Bus, demand_rise), .range = RANGE_NON_NEGATIVE,
             .help = "The plan must withstand its demand being this fraction higher. Blank: as in "
                     "operator.yaml."},
            {"demand_fall", FIELD_NUMBER, offsetof(Bus, demand_fall), .range = RANGE_FRACTION,
             .help = "The same for a lower demand."},
            {0},
        },
};

const TableSpec load_block_table = {
    .name = "profile",
    .help = "The blocks of each representative day, in the order of the day.",
    .row_size = sizeof(LoadBlock),
    .fields =
        (const Field[]){
            {"day", FIELD_TEXT, offsetof(LoadBlock, day_id), .required = true,
             .help = "A day of study.yaml."},
            {"block", FIELD_TEXT, offsetof(LoadBlock, name), .required = true,
             .help = "The block's name."},
            {"hours", FIELD_NUMBER, offsetof(LoadBlock, hours), .required = true,
             .range = RANGE_POSITIVE, .unit = "hours a day",
             .help = "Its length; a day's blocks sum to 24."},
            {"duration", FIELD_NUMBER, offsetof(LoadBlock, duration), .range = RANGE_POSITIVE,
             .unit = "hours",
             .help = "Its length for storage, ramps and starts, where one day stands for a longer "
                     "or shorter sequence. Blank: `hours`."},
            {"factor", FIELD_NUMBER, offsetof(LoadBlock, factor), .fallback = "1",
             .range = RANGE_NON_NEGATIVE, .multiplies = true,
             .help = "Multiplies every bus's demand."},
            {0},
        },
};

const TableSpec load_growth_table = {
    .name = "growth",
    .help = "Demand in each period.",
    .row_size = sizeof(Growth),
    .optional = true,
    .fields =
        (const Field[]){
            {"period", FIELD_TEXT, offsetof(Growth, period), .required = true,
             .help = "A period of study.yaml."},
            {"bus", FIELD_TEXT, offsetof(Growth, bus),
             .help = "Blank: every bus that has no row of its own for the period."},
            {"factor", FIELD_NUMBER, offsetof(Growth, factor), .fallback = "1",
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .usual_least = 0.5,
             .help = "Multiplies the demand."},
            {0},
        },
};

static void read_buses(PowerSystem *system, const char *folder, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    system->buses = table_read(&bus_table, folder, &system->base.notation, faults);
    if (table_count(system->buses) == 0 && faults_count(faults) == earlier_faults)
        faults_add(faults, table_file(system->buses), 0, "the network has no bus");
    const Bus *buses = table_rows(system->buses);
    for (int i = 0; i < table_count(system->buses); i++) {
        Site site = {buses[i].id,     buses[i].x,           buses[i].y,
                     buses[i].region, buses[i].demand_rise, buses[i].demand_fall};
        g_array_append_val(system->base.sites, site);
    }
}

static void check_day(const PowerSystem *system, int day, Faults *faults)
{
    const char *id = system->base.study->days[day].id;
    const LoadBlock *blocks = table_rows(system->profile);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    double hours = 0;
    int line = 0;
    for (int i = 0; i < table_count(system->profile); i++) {
        const LoadBlock *block = &blocks[i];
        if (block->day != day)
            continue;
        hours += block->hours > 0 ? block->hours : NAN;
        line = block->origin.line;
        if (*block->name && !g_hash_table_add(names, block->name))
            faults_add(faults, block->origin.file, line, "duplicate block '%s' of day '%s'",
                       block->name, id);
    }
    if (line == 0)
        faults_add(faults, table_file(system->profile), 0, "day '%s' has no block", id);
    else if (fabs(hours - HOURS_A_DAY) > hours_tolerance)
        faults_add(faults, table_file(system->profile), line,
                   "the hours of day '%s' sum to %g, not 24", id, hours);
}

static char *block_key(int day, const char *name)
{
    return g_strdup_printf("%d %s", day, name);
}

int demand_find_block(const PowerSystem *system, int day, const char *name)
{
    g_autofree char *key = block_key(day, name);
    const LoadBlock *block = g_hash_table_lookup(system->blocks, key);
    return block ? (int)(block - (const LoadBlock *)table_rows(system->profile)) : -1;
}

static void read_profile(PowerSystem *system, const char *folder, Faults *faults)
{
    const Study *study = system->base.study;
    int earlier_faults = faults_count(faults);
    system->profile = table_read(&load_block_table, folder, &system->base.notation, faults);
    system->blocks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (table_count(system->profile) == 0 && faults_count(faults) > earlier_faults)
        return;
    LoadBlock *blocks = table_rows(system->profile);
    for (int i = 0; i < table_count(system->profile); i++) {
        blocks[i].day = study_resolve_day(study, blocks[i].day_id, blocks[i].origin, faults);
        if (isnan(blocks[i].duration))
            blocks[i].duration = blocks[i].hours;
        g_hash_table_insert(system->blocks, block_key(blocks[i].day, blocks[i].name), &blocks[i]);
    }
    for (int day = 0; day < study->day_count; day++)
        if (!study->days[day].event)
            check_day(system, day, faults);
}

static double *new_factors(const Study *study)
{
    double *factors = g_new(double, (size_t)study->period_count);
    for (int period = 0; period < study->period_count; period++)
        factors[period] = NAN;
    return factors;
}

static void set_growth(PowerSystem *system, const Growth *row, Faults *faults)
{
    const Study *study = system->base.study;
    int period = study_resolve_period(study, row->period, row->origin, faults);
    int bus = row->bus ? table_resolve(system->buses, row->bus, row->origin, "bus", faults) : -1;
    if (period < 0 || (row->bus && bus < 0))
        return;
    Bus *buses = table_rows(system->buses);
    if (row->bus && !buses[bus].growth)
        buses[bus].growth = new_factors(study);
    double *factors = row->bus ? buses[bus].growth : system->growth;
    if (!isnan(factors[period]))
        faults_add(faults, row->origin.file, row->origin.line, "duplicate period '%s'",
                   row->period);
    factors[period] = row->factor;
}

static void read_growth(PowerSystem *system, const char *folder, Faults *faults)
{
    system->growth = new_factors(system->base.study);
    Table *table = table_read(&load_growth_table, folder, &system->base.notation, faults);
    const Growth *rows = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        set_growth(system, &rows[i], faults);
    table_destroy(table);
}

void demand_read(PowerSystem *system, const char *folder, Faults *faults)
{
    read_buses(system, folder, faults);
    read_profile(system, folder, faults);
    read_growth(system, folder, faults);
    series_read(system, folder, faults);
    Bus *buses = table_rows(system->buses);
    for (int i = 0; i < table_count(system->buses); i++)
        buses[i].demand_series = series_resolve(system, buses[i].demand_series_id, buses[i].origin,
                                                "demand_series", faults);
}

void demand_clear(PowerSystem *system)
{
    Bus *buses = table_rows(system->buses);
    for (int i = 0; i < table_count(system->buses); i++)
        g_free(buses[i].growth);
    table_destroy(system->buses);
    table_destroy(system->profile);
    g_hash_table_unref(system->blocks);
    g_hash_table_unref(system->series);
    g_free(system->growth);
}

static double growth_of(const PowerSystem *system, const Bus *bus, int period)
{
    if (bus->growth && !isnan(bus->growth[period]))
        return bus->growth[period];
    return isnan(system->growth[period]) ? 1 : system->growth[period];
}

double demand_at(const PowerSystem *system, int bus, int period, int profile_row)
{
    const Bus *row = (const Bus *)table_rows(system->buses) + bus;
    const LoadBlock *blocks = table_rows(system->profile);
    double shape = row->demand_series ? series_at(row->demand_series, period, profile_row)
                                      : blocks[profile_row].factor;
    return row->demand * growth_of(system, row, period) * shape + row->shunt;
}

double demand_yearly_hours(const PowerSystem *system, int profile_row)
{
    const LoadBlock *block = (const LoadBlock *)table_rows(system->profile) + profile_row;
    return block->hours * system->base.study->days[block->day].stated_count;
}
