#include "electricity_agent/storage.h"

#include "common/model/behaviour.h"
#include "common/model/limit_share.h"
#include "common/solver/tolerances.h"
#include "electricity_agent/demand.h"
#include "electricity_agent/dispatch.h"
#include "electricity_agent/reserve.h"
#include "electricity_agent/series.h"
#include "electricity_agent/storage_levels.h"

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
    {"standing_loss", FIELD_NUMBER, offsetof(Store, standing_loss), .fallback = "0",
     .range = RANGE_FRACTION, .help = "The share of its level that it loses in an hour."},
    {"initial_level", FIELD_NUMBER, offsetof(Store, initial_level), .range = RANGE_NON_NEGATIVE,
     .unit = "MWh",
     .help = "What the whole row holds as each day begins; it may then end the day at any level. "
             "Blank: what it holds as the day ends."},
    {"inflow", FIELD_NUMBER, offsetof(Store, inflow), .fallback = "0", .range = RANGE_NON_NEGATIVE,
     .unit = "MW", .help = "Natural inflow to the whole row. What it does not take is spilled."},
    {"inflow_series", FIELD_TEXT, offsetof(Store, inflow_series_id),
     .help = "A series that multiplies `inflow`."},
    {"cycle", FIELD_CHOICE, offsetof(Store, cycle), .fallback = "day",
     .choices = (const char *const[]){"day", "year", NULL},
     .help =
         "`day`: it ends each day as full as it began it. `year`: it carries energy from day to "
         "day, in the order of `sequence`."},
    {0},
};

const TableSpec power_storage_table = {
    .name = "storage",
    .help = "Batteries and pumped storage, existing and candidate.",
    .row_size = sizeof(Store),
    .fields = fields,
    .shared_fields = asset_fields,
    .optional = true,
};

static bool has_longer_days(const PowerSystem *system)
{
    const LoadBlock *blocks = table_rows(system->profile);
    for (int i = 0; i < table_count(system->profile); i++)
        if (fabs(blocks[i].duration - blocks[i].hours) > ROUNDING_NOISE * HOURS_A_DAY)
            return true;
    return false;
}

static void check_store(const PowerSystem *system, const Store *store, Faults *faults)
{
    Origin at = store->asset.origin;
    if (store->charge_efficiency == 0 || store->discharge_efficiency == 0)
        faults_add(faults, at.file, at.line, "a store's efficiencies must be above 0");
    if (store->cycle == CYCLE_DAY)
        return;
    if (store->standing_loss > 0 || !isnan(store->initial_level) || store->level_limits)
        faults_add(faults, at.file, at.line,
                   "under cycle 'year' a day recurs at other levels, so the store can have no "
                   "standing_loss, initial_level or storage_levels");
    if (has_longer_days(system))
        faults_add(faults, at.file, at.line,
                   "cycle 'year' needs blocks whose duration is their hours");
    if (store->asset.failing_units > 1)
        faults_add(
            faults, at.file, at.line,
            "cycle 'year' keeps one level for the row, so its units cannot fail on their own: "
            "give each a row, or use candidate 'sized'");
}

/* Whether it does no more than move energy between the blocks of a day. */
static bool only_shifts(const Store *store)
{
    return isnan(store->initial_level) && store->inflow == 0 && !store->level_limits &&
           store->cycle == CYCLE_DAY;
}

static void *read_stores(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&power_storage_table, folder, &system->base.notation, faults);
    storage_levels_read(system, table, folder, faults);
    Store *stores = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Store *store = &stores[i];
        Asset *asset = &store->asset;
        asset->table = power_storage_table.name;
        asset->from = table_resolve(system->buses, store->bus_id, asset->origin, "bus", faults);
        asset->to = -1;
        asset->technology = "storage";
        asset->has_level = true;
        asset->fails_by_bounds = only_shifts(store);
        store->inflow_series =
            series_resolve(system, store->inflow_series_id, asset->origin, "inflow_series", faults);
        if (isnan(store->charge_capacity))
            store->charge_capacity = asset->capacity;
        operator_add_asset(&system->base, asset, faults);
        check_store(system, store, faults);
        if (store->cycle == CYCLE_YEAR)
            store->levels =
                limit_share_new(&system->base, LEVELS_IN_SEQUENCE, asset, "level.%s", asset->id);
        store->charge_capacity *= behaviour_share_left(&system->base, asset);
        reserve_credit(system, asset, store->capacity_credit * asset->capacity);
    }
    return table;
}

/* Keeps the day's levels to those that the year leaves it, and returns the one that it starts at.
 */
static Var carry_over(const Store *store, const Dispatch *dispatch, const Var *level)
{
    Model *model = dispatch->model;
    const char *id = store->asset.id;
    const Var *parts = &dispatch->operation->couplings[store->levels->coupling];
    Var start =
        dispatch_amount(dispatch, dispatch->blocks, &store->asset, "start_level", store->energy);
    model_row(model, -INFINITY, 0, TERMS({start, 1}, {parts[LEVEL_START], -store->energy}),
              "carried_in.%s", id);
    model_row(model, 0, INFINITY,
              TERMS({level[dispatch->block_count - 1], 1}, {parts[LEVEL_END], -store->energy}),
              "carried_out.%s", id);
    for (int i = 0; i < dispatch->block_count; i++)
        model_row(model, -INFINITY, 0, TERMS({level[i], 1}, {parts[LEVEL_TOP], -store->energy}),
                  "below_top.%s.%s", id, dispatch->blocks[i].name);
    return start;
}

/* Adds to a block's row `stored` what is left of the level before it, and the inflow. */
static void add_carried(const Store *store, const Dispatch *dispatch, int i, const Var *level,
                        Var start, Row stored)
{
    const Block *block = &dispatch->blocks[i];
    const char *id = store->asset.id;
    Model *model = dispatch->model;
    ModelRow *row = model_row_at(model, stored);
    if (i == 0 && !isnan(store->initial_level))
        row->lower = row->upper = store->initial_level / block->duration;
    else
        model_add_term(model, stored, i > 0 ? level[i - 1] : start,
                       -pow(1 - store->standing_loss, block->duration) / block->duration);
    if (store->inflow > 0) {
        double most = store->inflow * dispatch_factor(dispatch, block, store->inflow_series);
        Var inflow = model_var(model, 0, most, "inflow.%s.%s", id, block->name);
        model_add_term(model, stored, inflow, -1);
        dispatch_record(dispatch, block, store->asset.table, id, "inflow", (Term){inflow, 1});
    }
    const LevelLimit *limit = store->level_limits ? &store->level_limits[block->profile_row] : NULL;
    if (limit && (limit->minimum > 0 || isfinite(limit->maximum)))
        model_row(model, limit->minimum, limit->maximum, TERMS({level[i], 1}), "level_limit.%s.%s",
                  id, block->name);
}

/* level = what is carried + duration · (η_in · charge − discharge / η_out). */
static void add_store(const Store *store, Dispatch *dispatch)
{
    const Asset *asset = &store->asset;
    Model *model = dispatch->model;
    int count = dispatch->block_count;
    double units = asset->candidate == CANDIDATE_NO ? 1 : asset->max_units;
    g_autofree Var *level = g_new(Var, (size_t)count);
    for (int i = 0; i < count; i++)
        level[i] = dispatch_amount(dispatch, &dispatch->blocks[i], asset, "level", store->energy);
    /* A security case is no part of any year. */
    bool carries = store->levels && !dispatch->operation->contingency_rows;
    Var start = carries ? carry_over(store, dispatch, level) : level[count - 1];
    for (int i = 0; i < count; i++) {
        Block *block = &dispatch->blocks[i];
        Var charge = dispatch_amount(dispatch, block, asset, "charge", store->charge_capacity);
        Var discharge = dispatch_amount(dispatch, block, asset, "discharge", asset->capacity);
        model_var_at(model, charge)->kind = model_var_at(model, discharge)->kind = VAR_LINKING;
        Row stored =
            model_row(model, 0, 0,
                      TERMS({level[i], 1 / block->duration}, {charge, -store->charge_efficiency},
                            {discharge, 1 / store->discharge_efficiency}),
                      "stored.%s.%s", asset->id, block->name);
        add_carried(store, dispatch, i, level, start, stored);
        model_add_term(model, block->balance[asset->from], discharge, 1);
        model_add_term(model, block->balance[asset->from], charge, -1);
        operation_charge(dispatch->operation, discharge, block->share * store->variable_cost);
        block->withdrawal += units * store->charge_capacity;
    }
}

static void add_stores(const void *table, Dispatch *dispatch)
{
    const Store *stores = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        if ((dispatch->block_count > 1 || !only_shifts(&stores[i])) &&
            !operation_is_out(dispatch->operation, &stores[i].asset))
            add_store(&stores[i], dispatch);
}

static void destroy_stores(void *table)
{
    Store *stores = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        g_free(stores[i].level_limits);
    table_destroy(table);
}

const AssetKind power_storage_kind = {read_stores, add_stores, destroy_stores};
