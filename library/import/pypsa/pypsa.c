/* The network as a whole: its buses and loads, and its global constraints. */
#include "library/import/pypsa/pypsa.h"

#include "library/import/pypsa/pypsa_parts.h"

static void read_network(Pypsa *import)
{
    Components *table = pypsa_components(import->folder, "network");
    import->version = 10102;
    if (pypsa_count(table) == 0)
        return;
    Item network = pypsa_item(table, 0);
    const char *name = pypsa_text(network, "name", "");
    if (*name && !g_str_equal(name, "Unnamed Network"))
        draft_key(import->draft, "study", "name", "%s", name);
    g_auto(GStrv) parts = g_strsplit(pypsa_text(network, "pypsa_version", "1.1.2"), ".", 3);
    import->version = 0;
    for (guint i = 0; i < 3; i++) {
        guint64 part = i < g_strv_length(parts) ? g_ascii_strtoull(parts[i], NULL, 10) : 0;
        import->version = 100 * import->version + (int)MIN(part, 99);
    }
}

/* Parts of early layouts that bore on the optimum, and that PyPSA itself no longer reads. */
static void list_early_layouts(const Pypsa *import)
{
    static const char *const parts[][2] = {
        {"transport_links", "bus0"},
        {"converters", "bus0"},
        {"network", "co2_limit"},
        {"buses", "current_type"},
        {"generators", "p_max_pu_fixed"},
        {"generators", "p_min_pu_fixed"},
        {"storage_units", "p_max_pu_fixed"},
        {"storage_units", "p_min_pu_fixed"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        Components *table = pypsa_components(import->folder, parts[i][0]);
        const char *name = g_str_equal(parts[i][1], "bus0") ? parts[i][0] : parts[i][1];
        for (int row = 0; row < pypsa_count(table); row++) {
            Item item = pypsa_item(table, row);
            const char *text = pypsa_text(item, parts[i][1], "");
            if (*text && g_ascii_strcasecmp(text, "nan") != 0)
                draft_lose(import->draft, item.origin, "'%s', of an early PyPSA", name);
        }
    }
}

/* What is drawn at a bus: a steady part, and one for each snapshot, or NULL. */
typedef struct {
    double steady;
    double *varying;
} Draw;

static void add_draw(const Pypsa *import, Draw *draw, double sign, Values power, Values factor)
{
    if (!power.each && !factor.each) {
        draw->steady += sign * power.low * factor.low;
        return;
    }
    if (!draw->varying)
        draw->varying = g_new0(double, (gsize)import->count);
    for (int i = 0; i < import->count; i++)
        draw->varying[i] += sign * values_at(power, i) * values_at(factor, i);
}

static const Values in_full = {NULL, 1, 1};

static void sum_links(const Pypsa *import, Draw *draws)
{
    Components *links = pypsa_components(import->folder, "links");
    for (int row = 0; row < pypsa_count(links); row++) {
        Item link = pypsa_item(links, row);
        int from = pypsa_find(import->buses, pypsa_text(link, "bus0", ""));
        int to = pypsa_find(import->buses, pypsa_text(link, "bus1", ""));
        Values flow = {0};
        if (from < 0 || to < 0 || !pypsa_flag(link, "active", true) ||
            !pypsa_link_is_scheduled(import, link, &flow))
            continue;
        add_draw(import, &draws[from], 1, flow, in_full);
        add_draw(import, &draws[to], -1, flow, pypsa_values(link, "efficiency", 1));
    }
}

static void sum_loads(const Pypsa *import, Draw *draws)
{
    Components *loads = pypsa_components(import->folder, "loads");
    for (int row = 0; row < pypsa_count(loads); row++) {
        Item load = pypsa_item(loads, row);
        int bus = pypsa_bus(import, load, "bus");
        Values power = pypsa_values(load, "p_set", 0);
        double sign = -pypsa_number(load, "sign", -1);
        if (pypsa_is_active(import, load) && bus >= 0)
            add_draw(import, &draws[bus], sign, power, in_full);
    }
}

/* A series has no negative factor, so a demand that changes its sign stands on a shunt. */
static double set_demand(Pypsa *import, DraftRow *row, Item bus, double steady, double *varying)
{
    double low = varying ? INFINITY : steady;
    double high = varying ? -INFINITY : steady;
    for (int i = 0; varying && i < import->count; i++) {
        low = fmin(low, varying[i] + steady);
        high = fmax(high, varying[i] + steady);
    }
    double shunt = low < 0 && high > 0 ? low : 0;
    double demand = high > 0 ? high - shunt : low;
    draft_number(row, "demand", demand);
    pypsa_set(row, "shunt", shunt, 0);
    for (int i = 0; varying && i < import->count; i++)
        varying[i] += steady - shunt;
    if (varying)
        pypsa_set_series(import, row, "demand_series", bus, "demand",
                         pypsa_keep_values(import->folder, varying), demand);
    return fmax(high, -low);
}

static void add_buses(Pypsa *import)
{
    int count = pypsa_count(import->buses);
    g_autofree Draw *draws = g_new0(Draw, (gsize)count);
    sum_loads(import, draws);
    sum_links(import, draws);
    for (int i = 0; i < count; i++) {
        Item bus = pypsa_item(import->buses, i);
        DraftRow *row = draft_row(import->draft, "electricity/buses", bus.origin);
        draft_text(row, "id", "%s", bus.id);
        import->power_scale += set_demand(import, row, bus, draws[i].steady, draws[i].varying);
        draft_number(row, "x", pypsa_number(bus, "x", NAN));
        draft_number(row, "y", pypsa_number(bus, "y", NAN));
        if (*pypsa_text(bus, "country", ""))
            draft_text(row, "region", "%s", pypsa_text(bus, "country", ""));
    }
    Components *generators = pypsa_components(import->folder, "generators");
    for (int row = 0; import->power_scale == 0 && row < pypsa_count(generators); row++)
        import->power_scale = fabs(pypsa_number(pypsa_item(generators, row), "p_nom", 0));
    import->power_scale = fmax(import->power_scale, 1);
}

static void add_constraint(Pypsa *import, Item item)
{
    const char *type = pypsa_text(item, "type", "primary_energy");
    const char *attribute = pypsa_text(item, "carrier_attribute", "co2_emissions");
    double limit = pypsa_number(item, "constant", 0) / import->generator_ratio;
    bool is_cap = g_str_equal(pypsa_text(item, "sense", "=="), "<=");
    bool on_emissions = g_str_equal(type, "primary_energy");
    if (!on_emissions && !g_str_equal(type, "operational_limit")) {
        draft_lose(import->draft, item.origin, "a global constraint of the type '%s'", type);
    } else if (!is_cap || limit < 0) {
        pypsa_lose(import, item, "a global constraint other than an upper limit of 0 or more");
    } else if (isnan(limit)) {
        pypsa_lose(import, item,
                   "a limit whose weightings are not in proportion to the objective's");
    } else if (on_emissions ? import->caps_emissions
                            : g_hash_table_contains(import->carrier_limits, attribute)) {
        pypsa_lose(import, item, "a second limit on primary energy, or on one carrier");
    } else if (on_emissions) {
        import->emission_column = attribute;
        import->caps_emissions = true;
        draft_key(import->draft, "electricity/operator", "emission_cap", "%.15g", limit);
    } else {
        g_hash_table_insert(import->carrier_limits, (char *)attribute, (char *)item.id);
        DraftRow *fuel = draft_row(import->draft, "electricity/fuels", item.origin);
        draft_text(fuel, "id", "%s", item.id);
        draft_number(fuel, "yearly_limit", limit);
    }
}

static void add_constraints(Pypsa *import)
{
    Components *table = pypsa_components(import->folder, "global_constraints");
    for (int row = 0; row < pypsa_count(table); row++)
        add_constraint(import, pypsa_item(table, row));
    Components *processes = pypsa_components(import->folder, "processes");
    for (int row = 0; row < pypsa_count(processes); row++)
        pypsa_lose(import, pypsa_item(processes, row), "a process");
}

static void convert(Pypsa *import)
{
    read_network(import);
    list_early_layouts(import);
    draft_key(import->draft, "electricity/operator", "days_repeat", "no");
    pypsa_add_snapshots(import);
    add_buses(import);
    add_constraints(import);
    pypsa_add_generators(import);
    pypsa_add_branches(import);
    pypsa_add_links(import);
    pypsa_add_storage(import);
    pypsa_omit_rest(import->folder);
}

void pypsa_convert(const char *path, Draft *draft, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    g_autoptr(Folder) folder = pypsa_folder_open(path, draft, faults);
    Components *buses = folder ? pypsa_components(folder, "buses") : NULL;
    if (faults_count(faults) > earlier_faults)
        return;
    if (pypsa_count(buses) == 0) {
        faults_add(faults, path, 0, "buses.csv is missing or empty, and a PyPSA network needs it");
        return;
    }
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1 << 12);
    g_autoptr(GHashTable) series =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    g_autoptr(GHashTable) carrier_limits = g_hash_table_new(g_str_hash, g_str_equal);
    Pypsa import = {.folder = folder,
                    .draft = draft,
                    .faults = faults,
                    .buses = buses,
                    .texts = texts,
                    .series = series,
                    .emission_column = "co2_emissions",
                    .carrier_limits = carrier_limits};
    convert(&import);
    g_free(import.snapshots);
}
