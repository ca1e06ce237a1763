#include "common/report/network_figures.h"

#include "common/report/placement.h"
#include "common/report/readings.h"

/* From this loading on, a line or pipe counts as full. */
static const double FULL = 0.999;

/* Prices that differ by less than this share count as equal. */
static const double SAME_PRICE = 1e-6;

/* What the readings say of a site or of a branch. */
typedef struct {
    double unserved;
    double peak_loading; /* without an outage */
    double hours_full;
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

static double price_at(const Operator *owner, const GArray *readings, int site, const char *block)
{
    const char *id = g_array_index(owner->sites, Site, site).id;
    for (guint i = 0; i < readings->len; i++) {
        const Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->kind == READ_DUAL && g_str_equal(reading->id, id) &&
            g_strcmp0(reading->block, block) == 0)
            return reading->value;
    }
    return NAN;
}

/* Of two parallel pipes a solver may fill either one, so being full does not make a bottleneck: the
 * price must differ between the ends as well. */
static bool is_bottleneck(const Operator *owner, const GArray *readings, const Reading *loading)
{
    for (guint i = 0; fabs(loading->value) >= FULL && i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (asset->to < 0 || !g_str_equal(asset->id, loading->id))
            continue;
        double from = price_at(owner, readings, asset->from, loading->block);
        double to = price_at(owner, readings, asset->to, loading->block);
        return !(fabs(from - to) <= SAME_PRICE * fmax(fabs(from), fabs(to)));
    }
    return false;
}

static void add_slot(GHashTable *uses, const OperatorResult *result, int slot)
{
    const Study *study = result->owner->study;
    for (guint i = 0; i < result->readings[slot]->len; i++) {
        const Reading *reading = &g_array_index(result->readings[slot], Reading, i);
        double hours = slot_hours(study, slot) * reading->share;
        if (g_str_equal(reading->column, "unserved")) {
            use_of(uses, reading->id)->unserved += hours * reading->value;
        } else if (g_str_equal(reading->column, "loading")) {
            Use *use = use_of(uses, reading->id);
            if (study->slots[slot].state == NORMAL_STATE)
                use->peak_loading = fmax(use->peak_loading, fabs(reading->value));
            use->hours_full +=
                is_bottleneck(result->owner, result->readings[slot], reading) ? hours : 0;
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
        set_number(row, "unserved", use_of(uses, site->id)->unserved);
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
    for (int slot = 0; slot < result->owner->study->slot_count; slot++)
        add_slot(uses, result, slot);
    return json_pack("{so so}", "sites", site_figures(result->owner, uses), "assets",
                     asset_figures(result, uses));
}
