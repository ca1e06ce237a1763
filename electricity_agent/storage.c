#include "electricity_agent/storage.h"

#include "common/model/behaviour.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/reserve.h"

static const Field fields[] = {
    {"bus", FIELD_TEXT, offsetof(Store, bus_id), .required = true, .help = "Where it stands."},
    {"capacity", FIELD_NUMBER, offsetof(Store, asset.capacity), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "MW", .help = "The most that one unit gives."},
    {"charge_capacity", FIELD_NUMBER, offsetof(Store, charge_capacity), .range = RANGE_NON_NEGATIVE,
     .unit = "MW", .help = "The most that one unit draws. Blank: its capacity."},
    {"energy", FIELD_NUMBER, offsetof(Store, energy), .required = true, .range = RANGE_NON_NEGATIVE,
     .unit = "MWh", .help = "The most that one unit holds."},
    {"charge_efficiency", FIELD_NUMBER, offsetof(Store, charge_efficiency), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The share of what it draws that is stored."},
    {"discharge_efficiency", FIELD_NUMBER, offsetof(Store, discharge_efficiency), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The share of what leaves the store that reaches the bus."},
    {"variable_cost", FIELD_NUMBER, offsetof(Store, variable_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh", .help = "The cost of what it gives."},
    {"capacity_credit", FIELD_NUMBER, offsetof(Store, capacity_credit), .fallback = "1",
     .range = RANGE_FRACTION, .help = "The share of capacity that counts towards reserve margins."},
    {0},
};

const TableSpec power_storage_table = {
    .name = "storage",
    .help = "Batteries and pumped storage, existing and candidate. Each ends a day as full as it "
            "began it.",
    .row_size = sizeof(Store),
    .fields = fields,
    .shared_fields = asset_fields,
    .optional = true,
};

static void check_store(const Store *store, Faults *faults)
{
    Origin at = store->asset.origin;
    if (store->charge_efficiency == 0 || store->discharge_efficiency == 0)
        faults_add(faults, at.file, at.line, "a store's efficiencies must be above 0");
}

static void *read_stores(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&power_storage_table, folder, &system->base.notation, faults);
    Store *stores = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Store *store = &stores[i];
        Asset *asset = &store->asset;
        asset->table = power_storage_table.name;
        asset->from = table_resolve(system->buses, store->bus_id, asset->origin, "bus", faults);
        asset->to = -1;
        asset->fails_by_bounds = true;
        if (isnan(store->charge_capacity))
            store->charge_capacity = asset->capacity;
        check_store(store, faults);
        operator_add_asset(&system->base, asset, faults);
        store->charge_capacity *= behaviour_share_left(&system->base, asset);
        reserve_credit(system, asset, store->capacity_credit * asset->capacity);
    }
    return table;
}

/* level = the block before's + hours · (η_in · charge − discharge / η_out), round the day. */
static void add_store(const Store *store, Dispatch *dispatch)
{
    const Asset *asset = &store->asset;
    Model *model = dispatch->model;
    int count = dispatch->block_count;
    double units = asset->candidate == CANDIDATE_NO ? 1 : asset->max_units;
    g_autofree Var *level = g_new(Var, (size_t)count);
    for (int i = 0; i < count; i++)
        level[i] = dispatch_amount(dispatch, &dispatch->blocks[i], asset, "level", store->energy);
    for (int i = 0; i < count; i++) {
        Block *block = &dispatch->blocks[i];
        double hours = block->share * HOURS_A_DAY;
        Var charge = dispatch_amount(dispatch, block, asset, "charge", store->charge_capacity);
        Var discharge = dispatch_amount(dispatch, block, asset, "discharge", asset->capacity);
        model_row(model, 0, 0,
                  TERMS({level[i], 1 / hours}, {level[(i + count - 1) % count], -1 / hours},
                        {charge, -store->charge_efficiency},
                        {discharge, 1 / store->discharge_efficiency}),
                  "stored.%s.%s", asset->id, block->name);
        model_add_term(model, block->balance[asset->from], discharge, 1);
        model_add_term(model, block->balance[asset->from], charge, -1);
        operation_charge(dispatch->operation, discharge, block->share * store->variable_cost);
        block->withdrawal += units * store->charge_capacity;
    }
}

static void add_stores(const void *table, Dispatch *dispatch)
{
    const Store *stores = table_rows(table);
    for (int i = 0; dispatch->block_count > 1 && i < table_count(table); i++)
        if (!operation_is_out(dispatch->operation, &stores[i].asset))
            add_store(&stores[i], dispatch);
}

static void destroy_stores(void *table)
{
    table_destroy(table);
}

const AssetKind power_storage_kind = {read_stores, add_stores, destroy_stores};
