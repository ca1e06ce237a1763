#include "gas_agent/verify.h"

#include "common/model/check/slot_check.h"
#include "common/model/event_effects.h"
#include "common/study/numbers.h"
#include "gas_agent/assets/kinds.h"
#include "gas_agent/calendar.h"

/* Near zero flow, a pipe's miss is measured against the flow that this fall in squared pressure
 * drives, as a share of the highest limit's square. */
static const double FLOOR_DROP = 1e-3;
/* Near no flow, the root magnifies an error in the pressures without limit. So each may be off by
 * this share of the highest. */
static const double PRESSURE_PRECISION = 1e-6;
/* Flows below this share of all supply count as none. */
static const double TRICKLE = 1e-5;
/* The solver's lines for a pipe's curve and for a compressor's power and fuel stay within these. */
static const double WEYMOUTH_TOLERANCE = 1e-2;
static const double RELAXED_TOLERANCE = 1e-4;
static const double POWER_TOLERANCE = 2e-2;
static const double FUEL_TOLERANCE = 1e-2;
/* The model holds squared pressures, whose rounding errors grow in the root near 0. */
static const double PRESSURE_TOLERANCE = 1e-3;

typedef struct {
    const Gas *gas;
    SlotCheck *check;
    double *surplus; /* for each node: what arrives, less what leaves */
    double *traffic; /* the sum of the sizes of those terms */
    double *emitted; /* t an hour, so far */
} GasCheck;

static double cell(const GasCheck *gas, const char *sheet, const char *id, const char *column)
{
    return *check_cells(gas->check, sheet, id, column);
}

static double pressure_at(const GasCheck *gas, int node)
{
    return cell(gas, "pressures", gas->gas->nodes[node].id, "pressure");
}

static void inject(const GasCheck *gas, int node, double amount)
{
    gas->surplus[node] += amount;
    gas->traffic[node] += fabs(amount);
}

static double outside(double value, Range range)
{
    return MAX(range.low - value, value - range.high);
}

static void note_pressure(const GasCheck *gas, CheckKind kind, const char *rule, const char *id,
                          double miss)
{
    check_note(gas->check,
               (Violation){kind, rule, id, .amount = miss, .unit = "units of pressure",
                           .tolerance = PRESSURE_TOLERANCE},
               -1, gas->gas->top_pressure);
}

static double driven_flow(double constant, double drop)
{
    return copysign(constant * sqrt(fabs(drop)), drop);
}

static void check_law(const GasCheck *gas, const Arc *arc, double flow, double units)
{
    double from = pressure_at(gas, arc->asset.from);
    double to = pressure_at(gas, arc->asset.to);
    double drop = from * from - to * to;
    double constant = arc->weymouth * units;
    double lawful = driven_flow(constant, drop);
    double full = constant * gas->gas->top_pressure;
    Violation miss = {CHECK_FLOW_LAWS,
                      "pipe law",
                      arc->asset.id,
                      .amount = fabs(flow - lawful),
                      .unit = gas->check->unit,
                      .tolerance = WEYMOUTH_TOLERANCE};
    if (gas->gas->flow == FLOW_WEYMOUTH) {
        double doubt = 2 * PRESSURE_PRECISION * gas->gas->top_pressure * gas->gas->top_pressure;
        Range driven = {driven_flow(constant, drop - doubt), driven_flow(constant, drop + doubt)};
        miss.amount = fmax(outside(flow, driven), 0);
        check_note(gas->check, miss, -1, fmax(fabs(lawful), full * sqrt(FLOOR_DROP)));
        return;
    }
    /* The miss in the squared flow, as a share of the square of the most that the pipe can carry.
     */
    double allowed = flow * lawful > 0 ? fabs(lawful) : 0;
    miss.amount = fabs(flow) - allowed;
    miss.tolerance = RELAXED_TOLERANCE;
    check_note(gas->check, miss, -1, full * full / (fabs(flow) + allowed));
}

/* How far the outlet's pressure is from what a ratio allows. */
static double ratio_miss(const GasCheck *gas, int inlet, int outlet, Range ratio)
{
    double pressure = pressure_at(gas, inlet);
    return outside(pressure_at(gas, outlet), (Range){ratio.low * pressure, ratio.high * pressure});
}

/* With no flow, either direction's ratio will do. */
static void check_station(const GasCheck *gas, const Station *station, double flow)
{
    const Asset *asset = &station->arc.asset;
    Range ratio = {station->ratio_min, station->ratio_max};
    Range back = station->reverse == REVERSE_ALIKE ? ratio : (Range){1, 1};
    double trickle = TRICKLE * gas->check->scale;
    double forwards = flow > -trickle ? ratio_miss(gas, asset->from, asset->to, ratio) : INFINITY;
    double backwards = flow < trickle && station->reverse != REVERSE_BLOCKED
                           ? ratio_miss(gas, asset->to, asset->from, back)
                           : INFINITY;
    note_pressure(gas, CHECK_FLOW_LAWS, "pressure ratio", asset->id, fmin(forwards, backwards));
}

/* It may burn as for a greater lift than it gives, as if it throttled what it has compressed. */
static void check_lift_fuel(const GasCheck *gas, const Compressor *compressor, double flow,
                            double units)
{
    const Asset *asset = &compressor->station.arc.asset;
    double fuel = cell(gas, "flows", asset->id, "fuel");
    double worked = compressor->station.reverse == REVERSE_ALIKE ? fabs(flow) : fmax(flow, 0);
    int inlet = flow < 0 ? asset->to : asset->from;
    double low = pressure_at(gas, inlet);
    double high = fmax(pressure_at(gas, flow < 0 ? asset->from : asset->to), low);
    double share =
        compressor->heat_rate > 0
            ? compressor->heat_rate * compressor_power(gas->gas, compressor, 1, high / low)
            : compressor->lift_fuel_share * (high - low);
    Range due = {worked * (compressor->fuel_share + share),
                 worked * (compressor->fuel_share + compressor->most_lift_share)};
    check_note(gas->check,
               (Violation){CHECK_BALANCES, "fuel for the lift", asset->id,
                           .amount = outside(fuel, due), .unit = gas->check->unit,
                           .tolerance = FUEL_TOLERANCE},
               -1, fmax(units, 1) * asset->capacity * compressor->most_lift_share);
    *gas->emitted += gas->gas->emission_rate * fuel;
    inject(gas, inlet, -fuel);
}

/* Gas that circles through a station's two settings, or its copies, is burnt for on both ways. */
static void check_fuel(const GasCheck *gas, const Compressor *compressor, double flow)
{
    const Asset *asset = &compressor->station.arc.asset;
    double share = compressor->fuel_share;
    double fuel = cell(gas, "flows", asset->id, "fuel");
    bool alike = compressor->station.reverse == REVERSE_ALIKE;
    double due = share * (alike ? fabs(flow) : fmax(flow, 0));
    bool circles = share > 0 && compressor->station.reverse != REVERSE_BLOCKED;
    check_flow(gas->check, CHECK_BALANCES, "fuel_share", asset->id, -1,
               circles ? due - fuel : fabs(due - fuel), due);
    *gas->emitted += gas->gas->emission_rate * fuel;
    double backwards = alike ? (fuel - share * flow) / 2 : 0;
    inject(gas, asset->from, backwards - fuel);
    inject(gas, asset->to, -backwards);
}

static void check_power(const GasCheck *gas, const Compressor *compressor, double flow,
                        double units)
{
    const Asset *asset = &compressor->station.arc.asset;
    if (isinf(compressor->power_max) || fabs(flow) < TRICKLE * gas->check->scale ||
        (flow < 0 && compressor->station.reverse != REVERSE_ALIKE))
        return;
    double ratio = pressure_at(gas, asset->to) / pressure_at(gas, asset->from);
    double power =
        compressor_power(gas->gas, compressor, fabs(flow) / units, flow < 0 ? 1 / ratio : ratio);
    check_note(gas->check,
               (Violation){CHECK_LIMITS, "power limit", asset->id,
                           .amount = power - compressor->power_max, .unit = "MW",
                           .tolerance = POWER_TOLERANCE},
               -1, compressor->power_max);
}

static bool is_of(const Asset *asset, const AssetKind *kind)
{
    return asset->table == kind->spec.name;
}

/* A regulator may shut some of its units, so the results tell how many work. */
static void pay_for_lift(const GasCheck *gas, const Station *station, double flow, double units)
{
    const Asset *asset = &station->arc.asset;
    if (station->lift_cost == 0 || gas->gas->flow == FLOW_TRANSPORT)
        return;
    double working = cell(gas, "flows", asset->id, "working");
    double needed = units;
    if (is_of(asset, &regulator_kind) || station->reverse == REVERSE_BYPASS)
        needed =
            (station->reverse == REVERSE_ALIKE ? fabs(flow) : flow) > TRICKLE * gas->check->scale;
    check_note(gas->check,
               (Violation){CHECK_LIMITS, "units at work", asset->id,
                           .amount = outside(working, (Range){needed, units}), .unit = "units"},
               -1, 1);
    double from = pressure_at(gas, asset->from);
    double to = pressure_at(gas, asset->to);
    check_pay(gas->check, station->lift_cost * working * fabs(to * to - from * from));
}

static void check_arc(const GasCheck *gas, const Arc *arc, double units)
{
    const Asset *asset = &arc->asset;
    double flow = cell(gas, "flows", asset->id, "flow");
    inject(gas, asset->from, -flow);
    inject(gas, asset->to, flow);
    check_pay(gas->check, fabs(flow) * (flow < 0 && !isnan(arc->cost.reverse) ? arc->cost.reverse
                                                                              : arc->cost.forward));
    if (is_of(asset, &compressor_kind) || is_of(asset, &regulator_kind))
        pay_for_lift(gas, (const Station *)arc, flow, units);
    bool closes = is_of(asset, &valve_kind) || is_of(asset, &regulator_kind);
    if (closes && units > 0 && fabs(flow) <= TRICKLE * gas->check->scale)
        return;
    double back = isnan(arc->reverse_capacity) ? asset->capacity : arc->reverse_capacity;
    double least = arc->one_way || arc->minimum > 0 ? arc->minimum : -back;
    if (closes && least > 0)
        least = asset->candidate == CANDIDATE_SIZED ? 0 : least / fmax(units, 1);
    check_asset_flow(gas->check, "flow limit", asset, -1, flow, (double[]){least, asset->capacity},
                     units);
    if (is_of(asset, &compressor_kind) && ((const Compressor *)arc)->most_lift_share > 0)
        check_lift_fuel(gas, (const Compressor *)arc, flow, units);
    else if (is_of(asset, &compressor_kind))
        check_fuel(gas, (const Compressor *)arc, flow);
    if (units == 0 || gas->gas->flow == FLOW_TRANSPORT)
        return;
    if (arc->obeys_law)
        check_law(gas, arc, flow, units);
    else if (is_of(asset, &compressor_kind) || is_of(asset, &regulator_kind))
        check_station(gas, (const Station *)arc, flow);
    else
        note_pressure(gas, CHECK_FLOW_LAWS, "equal pressure", asset->id,
                      ratio_miss(gas, asset->from, asset->to, (Range){1, 1}));
    if (is_of(asset, &compressor_kind))
        check_power(gas, (const Compressor *)arc, flow, units);
}

static void check_supply(const GasCheck *gas, const Supply *supply, double units)
{
    const Asset *asset = &supply->asset;
    double output = cell(gas, "dispatch", asset->id, "output");
    inject(gas, asset->from, output);
    *gas->emitted += supply->emission_rate * output;
    EventEffect event = event_effect_on(&gas->gas->base, gas->check->slot->day, asset);
    double most = units > 0 ? event.availability * asset->capacity : 0;
    check_asset_flow(gas->check, "flow limit", asset, -1, output,
                     (double[]){fmin(supply->minimum, most), most}, units);
    double price = event.price * calendar_price(gas->gas, supply, gas->check->slot->period);
    check_buy(gas->check, output, price / (1 - supply->loss_share) + supply->handling_cost, 1);
}

static void check_store(const GasCheck *gas, const GasStore *store, double units)
{
    const Asset *asset = &store->asset;
    double out = cell(gas, "storage", asset->id, "withdrawal");
    double in = cell(gas, "storage", asset->id, "injection");
    inject(gas, asset->from, out - in);
    check_asset_flow(gas->check, "capacity", asset, -1, out, (double[]){0, asset->capacity}, units);
    check_asset_flow(gas->check, "injection_capacity", asset, -1, in,
                     (double[]){0, store->injection_capacity}, units);
    check_pay(gas->check, out * store->handling_cost);
    check_use(gas->check,
              (YearlyUse){YEARLY_STORE, "volume", asset->id, gas->gas->base.study->gas_unit,
                          units * store->volume, out - (1 - store->loss_share) * in,
                          .scale = gas->check->scale, .is_out = units == 0});
}

static void check_node(const GasCheck *gas, int index)
{
    const Node *node = &gas->gas->nodes[index];
    SlotCheck *check = gas->check;
    double demand = calendar_demand(gas->gas, index, check->slot->period, check->slot->day);
    double unserved = cell(gas, "unserved", node->id, "unserved");
    bool firm = isnan(node->curtailment_cost);
    check_flow(check, CHECK_LIMITS, "limit on unserved demand", node->id, -1,
               outside(unserved, (Range){0, firm ? 0 : fmax(demand, 0)}), demand);
    check_buy(check, unserved, firm ? 0 : node->curtailment_cost, 1);
    check->unserved += unserved;
    *gas->emitted += gas->gas->emission_rate * (demand - unserved);
    inject(gas, index, unserved - demand);
    inject(gas, index, -cell(gas, "deliveries", node->id, "delivery"));
    check_flow(check, CHECK_BALANCES, "balance", node->id, -1, fabs(gas->surplus[index]),
               gas->traffic[index] / 2);
    if (gas->gas->flow != FLOW_TRANSPORT)
        note_pressure(
            gas, CHECK_LIMITS, "pressure limit", node->id,
            outside(pressure_at(gas, index), (Range){node->pressure_min, node->pressure_max}));
}

/* Each link gets no more than its nodes deliver, and all links together just that. */
static void check_links(const GasCheck *gas)
{
    const SlotCheck *check = gas->check;
    const Study *study = check->owner->study;
    g_autofree double *left = numbers_new(gas->gas->node_count);
    double excess = 0;
    for (int node = 0; node < gas->gas->node_count; node++)
        excess += left[node] = cell(gas, "deliveries", gas->gas->nodes[node].id, "delivery");
    for (int link = 0; link < study_gas_links(study); link++) {
        excess -= check->offtake[link];
        if (gas->gas->link_nodes[link]->len == 1)
            left[g_array_index(gas->gas->link_nodes[link], int, 0)] -= check->offtake[link];
    }
    double peak = fmax(numbers_peak(check->offtake, study_gas_links(study)), 1);
    for (int link = 0; link < study_gas_links(study); link++) {
        const GArray *nodes = gas->gas->link_nodes[link];
        double missing = nodes->len > 1 ? check->offtake[link] : 0;
        for (guint i = 0; i < nodes->len; i++)
            missing -= left[g_array_index(nodes, int, i)];
        check_flow(check, CHECK_BALANCES, "balance of delivery and offtake", study->links[link].id,
                   -1, missing, peak * nodes->len);
    }
    check_flow(check, CHECK_BALANCES, "balance of delivery and offtake", NULL, -1, fabs(excess),
               peak * study_gas_links(study));
}

static void check_emissions(const GasCheck *gas)
{
    const SlotCheck *check = gas->check;
    double allowed = check->offtake[study_gas_links(check->owner->study)];
    double rate = gas->gas->emission_rate;
    const Supply *supplies = table_rows(gas->gas->tables[GAS_SUPPLIES]);
    for (int i = 0; i < table_count(gas->gas->tables[GAS_SUPPLIES]); i++)
        rate = fmax(rate, fabs(supplies[i].emission_rate));
    check_note(check,
               (Violation){CHECK_POLICIES, "part of the joint emission_cap",
                           .amount = *gas->emitted - allowed, .unit = "t/h"},
               -1, rate > 0 ? fmax(fabs(allowed), rate * check->scale) : check->scale);
}

/* All that enters the network, or that should. */
static double scale_of(const GasCheck *gas)
{
    const Operator *owner = &gas->gas->base;
    const Slot *slot = gas->check->slot;
    double supplied = 0;
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (is_of(asset, &supply_kind))
            supplied += fabs(cell(gas, "dispatch", asset->id, "output"));
        else if (is_of(asset, &gas_store_kind))
            supplied += cell(gas, "storage", asset->id, "withdrawal");
    }
    double demand = 0;
    for (int node = 0; node < gas->gas->node_count; node++)
        demand += fabs(calendar_demand(gas->gas, node, slot->period, slot->day));
    double scale = fmax(supplied, demand);
    return scale > TRICKLE ? scale : fmax(TRICKLE * gas->gas->throughput, 1);
}

void gas_verify(const Operator *self, SlotCheck *check)
{
    const Gas *data = (const Gas *)self;
    g_autofree double *surplus = numbers_new(data->node_count);
    g_autofree double *traffic = numbers_new(data->node_count);
    double emitted = 0;
    GasCheck gas = {data, check, surplus, traffic, &emitted};
    check_read_cells(check, NULL, 1);
    check->unit = self->study->flow_unit;
    check->scale = scale_of(&gas);
    for (guint i = 0; i < self->assets->len; i++) {
        const Asset *asset = self->assets->pdata[i];
        if (is_of(asset, &supply_kind))
            check_supply(&gas, (const Supply *)asset, check->units[i]);
        else if (is_of(asset, &gas_store_kind))
            check_store(&gas, (const GasStore *)asset, check->units[i]);
        else
            check_arc(&gas, (const Arc *)asset, check->units[i]);
    }
    for (int node = 0; node < data->node_count; node++)
        check_node(&gas, node);
    check_links(&gas);
    if (self->study->caps_emissions)
        check_emissions(&gas);
}
