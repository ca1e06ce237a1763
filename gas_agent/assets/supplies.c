/* Supplies: fields, imports and terminals. */
#include "gas_agent/assets/kinds.h"
#include "gas_agent/calendar.h"

#include "common/model/event_effects.h"
#include "common/model/price_ceiling.h"

static const Field supply_fields[] = {
    {"id", FIELD_TEXT, offsetof(Asset, id), .required = true, .help = "The supply's name."},
    {"node", FIELD_TEXT, offsetof(Supply, node), .required = true, .help = "Where its gas enters."},
    {"capacity", FIELD_NUMBER, offsetof(Asset, capacity), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "gas units/h", .help = "The most that a unit gives."},
    {"minimum", FIELD_NUMBER, offsetof(Supply, minimum), .fallback = "0", .unit = "gas units/h",
     .help = "The least that a unit in service gives. Below 0: the most that it may buy back, at "
             "the same price."},
    {"price", FIELD_NUMBER, offsetof(Supply, price), .fallback = "0", .unit = "money per gas unit",
     .rarely_blank = true, .help = "What its gas costs."},
    {"loss_share", FIELD_NUMBER, offsetof(Supply, loss_share), .fallback = "0",
     .range = RANGE_BELOW_ONE,
     .help =
         "The fraction of the gas bought that is used up before it enters, as in an LNG terminal."},
    {"handling_cost", FIELD_NUMBER, offsetof(Supply, handling_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per gas unit",
     .help = "Paid on top for each unit that enters, as for regasification. No price factor scales "
             "it."},
    {"emission_rate", FIELD_NUMBER, offsetof(Supply, emission_rate), .fallback = "0",
     .unit = "t per gas unit",
     .help =
         "What its gas adds under the study's `emission_cap`, whoever burns it: leaks upstream, or "
         "below 0, the credit for biomethane."},
    {0},
};

static void prepare_supply(Gas *gas, Asset *asset, Faults *faults)
{
    const Supply *supply = (const Supply *)asset;
    asset->from =
        table_resolve(gas->tables[GAS_NODES], supply->node, asset->origin, "node", faults);
    asset->to = -1;
    if (supply->minimum > asset->capacity || isinf(supply->minimum))
        faults_add(faults, asset->origin.file, asset->origin.line,
                   "minimum %g must be finite and no more than capacity %g", supply->minimum,
                   asset->capacity);
    if (supply->minimum < 0 && (supply->loss_share > 0 || supply->handling_cost > 0))
        faults_add(faults, asset->origin.file, asset->origin.line,
                   "a supply that buys gas back can have no loss_share or handling_cost");
    if (supply->emission_rate != 0 && !gas->base.study->caps_emissions)
        faults_warn(faults, asset->origin.file, asset->origin.line,
                    "emission_rate counts only under an emission_cap in study.yaml");
}

static void add_supply(SteadyState *steady, const Asset *asset)
{
    const Supply *supply = (const Supply *)asset;
    EventEffect event = event_effect_on(&steady->gas->base, steady->operation->slot->day, asset);
    double most = event.availability * asset->capacity;
    Range range = {fmin(supply->minimum, most), most};
    bool exists = asset->candidate == CANDIDATE_NO;
    if (isinf(range.high) && (!exists || supply->price < 0))
        range.high = steady->gas->throughput * (1 + fabs(steady->gas->base.demand_error));
    Var output = steady_state_amount(steady, range, steady_state_units(steady, asset, 0), "supply",
                                     asset->id);
    model_add_term(steady->model, steady->balance[asset->from], output, 1);
    steady_state_emit(steady, output, supply->emission_rate);
    double price = calendar_price(steady->gas, supply, steady->operation->slot->period);
    price = event.price * price / (1 - supply->loss_share) + supply->handling_cost;
    operation_charge(steady->operation, output,
                     supply->minimum >= 0 ? price_ceiling_apply(&steady->gas->base, price) : price);
    steady_state_record(steady, "dispatch", asset->id, "output", output, 1);

    Range *injection = &steady->injection[asset->from];
    injection->low += exists ? range.low : fmin(0, range.low * asset->max_units);
    injection->high += range.high * most_units(asset);
}

const AssetKind supply_kind = {
    .spec = {"supplies", "Where gas enters the network.", sizeof(Supply), supply_fields,
             asset_fields},
    .prepare = prepare_supply,
    .add = add_supply,
};
