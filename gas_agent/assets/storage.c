/* Storage between seasons. The operator's sequence of days makes up a year that repeats. */
#include "common/model/behaviour.h"
#include "common/model/limit_share.h"
#include "gas_agent/assets/kinds.h"

static const Field store_fields[] = {
    {"node", FIELD_TEXT, offsetof(GasStore, node), .required = true,
     .help = "Where it is joined to the network."},
    {"capacity", FIELD_NUMBER, offsetof(Asset, capacity), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h", .help = "The most that a unit gives."},
    {"injection_capacity", FIELD_NUMBER, offsetof(GasStore, injection_capacity),
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h",
     .help = "The most that a unit takes in. Blank: its capacity."},
    {"volume", FIELD_NUMBER, offsetof(GasStore, volume), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "gas units",
     .help = "The working gas that a unit holds."},
    {"loss_share", FIELD_NUMBER, offsetof(GasStore, loss_share), .fallback = "0",
     .range = RANGE_BELOW_ONE, .help = "The share of what it takes in that is lost."},
    {"handling_cost", FIELD_NUMBER, offsetof(GasStore, handling_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per gas unit",
     .help = "The cost of what it gives."},
    {0},
};

static void prepare_store(Gas *gas, Asset *asset, Faults *faults)
{
    GasStore *store = (GasStore *)asset;
    asset->from = table_resolve(gas->tables[GAS_NODES], store->node, asset->origin, "node", faults);
    asset->to = -1;
    asset->has_level = true;
    if (isnan(store->injection_capacity))
        store->injection_capacity = asset->capacity;
    store->injection_capacity *= behaviour_share_left(&gas->base, asset);
    store->level =
        limit_share_new(&gas->base, gas->base.sequence ? LEVELS_IN_SEQUENCE : LEVEL_BY_DAY, asset,
                        "level.%s", asset->id ? asset->id : "");
}

/* withdrawal − (1 − loss) · injection ≤ the fall of its level over the day's hours. */
static void add_store(SteadyState *steady, const Asset *asset)
{
    const GasStore *store = (const GasStore *)asset;
    Var units = steady_state_units(steady, asset, 0);
    Var out =
        steady_state_amount(steady, (Range){0, asset->capacity}, units, "withdrawal", asset->id);
    Var in = steady_state_amount(steady, (Range){0, store->injection_capacity}, units, "injection",
                                 asset->id);
    Row drawn = limit_share_row(steady->operation, store->level, store->volume);
    model_add_term(steady->model, drawn, out, 1);
    model_add_term(steady->model, drawn, in, store->loss_share - 1);
    model_add_term(steady->model, steady->balance[asset->from], out, 1);
    model_add_term(steady->model, steady->balance[asset->from], in, -1);
    operation_charge(steady->operation, out, store->handling_cost);
    steady_state_record(steady, "storage", asset->id, "withdrawal", out, 1);
    steady_state_record(steady, "storage", asset->id, "injection", in, 1);
    if (store->level->kind == LEVEL_BY_DAY) /* else the day recurs at other levels */
        steady_state_record(steady, "storage", asset->id, "level",
                            steady->operation->couplings[store->level->coupling + 1],
                            store->volume);

    Range *injection = &steady->injection[asset->from];
    injection->low -= store->injection_capacity * most_units(asset);
    injection->high += asset->capacity * most_units(asset);
}

const AssetKind gas_store_kind = {
    .spec = {"gas_storage",
             "Stores that carry gas from one representative day to the next, in the order of "
             "`sequence`. Each ends a year as full as it began it.",
             sizeof(GasStore), store_fields, asset_fields, .optional = true},
    .prepare = prepare_store,
    .add = add_store,
};
