#include "gas_agent/calendar.h"

#include "common/model/event_effects.h"
#include "common/study/events.h"

struct Calendar {
    double *profile; /* [day * (nodes + 1) + node]; the last of each day is for all other nodes */
    double *growth;  /* the same by period */
    double *prices;  /* the same by period and supply */
};

/* A factor for one day or period, on one node or supply or on all. */
typedef struct {
    Origin origin;
    char *when;
    char *what;
    double factor;
} Factor;

const TableSpec gas_profile_spec = {
    .name = "profile",
    .help = "Demand on each representative day.",
    .row_size = sizeof(Factor),
    .fields =
        (const Field[]){
            {"day", FIELD_TEXT, offsetof(Factor, when), .required = true,
             .help = "A day of study.yaml. Every day needs a row."},
            {"node", FIELD_TEXT, offsetof(Factor, what),
             .help = "Blank: every node that has no row of its own for the day."},
            {"factor", FIELD_NUMBER, offsetof(Factor, factor), .fallback = "1",
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .help = "Multiplies the demand."},
            {0},
        },
};

const TableSpec gas_growth_spec = {
    .name = "growth",
    .help = "Demand in each period.",
    .row_size = sizeof(Factor),
    .optional = true,
    .fields =
        (const Field[]){
            {"period", FIELD_TEXT, offsetof(Factor, when), .required = true,
             .help = "A period of study.yaml."},
            {"node", FIELD_TEXT, offsetof(Factor, what),
             .help = "Blank: every node that has no row of its own for the period."},
            {"factor", FIELD_NUMBER, offsetof(Factor, factor), .fallback = "1",
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .usual_least = 0.5,
             .help = "Multiplies the demand."},
            {0},
        },
};

const TableSpec supply_price_spec = {
    .name = "price_factors",
    .help = "Gas prices in each period, and so in each scenario.",
    .row_size = sizeof(Factor),
    .optional = true,
    .fields =
        (const Field[]){
            {"period", FIELD_TEXT, offsetof(Factor, when), .required = true,
             .help = "A period of study.yaml."},
            {"supply", FIELD_TEXT, offsetof(Factor, what),
             .help = "Blank: every supply that has no row of its own for the period."},
            {"factor", FIELD_NUMBER, offsetof(Factor, factor), .fallback = "1",
             .range = RANGE_NON_NEGATIVE, .multiplies = true, .help = "Multiplies the price."},
            {0},
        },
};

static const TableSpec *const specs[GAS_TABLE_COUNT] = {[GAS_PROFILE] = &gas_profile_spec,
                                                        [GAS_GROWTH] = &gas_growth_spec,
                                                        [GAS_PRICES] = &supply_price_spec};

/* The place of a row in a grid of factors, or -1. */
static int place_of(const Gas *gas, GasTable table, GasTable subjects, const Factor *row,
                    Faults *faults)
{
    const Study *study = gas->base.study;
    const Field *columns = specs[table]->fields;
    int count = table_count(gas->tables[subjects]);
    int when = table == GAS_PROFILE ? study_resolve_day(study, row->when, row->origin, faults)
                                    : study_resolve_period(study, row->when, row->origin, faults);
    int what = count;
    if (row->what)
        what =
            table_resolve(gas->tables[subjects], row->what, row->origin, columns[1].name, faults);
    return when < 0 || what < 0 ? -1 : when * (count + 1) + what;
}

/* NAN stands where the table has no row. */
static double *grid_of(const Gas *gas, GasTable table, GasTable subjects, int times, Faults *faults)
{
    size_t size = (size_t)times * ((size_t)table_count(gas->tables[subjects]) + 1);
    double *grid = g_new0(double, size + 1);
    for (size_t i = 0; i < size; i++)
        grid[i] = NAN;
    const Factor *rows = table_rows(gas->tables[table]);
    for (int i = 0; i < table_count(gas->tables[table]); i++) {
        const Factor *row = &rows[i];
        int place = place_of(gas, table, subjects, row, faults);
        if (place < 0)
            continue;
        if (!isnan(grid[place]))
            faults_add(faults, row->origin.file, row->origin.line, "duplicate %s '%s'",
                       specs[table]->fields[0].name, row->when);
        grid[place] = row->factor;
    }
    return grid;
}

static void check_days(const Gas *gas, const double *profile, Faults *faults)
{
    const Study *study = gas->base.study;
    for (int day = 0; day < study->day_count; day++) {
        bool listed = study->days[day].event != NULL;
        for (int node = 0; node <= gas->node_count; node++)
            listed |= !isnan(profile[day * (gas->node_count + 1) + node]);
        if (!listed)
            faults_add(faults, table_file(gas->tables[GAS_PROFILE]), 0, "day '%s' has no row",
                       study->days[day].id);
    }
}

Calendar *calendar_new(const Gas *gas, Faults *faults)
{
    const Study *study = gas->base.study;
    Calendar *calendar = g_new(Calendar, 1);
    calendar->profile = grid_of(gas, GAS_PROFILE, GAS_NODES, study->day_count, faults);
    calendar->growth = grid_of(gas, GAS_GROWTH, GAS_NODES, study->period_count, faults);
    calendar->prices = grid_of(gas, GAS_PRICES, GAS_SUPPLIES, study->period_count, faults);
    if (table_count(gas->tables[GAS_PROFILE]) > 0 || faults_count(faults) == 0)
        check_days(gas, calendar->profile, faults);
    return calendar;
}

void calendar_destroy(Calendar *calendar)
{
    g_free(calendar->profile);
    g_free(calendar->growth);
    g_free(calendar->prices);
    g_free(calendar);
}

static double factor_at(const double *grid, int count, int when, int what)
{
    const double *row = grid + (ptrdiff_t)when * (count + 1);
    if (!isnan(row[what]))
        return row[what];
    return isnan(row[count]) ? 1 : row[count];
}

double calendar_demand(const Gas *gas, int node, int period, int day)
{
    return (1 + gas->base.demand_error) * gas->nodes[node].demand *
           event_demand(&gas->base, day, node) *
           factor_at(gas->calendar->profile, gas->node_count,
                     events_profile_day(gas->base.study, day), node) *
           factor_at(gas->calendar->growth, gas->node_count, period, node);
}

double calendar_price(const Gas *gas, const Supply *supply, int period)
{
    const Table *supplies = gas->tables[GAS_SUPPLIES];
    int index = (int)(supply - (const Supply *)table_rows(supplies));
    return supply->price * factor_at(gas->calendar->prices, table_count(supplies), period, index);
}
