/* PyPSA's storage units and stores, both as rows of storage. */
#include "library/import/pypsa/pypsa_parts.h"

typedef struct {
    Item item;
    const char *id;
    Size size;
    /* For each MW or MWh of nominal size. */
    double discharge;
    double charge;
    double energy;
    Values least_level;
    Values most_level;

    double efficiency_in;
    double efficiency_out;
    double cost;
    double initial; /* NAN if it is cyclic */
    Values inflow;
    Values set_level;
} Reservoir;

static void add_levels(const Pypsa *import, const Reservoir *store)
{
    bool shaped = store->least_level.high > 0 || store->most_level.each;
    if (store->least_level.low < 0 || (shaped && store->size.extra > 0))
        pypsa_lose(import, store->item,
                   "a negative e_min_pu, or an extendable store's e_min_pu and changing e_max_pu");
    shaped = shaped && store->size.extra == 0;
    for (int i = 0; (shaped || !isnan(store->set_level.low)) && i < import->count; i++) {
        double set = values_at(store->set_level, i);
        if (!shaped && isnan(set))
            continue;
        DraftRow *row = draft_row(import->draft, "electricity/storage_levels", store->item.origin);
        draft_text(row, "storage", "%s", store->id);
        draft_text(row, "day", "%s", import->snapshots[i].day);
        draft_text(row, "block", "%s", import->snapshots[i].name);
        double size = shaped ? store->size.fixed : NAN;
        draft_number(row, "minimum", fmax(fmax(values_at(store->least_level, i) * size, set), 0));
        draft_number(row, "maximum", fmin(values_at(store->most_level, i) * size, set));
    }
}

static void list_losses(const Pypsa *import, const Reservoir *store, const char *carrier)
{
    Item item = store->item;
    pypsa_lose_if_set(import, item, NAMES("marginal_cost_quadratic", "marginal_cost_storage"), 0);
    pypsa_lose_if_set(import, item, NAMES("p_set"), NAN);
    pypsa_lose_if_set(import, item, NAMES("sign"), 1);
    bool limited = g_hash_table_contains(import->carrier_limits, carrier) ||
                   (import->caps_emissions &&
                    pypsa_carrier_number(import, carrier, import->emission_column) != 0);
    if (limited && !isnan(store->initial))
        pypsa_lose(import, item, "the part of stored energy in a global constraint");
    if (store->size.fixed > 0 && store->size.extra > 0 &&
        (store->initial > 0 || store->inflow.high > 0 || !isnan(store->set_level.low)))
        pypsa_lose(import, item,
                   "one level for the least size and the extension of a store with an inflow, or "
                   "an initial or set level");
}

/* What is given in MW or MWh, and not for each unit, goes to the row with the store's own name. */
static void add_reservoir(Pypsa *import, const Reservoir *store, const char *carrier)
{
    Item item = store->item;
    list_losses(import, store, carrier);
    double loss = pypsa_steady(import, item, "standing_loss", 0);
    for (Part part = 0; part < PART_COUNT; part++) {
        double unit = 0;
        DraftRow *row = pypsa_part_row(import, item, "electricity/storage", store->id, store->size,
                                       part, &unit);
        if (!row)
            continue;
        bool is_named = part == PART_EXTRA || store->size.extra == 0;
        draft_text(row, "bus", "%s", pypsa_text(item, "bus", ""));
        draft_number(row, "capacity", store->discharge * unit);
        draft_number(row, "charge_capacity", store->charge * unit);
        draft_number(row, "energy", store->energy * unit);
        pypsa_set(row, "charge_efficiency", store->efficiency_in, 1);
        pypsa_set(row, "discharge_efficiency", store->efficiency_out, 1);
        pypsa_set(row, "variable_cost", store->cost, 0);
        pypsa_set(row, "standing_loss", loss, 0);
        draft_number(row, "initial_level", store->initial * is_named);
        if (!is_named)
            continue;
        pypsa_set(row, "inflow", fmax(store->inflow.high, 0), 0);
        pypsa_set_series(import, row, "inflow_series", item, "inflow", store->inflow,
                         fmax(store->inflow.high, 0));
    }
    add_levels(import, store);
}

static void add_storage_unit(Pypsa *import, Item item)
{
    Reservoir store = {
        item,
        item.id,
        pypsa_size(import, item, "p_nom", import->power_scale),
        .discharge = pypsa_steady(import, item, "p_max_pu", 1),
        .charge = -pypsa_steady(import, item, "p_min_pu", -1),
        .energy = pypsa_number(item, "max_hours", 1),
        .efficiency_in = pypsa_steady(import, item, "efficiency_store", 1),
        .efficiency_out = pypsa_steady(import, item, "efficiency_dispatch", 1),
        .cost = pypsa_steady(import, item, "marginal_cost", 0),
        .initial = pypsa_flag(item, "cyclic_state_of_charge", false)
                       ? NAN
                       : pypsa_number(item, "state_of_charge_initial", 0),
        .inflow = pypsa_values(item, "inflow", 0),
        .set_level = pypsa_set_point(import, item, "state_of_charge_set"),
    };
    pypsa_lose_if_set(import, item, NAMES("p_dispatch_set", "p_store_set"), NAN);
    if (pypsa_values(item, "spill_cost", 0).high != 0 && store.inflow.high > 0)
        pypsa_lose(import, item, "'spill_cost'");
    if (store.inflow.low < 0 || store.cost < 0)
        pypsa_lose(import, item, "a negative inflow or marginal_cost");
    if (store.efficiency_in == 0 && store.charge > 0)
        pypsa_lose(import, item, "charging that stores nothing");
    if (store.efficiency_in == 0) {
        store.efficiency_in = 1;
        store.charge = 0;
    }
    store.cost = fmax(store.cost, 0);
    add_reservoir(import, &store, pypsa_text(item, "carrier", ""));
}

/* A store has no limit on its power, so it gets enough to fill or empty in any one snapshot. */
static void add_store(Pypsa *import, Item item, Item bus)
{
    double shortest = INFINITY;
    double hours = 0;
    for (int i = 0; i < import->count; i++) {
        shortest = fmin(shortest, import->snapshots[i].duration);
        hours += import->snapshots[i].duration;
    }
    bool clashes = pypsa_find(pypsa_components(import->folder, "storage_units"), item.id) >= 0;
    g_autofree char *id = g_strconcat(clashes ? "store " : "", item.id, NULL);
    Reservoir store = {
        item,
        id,
        pypsa_size(import, item, "e_nom", import->power_scale * hours / 10),
        .least_level = pypsa_values(item, "e_min_pu", 0),
        .most_level = pypsa_values(item, "e_max_pu", 1),
        .efficiency_in = 1,
        .efficiency_out = 1,
        .initial = pypsa_flag(item, "e_cyclic", false) ? NAN : pypsa_number(item, "e_initial", 0),
        .set_level = pypsa_set_point(import, item, "e_set"),
    };
    store.energy = store.most_level.high;
    store.charge = store.discharge = store.energy / shortest;
    if (store.initial > 0 && (store.size.extra > 0 || store.size.fixed == 0))
        pypsa_lose(import, item, "an initial level that may be above the store's size");
    else if (store.initial > 0)
        store.discharge = fmax(store.discharge, store.initial / store.size.fixed / shortest);
    /* What is paid for discharging is earned by charging, so it cancels round a lossless cycle. */
    Values cost = pypsa_values(item, "marginal_cost", 0);
    bool cancels = !cost.each && isnan(store.initial) && !isnan(import->store_ratio) &&
                   pypsa_values(item, "standing_loss", 0).high == 0;
    if ((cost.low != 0 || cost.high != 0) && !cancels)
        pypsa_lose(import, item, "a store's 'marginal_cost'");
    add_reservoir(import, &store, pypsa_text(item, "carrier", pypsa_text(bus, "carrier", "AC")));
}

void pypsa_add_storage(Pypsa *import)
{
    Components *units = pypsa_components(import->folder, "storage_units");
    for (int row = 0; row < pypsa_count(units); row++) {
        Item item = pypsa_item(units, row);
        if (pypsa_is_active(import, item) && pypsa_bus(import, item, "bus") >= 0)
            add_storage_unit(import, item);
    }
    Components *stores = pypsa_components(import->folder, "stores");
    for (int row = 0; row < pypsa_count(stores); row++) {
        Item item = pypsa_item(stores, row);
        int bus = pypsa_is_active(import, item) ? pypsa_bus(import, item, "bus") : -1;
        if (bus >= 0)
            add_store(import, item, pypsa_item(import->buses, bus));
    }
}
