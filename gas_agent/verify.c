#include "gas_agent/verify.h"

#include "gas_agent/assets/kinds.h"
#include "gas_agent/calendar.h"

/* Near zero flow, a pipe's miss is measured against the flow that this fall in squared pressure
 * drives, as a share of the highest limit's square. */
static const double FLOOR_DROP = 1e-3;
/* Flows below this share of all supply count as none. */
static const double TRICKLE = 1e-5;

typedef struct {
    const Gas *gas;
    const SlotResult *result;
    GHashTable *cells; /* "column/id" → double * */
    double *surplus;   /* for each node: what arrives, less what leaves */
    double supplied;
    Violation worst;
} Review;

static char *cell_key(const char *column, const char *id)
{
    return g_strconcat(column, "/", id, NULL);
}

static GHashTable *sum_cells(const GArray *readings)
{
    GHashTable *cells = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < readings->len; i++) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        char *key = cell_key(reading->column, reading->id);
        const double *earlier = g_hash_table_lookup(cells, key);
        double sum = reading->value + (earlier ? *earlier : 0);
        g_hash_table_insert(cells, key, g_memdup2(&sum, sizeof sum));
    }
    return cells;
}

static double cell(const Review *review, const char *column, const char *id)
{
    g_autofree char *key = cell_key(column, id);
    const double *value = g_hash_table_lookup(review->cells, key);
    return value ? *value : 0;
}

static double pressure_at(const Review *review, int node)
{
    return cell(review, "pressure", review->gas->nodes[node].id);
}

static void note(Review *review, double size, const char *rule, const char *id)
{
    if (size > review->worst.size)
        review->worst = (Violation){size, rule, id, review->result->slot};
}

static double outside(double value, Range range)
{
    return fmax(range.low - value, value - range.high);
}

/* What stands at the start serves only the periods that it lasts through. The coupling variables
 * already leave out the units that were retired, or built and worn out since. */
static bool is_out(const Review *review, const Asset *asset)
{
    const Operator *owner = &review->gas->base;
    const Slot *slot = &owner->study->slots[review->result->slot];
    const Period *period = &owner->study->periods[slot->period];
    bool stood = asset->candidate == CANDIDATE_NO || asset->candidate == CANDIDATE_RETIRABLE;
    bool worn = stood && asset->service_years > 0 &&
                asset->service_years < period->start_year + period->years;
    return worn || asset->idle || operator_asset_out(owner, slot->state) == asset ||
           (asset->also_out &&
            g_hash_table_contains(asset->also_out, GINT_TO_POINTER(slot->state)));
}

static double units_of(const Review *review, const Asset *asset)
{
    if (is_out(review, asset))
        return 0;
    if (asset->candidate == CANDIDATE_NO)
        return 1;
    double units = 0;
    for (int copy = 0; copy < (asset->switched ? (int)asset->max_units : 1); copy++)
        units += review->result->couplings[asset->first_coupling + copy];
    return units;
}

static void check_amount(Review *review, const Asset *asset, double amount, Range one, double units)
{
    Range range = units > 0 ? (Range){one.low * units, one.high * units} : (Range){0, 0};
    note(review, outside(amount, range) / review->supplied, "flow limit", asset->id);
}

static void check_law(Review *review, const Arc *arc, double flow, double units)
{
    double from = pressure_at(review, arc->asset.from);
    double to = pressure_at(review, arc->asset.to);
    double drop = from * from - to * to;
    double constant = arc->weymouth * units;
    double lawful = copysign(constant * sqrt(fabs(drop)), drop);
    double least = constant * review->gas->top_pressure * sqrt(FLOOR_DROP);
    note(review, fabs(flow - lawful) / fmax(fabs(lawful), least), "pipe law", arc->asset.id);
}

/* How far the outlet's pressure is from what a ratio allows, as a share of the highest limit. */
static double ratio_miss(const Review *review, int inlet, int outlet, Range ratio)
{
    double pressure = pressure_at(review, inlet);
    return outside(pressure_at(review, outlet),
                   (Range){ratio.low * pressure, ratio.high * pressure}) /
           review->gas->top_pressure;
}

/* With no flow, either direction's ratio will do. */
static void check_station(Review *review, const Station *station, double flow)
{
    const Asset *asset = &station->arc.asset;
    Range ratio = {station->ratio_min, station->ratio_max};
    Range back = station->reverse == REVERSE_ALIKE ? ratio : (Range){1, 1};
    double trickle = TRICKLE * review->supplied;
    double forwards =
        flow > -trickle ? ratio_miss(review, asset->from, asset->to, ratio) : INFINITY;
    double backwards = flow < trickle ? ratio_miss(review, asset->to, asset->from, back) : INFINITY;
    note(review, fmin(forwards, backwards), "pressure ratio", asset->id);
}

static void check_compressor(Review *review, const Compressor *compressor, double flow,
                             double units)
{
    const Asset *asset = &compressor->station.arc.asset;
    check_station(review, &compressor->station, flow);
    if (flow < 0 && compressor->station.reverse != REVERSE_ALIKE)
        return;
    int inlet = flow < 0 ? asset->to : asset->from;
    int outlet = flow < 0 ? asset->from : asset->to;
    review->surplus[inlet] -= compressor->fuel_share * fabs(flow);
    if (isinf(compressor->power_max) || fabs(flow) < TRICKLE * review->supplied)
        return;
    double ratio = pressure_at(review, outlet) / pressure_at(review, inlet);
    double power = compressor_power(review->gas, compressor, fabs(flow) / units, ratio);
    note(review, power / compressor->power_max - 1, "power limit", asset->id);
}

static bool is_of(const Arc *arc, const AssetKind *kind)
{
    return arc->asset.table == kind->spec.name;
}

static void check_arc(Review *review, const Arc *arc)
{
    const Asset *asset = &arc->asset;
    double flow = cell(review, "flow", asset->id);
    double units = units_of(review, asset);
    review->surplus[asset->from] -= flow;
    review->surplus[asset->to] += flow;
    bool closes = is_of(arc, &valve_kind) || is_of(arc, &regulator_kind);
    if (closes && fabs(flow) <= TRICKLE * review->supplied)
        return;
    Range range = arc_flow_range(arc);
    if (closes && units > 1 && range.low > 0)
        range.low /= units;
    check_amount(review, asset, flow, range, units);
    if (units == 0)
        return;
    if (arc->obeys_law)
        check_law(review, arc, flow, units);
    else if (is_of(arc, &compressor_kind))
        check_compressor(review, (const Compressor *)arc, flow, units);
    else if (is_of(arc, &regulator_kind))
        check_station(review, (const Station *)arc, flow);
    else
        note(review, ratio_miss(review, asset->from, asset->to, (Range){1, 1}), "equal pressure",
             asset->id);
}

static void check_supplies(Review *review)
{
    const Table *table = review->gas->tables[GAS_SUPPLIES];
    const Supply *supplies = table_rows(table);
    for (int i = 0; i < table_count(table); i++)
        review->supplied += fabs(cell(review, "output", supplies[i].asset.id));
    review->supplied = fmax(review->supplied, TRICKLE * review->gas->throughput + G_MINDOUBLE);
    for (const Supply *supply = supplies; supply < supplies + table_count(table); supply++) {
        const Asset *asset = &supply->asset;
        double output = cell(review, "output", asset->id);
        review->surplus[asset->from] += output;
        check_amount(review, asset, output, (Range){supply->minimum, asset->capacity},
                     units_of(review, asset));
    }
}

static void count_stores(Review *review)
{
    const Table *table = review->gas->tables[GAS_STORES];
    const GasStore *stores = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        const Asset *asset = &stores[i].asset;
        double given = cell(review, "withdrawal", asset->id);
        review->supplied += given;
        review->surplus[asset->from] += given - cell(review, "injection", asset->id);
    }
}

static void check_node(Review *review, int index)
{
    const Node *node = &review->gas->nodes[index];
    const Slot *slot = &review->gas->base.study->slots[review->result->slot];
    double taken = calendar_demand(review->gas, index, slot->period, slot->day) -
                   cell(review, "unserved", node->id) + cell(review, "delivery", node->id);
    note(review, fabs(review->surplus[index] - taken) / review->supplied, "balance", node->id);
    note(review,
         outside(pressure_at(review, index), (Range){node->pressure_min, node->pressure_max}) /
             review->gas->top_pressure,
         "pressure limit", node->id);
}

Violation gas_verify(const Operator *self, const SlotResult *result)
{
    const Gas *gas = (const Gas *)self;
    g_autoptr(GHashTable) cells = sum_cells(result->readings);
    g_autofree double *surplus = g_new0(double, (size_t)gas->node_count);
    Review review = {.gas = gas, .result = result, .cells = cells, .surplus = surplus};
    count_stores(&review);
    check_supplies(&review);
    for (guint i = 0; i < gas->arcs->len; i++)
        check_arc(&review, gas->arcs->pdata[i]);
    for (int node = 0; node < gas->node_count; node++)
        check_node(&review, node);
    return review.worst;
}
