#include "electricity_agent/power_to_gas.h"

#include "electricity_agent/dispatch.h"

static const Field fields[] = {
    {"bus", FIELD_TEXT, offsetof(Converter, bus_id), .required = true,
     .help = "Where it draws power."},
    {"link", FIELD_TEXT, offsetof(Converter, link_id), .required = true,
     .help = "Where its gas goes. Plants at the link burn it first; the rest flows back, up to the "
             "link's `reverse_limit`."},
    {"capacity", FIELD_NUMBER, offsetof(Converter, asset.capacity), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "MW", .help = "The most that one unit draws."},
    {"yield", FIELD_NUMBER, offsetof(Converter, yield), .required = true, .range = RANGE_POSITIVE,
     .unit = "gas units per MWh", .help = "The gas that it makes."},
    {"variable_cost", FIELD_NUMBER, offsetof(Converter, variable_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh",
     .help = "The cost of running, power aside."},
    {0},
};

const TableSpec power_to_gas_table = {
    .name = "power_to_gas",
    .help = "Plants that make gas from power, existing and candidate.",
    .row_size = sizeof(Converter),
    .fields = fields,
    .shared_fields = asset_fields,
    .optional = true,
};

static void *read_converters(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&power_to_gas_table, folder, &system->base.notation, faults);
    Converter *converters = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Converter *converter = &converters[i];
        Asset *asset = &converter->asset;
        Origin at = asset->origin;
        asset->table = power_to_gas_table.name;
        asset->from = table_resolve(system->buses, converter->bus_id, at, "bus", faults);
        asset->to = -1;
        converter->link = study_resolve_link(system->base.study, converter->link_id, at, faults);
        operator_add_asset(&system->base, asset, faults);
    }
    return table;
}

static void add_converter(const Converter *converter, Dispatch *dispatch)
{
    const Asset *asset = &converter->asset;
    for (int i = 0; i < dispatch->block_count; i++) {
        Block *block = &dispatch->blocks[i];
        Var draw = dispatch_amount(dispatch, block, asset, "draw", asset->capacity);
        model_add_term(dispatch->model, block->balance[asset->from], draw, -1);
        model_add_term(dispatch->model, dispatch->burn[converter->link], draw,
                       -block->share * converter->yield);
        operation_charge(dispatch->operation, draw, block->share * converter->variable_cost);
        block->withdrawal +=
            asset->capacity * (asset->candidate == CANDIDATE_NO ? 1 : asset->max_units);
    }
}

static void add_converters(const void *table, Dispatch *dispatch)
{
    const Converter *converters = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        if (!operation_is_out(dispatch->operation, &converters[i].asset))
            add_converter(&converters[i], dispatch);
}

static void destroy_converters(void *table)
{
    table_destroy(table);
}

const AssetKind power_to_gas_kind = {read_converters, add_converters, destroy_converters};
