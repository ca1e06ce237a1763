#include "common/report/network_figures.h"

#include "common/report/placement.h"
#include "common/report/tables/readings.h"
#include "common/study/numbers.h"

/* From this loading on, a line or pipe counts as full. */
static const double FULL = 0.999;

/* Prices that differ by less than this share count as equal. */
static const double SAME_PRICE = 1e-6;

/* What the readings say of a site or of a branch. */
typedef struct {
    double unserved;
    double peak_loading; /* without an outage */
    double hours_full;
    double priced_hours;
    double price_sum; /* over those hours */
} Use;

static Use *use_of(GHashTable *uses, const char *id)
{
    Use *use = g_hash_table_lookup(uses, id);
    if (!use) {
        use = g_new(Use, 1);
        *use = (Use){.peak_loading = NAN};
        g_hash_table_insert(uses, (char *)id, use);
    }
    return use;
}

/* What a cell adds to the figures. */
typedef struct {
    Use *use; /* NULL if nothing */
    double share;
    bool price;
    bool loading; /* if neither, it is unserved demand */
    bool branch;  /* a loading whose asset is known, with the cells of the prices at its ends */
    int from_price;
    int to_price;
} CellUse;

static int price_cell(const OperatorResult *result, const Cell *loading, int site)
{
    const char *id = g_array_index(result->owner->sites, Site, site).id;
    return cells_find(result->cells, (Cell){"prices", id, loading->block, "price", loading->share});
}

static CellUse *cell_uses(const OperatorResult *result, GHashTable *uses)
{
    g_autoptr(GHashTable) branches = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < result->owner->assets->len; i++) {
        Asset *asset = result->owner->assets->pdata[i];
        if (asset->to >= 0 && !g_hash_table_contains(branches, asset->id))
            g_hash_table_insert(branches, (char *)asset->id, asset);
    }
    CellUse *all = g_new0(CellUse, (gsize)cells_count(result->cells) + 1);
    for (int i = 0; i < cells_count(result->cells); i++) {
        const Cell *cell = cells_at(result->cells, i);
        bool loading = g_str_equal(cell->column, "loading");
        const Asset *asset = loading ? g_hash_table_lookup(branches, cell->id) : NULL;
        bool price = g_str_equal(cell->sheet, "prices");
        if (loading || price || g_str_equal(cell->column, "unserved"))
            all[i] = (CellUse){use_of(uses, cell->id),
                               cell->share,
                               price,
                               loading,
                               asset != NULL,
                               asset ? price_cell(result, cell, asset->from) : -1,
                               asset ? price_cell(result, cell, asset->to) : -1};
    }
    return all;
}

/* Of two parallel pipes a solver may fill either one, so being full does not make a bottleneck: the
 * price must differ between the ends as well. */
static bool is_bottleneck(const CellUse *cell, double loading, const double *by_cell)
{
    if (!cell->branch || fabs(loading) < FULL)
        return false;
    double from = cell->from_price < 0 ? NAN : by_cell[cell->from_price];
    double to = cell->to_price < 0 ? NAN : by_cell[cell->to_price];
    return !(fabs(from - to) <= SAME_PRICE * fmax(fabs(from), fabs(to)));
}

static void add_slots(GHashTable *uses, const OperatorResult *result)
{
    const Study *study = result->owner->study;
    g_autofree CellUse *cells = cell_uses(result, uses);
    g_autofree double *by_cell = numbers_new(cells_count(result->cells));
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    for (int slot = 0; slot < study->slot_count; slot++) {
        cells_get(result->cells, slot, values);
        const CellValue *items = (const void *)values->data;
        for (guint i = 0; i < values->len; i++)
            by_cell[items[i].cell] = items[i].value;
        double hours = slot_hours(study, slot);
        for (guint i = 0; i < values->len; i++) {
            const CellUse *cell = &cells[items[i].cell];
            double value = items[i].value;
            if (cell->price) {
                cell->use->priced_hours += hours * cell->share;
                cell->use->price_sum += hours * cell->share * value;
            } else if (cell->use && !cell->loading)
                cell->use->unserved += hours * cell->share * value;
            if (cell->loading && study->slots[slot].state == NORMAL_STATE)
                cell->use->peak_loading = fmax(cell->use->peak_loading, fabs(value));
            if (is_bottleneck(cell, value, by_cell))
                cell->use->hours_full += hours * cell->share;
        }
    }
}

static json_t *site_figures(const Operator *owner, GHashTable *uses)
{
    json_t *sites = json_array();
    g_autofree Point *points = placement_of(owner);
    for (guint i = 0; i < owner->sites->len; i++) {
        const Site *site = &g_array_index(owner->sites, Site, i);
        json_t *row = append_object(sites);
        set_text(row, "id", site->id);
        set_text(row, "region", site->region);
        set_number(row, "x", points[i].x);
        set_number(row, "y", points[i].y);
        const Use *use = use_of(uses, site->id);
        set_number(row, "unserved", use->unserved);
        /* Duals are good to the solver's tolerance only. */
        set_number(row, "mean_price", (float)(use->price_sum / use->priced_hours));
    }
    return sites;
}

static bool is_built(const OperatorResult *result, const Asset *asset)
{
    for (guint i = 0; i < result->builds->len; i++)
        if (g_array_index(result->builds, Build, i).asset == asset)
            return true;
    return false;
}

static json_t *asset_figures(const OperatorResult *result, GHashTable *uses)
{
    const Operator *owner = result->owner;
    json_t *assets = json_array();
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->from < 0)
            continue;
        json_t *row = append_object(assets);
        set_text(row, "table", asset->table);
        set_text(row, "id", asset->id);
        set_text(row, "status",
                 asset->candidate == CANDIDATE_NO || asset->candidate == CANDIDATE_RETIRABLE
                     ? "existing"
                 : is_built(result, asset) ? "built"
                                           : "not built");
        set_text(row, "from", g_array_index(owner->sites, Site, asset->from).id);
        if (asset->to < 0)
            continue;
        const Use *use = use_of(uses, asset->id);
        set_text(row, "to", g_array_index(owner->sites, Site, asset->to).id);
        set_number(row, "peak_loading", use->peak_loading);
        set_number(row, "hours_full", use->hours_full / study_years(owner->study));
    }
    return assets;
}

json_t *network_figures(const OperatorResult *result)
{
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    add_slots(uses, result);
    return json_pack("{so so}", "sites", site_figures(result->owner, uses), "assets",
                     asset_figures(result, uses));
}
