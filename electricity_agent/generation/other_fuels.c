/* Further fuels that a generator can burn, beside its first and second. */
#include "electricity_agent/generation/generator.h"

const TableSpec other_fuel_table = {
    .name = "other_fuels",
    .help = "Further fuels that generators can burn, each with a curve of its own.",
    .row_size = sizeof(OtherFuel),
    .optional = true,
    .fields =
        (const Field[]){
            {"id", FIELD_TEXT, offsetof(OtherFuel, id), .required = true,
             .help = "The row's name."},
            {"generator", FIELD_TEXT, offsetof(OtherFuel, generator_id), .required = true,
             .help = "A row of generators. It can have six of these."},
            {"fuel", FIELD_TEXT, offsetof(OtherFuel, fuel_id), .required = true,
             .help = "A row of fuels, whose price and limits apply."},
            {"fuel_rate", FIELD_NUMBER, offsetof(OtherFuel, fuel_rate), .required = true,
             .range = RANGE_NON_NEGATIVE, .unit = "fuel units per MWh",
             .help = "How much of it is burnt."},
            {"variable_cost", FIELD_NUMBER, offsetof(OtherFuel, cost.linear), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "money per MWh",
             .help = "On top of the fuel's price and the generator's own cost."},
            {"no_load_cost", FIELD_NUMBER, offsetof(OtherFuel, cost.no_load), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "money per hour",
             .help = "Likewise, for a running unit."},
            {"quadratic_cost", FIELD_NUMBER, offsetof(OtherFuel, cost.quadratic), .fallback = "0",
             .range = RANGE_NON_NEGATIVE, .unit = "money per hour and MW²",
             .help = "Likewise, in a unit's output squared."},
            {"emission_rate", FIELD_NUMBER, offsetof(OtherFuel, emission_rate),
             .range = RANGE_NON_NEGATIVE, .unit = "t/MWh",
             .help = "What it emits on this fuel. Blank: the generator's `emission_rate`."},
            {0},
        },
};

Table *other_fuels_read(PowerSystem *system, Table *generators, const char *folder, Faults *faults)
{
    Table *table = table_read(&other_fuel_table, folder, &system->base.notation, faults);
    OtherFuel *rows = table_rows(table);
    for (OtherFuel *row = rows; row < rows + table_count(table); row++) {
        Origin at = row->origin;
        row->fuel = table_resolve(system->fuels, row->fuel_id, at, "fuel", faults);
        int index = table_resolve(generators, row->generator_id, at, "generator", faults);
        if (index < 0)
            continue;
        Generator *generator = (Generator *)table_rows(generators) + index;
        if (isnan(row->emission_rate))
            row->emission_rate = generator->emission_rate;
        if (generator->min_output < 0)
            faults_add(faults, at.file, at.line,
                       "generator: '%s' has a negative min_output, so it can burn no fuel",
                       generator->asset.id);
        else if (generator->other_fuel_count == MOST_FUELS - FIRST_OTHER_FUEL)
            faults_add(faults, at.file, at.line, "over the limit of %d other fuels for '%s'",
                       MOST_FUELS - FIRST_OTHER_FUEL, generator->asset.id);
        else
            generator->other_fuels[generator->other_fuel_count++] = row;
    }
    return table;
}
