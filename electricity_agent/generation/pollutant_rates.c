/* What each generator emits of each pollutant, on each of its fuels. */
#include "common/input/names.h"
#include "common/study/numbers.h"
#include "electricity_agent/generation/generator.h"

typedef struct {
    Origin origin;
    char *pollutant;
    char *generator;
    char *on;
    double rate;
} RateRow;

const TableSpec pollutant_rate_table = {
    .name = "pollutant_rates",
    .help = "What each generator emits of each pollutant. Without a row: nothing.",
    .row_size = sizeof(RateRow),
    .optional = true,
    .fields =
        (const Field[]){
            {"pollutant", FIELD_TEXT, offsetof(RateRow, pollutant), .required = true,
             .help = "A row of pollutants."},
            {"generator", FIELD_TEXT, offsetof(RateRow, generator), .required = true,
             .help = "A row of generators."},
            {"on", FIELD_TEXT, offsetof(RateRow, on),
             .help = "`second_fuel`, or one of its rows of other_fuels. Blank: any fuel without a "
                     "row of its own."},
            {"rate", FIELD_NUMBER, offsetof(RateRow, rate), .required = true,
             .range = RANGE_NON_NEGATIVE, .unit = "t/MWh", .help = "What it emits."},
            {0},
        },
};

/* The place among a generator's fuels that a row names; -1 with a fault. */
static int fuel_named(const Generator *generator, const RateRow *row, Faults *faults)
{
    if (!row->on)
        return FIRST_FUEL;
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    g_ptr_array_add(known, "second_fuel");
    for (int i = 0; i < generator->other_fuel_count; i++)
        g_ptr_array_add(known, generator->other_fuels[i]->id);
    int meant = names_find(row->on, known);
    if (meant >= 0)
        return SECOND_FUEL + meant;
    g_autofree char *hint = names_hint_or_list(row->on, known);
    faults_add(faults, row->origin.file, row->origin.line, "on: '%s' has no fuel '%s'%s",
               generator->asset.id, row->on, hint);
    return -1;
}

static void set_rate(const PowerSystem *system, Table *generators, const RateRow *row,
                     Faults *faults)
{
    int count = table_count(system->pollutants);
    int pollutant =
        table_resolve(system->pollutants, row->pollutant, row->origin, "pollutant", faults);
    int index = table_resolve(generators, row->generator, row->origin, "generator", faults);
    Generator *generator = index < 0 ? NULL : (Generator *)table_rows(generators) + index;
    int fuel = generator ? fuel_named(generator, row, faults) : -1;
    if (pollutant < 0 || fuel < 0)
        return;
    if (!generator->pollutant_rates) {
        generator->pollutant_rates = numbers_new(MOST_FUELS * count);
        for (int i = 0; i < MOST_FUELS * count; i++)
            generator->pollutant_rates[i] = NAN;
    }
    double *rate = &ROW(generator->pollutant_rates, fuel, count)[pollutant];
    if (!isnan(*rate))
        faults_add(faults, row->origin.file, row->origin.line,
                   "an earlier line gives '%s' this rate of '%s' already", row->generator,
                   row->pollutant);
    *rate = row->rate;
}

void pollutant_rates_read(PowerSystem *system, Table *generators, const char *folder,
                          Faults *faults)
{
    g_autoptr(Table) table =
        table_read(&pollutant_rate_table, folder, &system->base.notation, faults);
    const RateRow *rows = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        set_rate(system, generators, &rows[i], faults);
    int count = table_count(system->pollutants);
    for (int index = 0; index < table_count(generators); index++) {
        double *rates = ((Generator *)table_rows(generators))[index].pollutant_rates;
        for (int i = 0; rates && i < MOST_FUELS * count; i++)
            if (isnan(rates[i]))
                rates[i] = i < count ? 0 : rates[i % count];
    }
}
