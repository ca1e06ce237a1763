#include "common/report/route_figures.h"

#include "common/report/reason_figures.h"
#include "common/report/tables/readings.h"
#include "common/study/numbers.h"

/* A flow that passes a capacity by less than this share is within it. */
static const double ROUNDING = 1e-5;

/* The cell of one asset's flow in one block. */
typedef struct {
    const Asset *asset;
    const Cell *cell;
    int number;
    int from_price; /* cells, or -1 */
    int to_price;
} Flow;

typedef struct {
    GArray *flows;      /* Flow, by block */
    double *hours_over; /* for each slot */
    const Asset *existing;
} Route;

static void route_free(void *data)
{
    Route *route = data;
    g_array_unref(route->flows);
    g_free(route->hours_over);
    g_free(route);
}

static void *route_key(const Operator *owner, const Asset *asset)
{
    gsize low = (gsize)MIN(asset->from, asset->to);
    return GSIZE_TO_POINTER(low * owner->sites->len + (gsize)MAX(asset->from, asset->to));
}

static int price_cell(const OperatorResult *result, const Cell *flow, int site)
{
    const char *id = g_array_index(result->owner->sites, Site, site).id;
    return cells_find(result->cells, (Cell){"prices", id, flow->block, "price", flow->share});
}

static int by_block(const void *left, const void *right)
{
    const Cell *a = ((const Flow *)left)->cell;
    const Cell *b = ((const Flow *)right)->cell;
    int order = g_strcmp0(a->block, b->block);
    return order                  ? order
           : a->share != b->share ? (a->share > b->share ? 1 : -1)
                                  : strcmp(a->id, b->id);
}

/* Where ids of two tables are equal, the later asset has the flow: a line follows its uprating. */
static void find_flows(GHashTable *routes, const OperatorResult *result)
{
    const Operator *owner = result->owner;
    g_autoptr(GHashTable) assets = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < owner->assets->len; i++) {
        Asset *asset = owner->assets->pdata[i];
        Route *route = asset->to < 0 ? NULL : g_hash_table_lookup(routes, route_key(owner, asset));
        if (route)
            g_hash_table_insert(assets, asset->id, asset);
        if (route && !route->existing && !asset_is_new(asset))
            route->existing = asset;
    }
    for (int i = 0; i < cells_count(result->cells); i++) {
        const Cell *cell = cells_at(result->cells, i);
        const Asset *asset =
            g_str_equal(cell->column, "flow") ? g_hash_table_lookup(assets, cell->id) : NULL;
        if (!asset)
            continue;
        Flow flow = {asset, cell, i, price_cell(result, cell, asset->from),
                     price_cell(result, cell, asset->to)};
        Route *route = g_hash_table_lookup(routes, route_key(owner, asset));
        g_array_append_val(route->flows, flow);
    }
}

/* The share of the day. `values` has NAN for a cell that the slot lacks, as in an outage. */
static double share_over(const Route *route, const double *values)
{
    double over = 0;
    double carried = 0;
    double capacity = 0;
    for (guint i = 0; i < route->flows->len; i++) {
        const Flow *flow = &g_array_index(route->flows, Flow, i);
        const Asset *asset = flow->asset;
        if (!isnan(values[flow->number])) {
            carried += asset->from < asset->to ? values[flow->number] : -values[flow->number];
            double units = asset->candidate == CANDIDATE_NO ? 1 : asset->max_units;
            capacity += asset_is_new(asset) ? 0 : units * asset->capacity;
        }
        if (i + 1 < route->flows->len && g_strcmp0(flow[1].cell->block, flow->cell->block) == 0 &&
            flow[1].cell->share == flow->cell->share)
            continue;
        over += fabs(carried) > capacity + ROUNDING * fmax(capacity, 1) ? flow->cell->share : 0;
        carried = capacity = 0;
    }
    return over;
}

static double rent_of(const Route *route, const Asset *asset, const double *values)
{
    double rent = 0;
    for (guint i = 0; i < route->flows->len; i++) {
        const Flow *flow = &g_array_index(route->flows, Flow, i);
        if (flow->asset != asset || flow->from_price < 0 || flow->to_price < 0)
            continue;
        double each = values[flow->number] * (values[flow->to_price] - values[flow->from_price]);
        rent += isnan(each) ? 0 : flow->cell->share * each;
    }
    return rent;
}

static bool serves_in(const Study *study, const Build *build, int period)
{
    for (int step = 0; study->staged && step < build->asset->lead_periods && period >= 0; step++)
        period = study->periods[period].parent;
    return !study->staged || (period >= 0 && study_descends_from(study, period, build->period));
}

/* An asset's rent in a period is shared among the orders that serve there, by their units. */
static double share_of_asset(const OperatorResult *result, const Build *build, int period)
{
    const Study *study = result->owner->study;
    double all = 0;
    for (guint i = 0; i < result->builds->len; i++) {
        const Build *other = &g_array_index(result->builds, Build, i);
        all += other->asset == build->asset && serves_in(study, other, period) ? other->units : 0;
    }
    return all > 0 && serves_in(study, build, period) ? build->units / all : 0;
}

static void add_slots(GHashTable *routes, const OperatorResult *result, const double *weights,
                      double *rents)
{
    const Study *study = result->owner->study;
    g_autofree double *by_cell = numbers_new(cells_count(result->cells));
    for (int cell = 0; cell < cells_count(result->cells); cell++)
        by_cell[cell] = NAN;
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    for (int slot = 0; slot < study->slot_count; slot++) {
        cells_get(result->cells, slot, values);
        const CellValue *items = (const void *)values->data;
        for (guint i = 0; i < values->len; i++)
            by_cell[items[i].cell] = items[i].value;
        for (guint i = 0; i < result->builds->len; i++) {
            const Build *build = &g_array_index(result->builds, Build, i);
            const Asset *asset = build->asset;
            Route *route =
                asset->to < 0 ? NULL : g_hash_table_lookup(routes, route_key(result->owner, asset));
            if (!route)
                continue;
            route->hours_over[slot] = slot_hours(study, slot) * share_over(route, by_cell);
            rents[i] += weights[slot] * share_of_asset(result, build, study->slots[slot].period) *
                        rent_of(route, asset, by_cell);
        }
        for (guint i = 0; i < values->len; i++)
            by_cell[items[i].cell] = NAN;
    }
}

void route_figures_add(json_t *reasons, const OperatorResult *result, const double *weights)
{
    const Operator *owner = result->owner;
    const Study *study = owner->study;
    g_autoptr(GHashTable) routes = g_hash_table_new_full(NULL, NULL, NULL, route_free);
    for (guint i = 0; i < result->builds->len; i++) {
        const Build *build = &g_array_index(result->builds, Build, i);
        if (build->asset->to < 0 || build->units < 0)
            continue;
        Route route = {g_array_new(FALSE, FALSE, sizeof(Flow)), numbers_new(study->slot_count),
                       NULL};
        g_hash_table_insert(routes, route_key(owner, build->asset),
                            g_memdup2(&route, sizeof route));
    }
    if (g_hash_table_size(routes) == 0)
        return;
    find_flows(routes, result);
    g_autoptr(GList) all = g_hash_table_get_values(routes);
    for (const GList *each = all; each; each = each->next)
        g_array_sort(((Route *)each->data)->flows, by_block);
    g_autofree double *rents = numbers_new((int)result->builds->len);
    add_slots(routes, result, weights, rents);

    EACH (reason, reasons) {
        const Build *build = &g_array_index(result->builds, Build, reason_index);
        if (build->asset->switched)
            set_number(reason, "earns", build->units > 0 ? rents[reason_index] : NAN);
        if (build->asset->to < 0 || build->units < 0)
            continue;
        const Route *route = g_hash_table_lookup(routes, route_key(owner, build->asset));
        double hours = 0;
        for (int slot = 0; slot < study->slot_count; slot++)
            hours += route->hours_over[slot];
        set_text(reason, "beside", route->existing ? route->existing->id : NULL);
        set_number(reason, "hours_over", hours / study_years(study));
        if (!member(reason, "state") && !member(reason, "day"))
            reason_set_occasion(reason, study, route->hours_over);
    }
}
