#include "electricity_agent/generator.h"

#include "electricity_agent/dispatch.h"

static const Field fields[] = {
    {"id", FIELD_TEXT, offsetof(Generator, asset.id), .required = true,
     .help = "the generator's name"},
    {"bus", FIELD_TEXT, offsetof(Generator, bus_id), .required = true, .help = "where it stands"},
    {"capacity", FIELD_NUMBER, offsetof(Generator, asset.capacity), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "MW", .help = "the most that one unit gives"},
    {"variable_cost", FIELD_NUMBER, offsetof(Generator, cost.linear), .fallback = "0",
     .unit = "money/MWh", .help = "the cost of output, without gas"},
    {"link", FIELD_TEXT, offsetof(Generator, link_id),
     .help = "the link of study.yaml that brings its gas; blank: it burns none"},
    {"heat_rate", FIELD_NUMBER, offsetof(Generator, heat.linear), .range = RANGE_NON_NEGATIVE,
     .unit = "gas/MWh", .help = "gas burnt for each MWh; needed with a link"},
    {"second_fuel_cost", FIELD_NUMBER, offsetof(Generator, second_fuel.linear),
     .range = RANGE_NON_NEGATIVE, .unit = "money/MWh",
     .help = "the cost of output on the second fuel, on top of variable_cost; blank: it has none"},
    {"min_output", FIELD_NUMBER, offsetof(Generator, min_output), .fallback = "0", .unit = "MW",
     .help = "the least that a running unit gives; negative if it can draw power"},
    {"must_run", FIELD_FLAG, offsetof(Generator, must_run), .fallback = "no",
     .help = "yes: every unit in service runs; no: a unit may be off in any block"},
    {"no_load_cost", FIELD_NUMBER, offsetof(Generator, cost.no_load), .fallback = "0",
     .unit = "money/h", .help = "the constant term of a running unit's cost"},
    {"quadratic_cost", FIELD_NUMBER, offsetof(Generator, cost.quadratic), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money/h/MW²",
     .help = "the term of a unit's cost in its output squared"},
    {"no_load_heat", FIELD_NUMBER, offsetof(Generator, heat.no_load), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "gas/h",
     .help = "the constant term of a running unit's gas burn"},
    {"quadratic_heat", FIELD_NUMBER, offsetof(Generator, heat.quadratic), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "gas/h/MW²",
     .help = "the term of a unit's gas burn in its output squared"},
    {"second_fuel_no_load_cost", FIELD_NUMBER, offsetof(Generator, second_fuel.no_load),
     .fallback = "0", .range = RANGE_NON_NEGATIVE, .unit = "money/h",
     .help = "the constant term of a running unit's second-fuel cost"},
    {"second_fuel_quadratic_cost", FIELD_NUMBER, offsetof(Generator, second_fuel.quadratic),
     .fallback = "0", .range = RANGE_NON_NEGATIVE, .unit = "money/h/MW²",
     .help = "the term of a unit's second-fuel cost in its output squared"},
    {"in_service", FIELD_FLAG, offsetof(Generator, in_service), .fallback = "yes",
     .help = "no: the row is checked, and otherwise ignored"},
    {0},
};

const TableSpec generator_table = {
    .name = "generators",
    .help = "Power plants, existing and candidate.",
    .row_size = sizeof(Generator),
    .fields = fields,
    .shared_fields = asset_fields,
};

static void check_output(const Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    double capacity = generator->asset.capacity;
    if (isinf(capacity))
        faults_add(faults, at.file, at.line, "capacity: a generator's capacity must be finite");
    if (capacity >= 0 && generator->min_output > capacity)
        faults_add(faults, at.file, at.line, "min_output %g is above capacity %g",
                   generator->min_output, capacity);
    if (generator->link_id && generator->min_output < 0)
        faults_add(faults, at.file, at.line,
                   "min_output: a generator that burns gas cannot have a negative output");
}

static void check_fuels(const Generator *generator, Faults *faults)
{
    Origin at = generator->asset.origin;
    Curve heat = generator->heat;
    Curve second = generator->second_fuel;
    if (generator->link_id && generator->link < 0)
        faults_add(faults, at.file, at.line, "link: unknown id '%s': study.yaml has no such link",
                   generator->link_id);
    if (generator->link_id && isnan(heat.linear))
        faults_add(faults, at.file, at.line, "heat_rate: a generator with a link needs one");
    if (isnan(second.linear) && (second.no_load > 0 || second.quadratic > 0))
        faults_add(faults, at.file, at.line,
                   "second_fuel_cost: needed with the other terms of the second fuel's curve");
    if (!generator->link_id &&
        (heat.linear > 0 || heat.no_load > 0 || heat.quadratic > 0 || second.linear > 0))
        faults_warn(faults, at.file, at.line,
                    "'%s' has no link, so it burns no gas: its heat rate and second fuel are "
                    "ignored",
                    generator->asset.id);
}

static void *read_generators(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&generator_table, folder, faults);
    Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Generator *generator = &generators[i];
        Asset *asset = &generator->asset;
        asset->table = generator_table.name;
        asset->from = table_resolve(system->buses, generator->bus_id, asset->origin, "bus", faults);
        asset->to = -1;
        generator->link =
            generator->link_id ? study_link(system->base.study, generator->link_id) : -1;
        check_output(generator, faults);
        check_fuels(generator, faults);
        if (generator->in_service)
            operator_add_asset(&system->base, asset, faults);
    }
    cost_curves_read(table, folder, faults);
    return table;
}

static void add_generators(const void *table, Dispatch *dispatch)
{
    const Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        if (generators[i].in_service &&
            !operation_is_out(dispatch->operation, &generators[i].asset))
            generator_add(&generators[i], dispatch);
}

static void destroy_generators(void *table)
{
    Generator *generators = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        g_free(generators[i].cost_curve.segments);
    table_destroy(table);
}

const AssetKind generator_kind = {read_generators, add_generators, destroy_generators};
