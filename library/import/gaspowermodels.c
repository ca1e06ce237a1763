#include "library/import/gaspowermodels.h"

#include "common/input/text.h"
#include "library/import/matgas/matgas.h"

#include <jansson.h>
#include <math.h>

typedef struct {
    Origin origin; /* the JSON file */
    Draft *draft;
    Faults *faults;
    GPtrArray *generators; /* DraftRow *, by row of `gen` */
    MFile *power;
    bool *fuelled;        /* for each of them */
    double gas_per_joule; /* the case's gas flow for each J/s */
    GArray *links;        /* MatgasLink */
    GStringChunk *texts;
} Coupling;

static double positive_constant(MFile *gas, const char *name, Faults *faults)
{
    double value = mfile_number(gas, name, faults);
    const MTable *table = mfile_take(gas, name);
    if (!table)
        faults_add(faults, gas->path, 0, "'%s' is missing, and heat rates need it", name);
    else if (value <= 0 || isinf(value))
        faults_add(faults, gas->path, table->origin.line, "%s: must be positive and finite", name);
    return value;
}

/* energy_factor is in m³/J; a per-unit file has divided it by base_flow. */
static double gas_per_joule(MFile *gas, Faults *faults)
{
    double mass = positive_constant(gas, "energy_factor", faults) *
                  positive_constant(gas, "standard_density", faults);
    const char *units = mfile_text(gas, "units", faults);
    if (units && g_ascii_strcasecmp(units, "si") != 0)
        faults_add(faults, gas->path, mfile_take(gas, "units")->origin.line,
                   "units: heat rates are defined for a gas file in 'si' units only");
    const char *per_unit = mfile_text(gas, "is_per_unit", faults);
    if (per_unit && (strcmp(per_unit, "true") == 0 || g_ascii_strtod(per_unit, NULL) != 0))
        mass *= positive_constant(gas, "base_flow", faults);
    return mass;
}

/* The whole number in {"id": "4"} or {"id": 4}; -1, with a fault, if there is none. */
static gint64 id_of(const Coupling *coupling, const char *key, const json_t *entry,
                    const char *part)
{
    const json_t *id = json_object_get(json_object_get(entry, part), "id");
    gint64 number = json_is_integer(id) ? json_integer_value(id) : -1;
    if (json_is_string(id) &&
        !g_ascii_string_to_signed(json_string_value(id), 10, 0, G_MAXINT64, &number, NULL))
        number = -1;
    if (number < 0)
        faults_add(coupling->faults, coupling->origin.file, 0,
                   "delivery_gen '%s': %s.id must be a whole number", key, part);
    return number;
}

static MatgasLink *link_for(const Coupling *coupling, gint64 delivery)
{
    g_autofree char *id = g_strdup_printf("delivery-%" G_GINT64_FORMAT, delivery);
    const char *link = g_string_chunk_insert_const(coupling->texts, id);
    for (guint i = 0; i < coupling->links->len; i++)
        if (g_array_index(coupling->links, MatgasLink, i).link == link)
            return &g_array_index(coupling->links, MatgasLink, i);
    MatgasLink added = {coupling->origin, link + strlen("delivery-"), link, 0};
    g_array_append_val(coupling->links, added);
    draft_link(coupling->draft, link);
    return &g_array_index(coupling->links, MatgasLink, coupling->links->len - 1);
}

/* Returns the gas that the generator burns at an output. */
static double set_heat_rate(const Coupling *coupling, const char *key, const json_t *entry,
                            DraftRow *generator, double output)
{
    static const char *const columns[] = {"quadratic_heat", "heat_rate", "no_load_heat"};
    const json_t *curve = json_object_get(entry, "heat_rate_curve_coefficients");
    double burn = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        const json_t *term = json_array_get(curve, i);
        if (json_array_size(curve) != G_N_ELEMENTS(columns) || !json_is_number(term) ||
            json_number_value(term) < 0) {
            faults_add(coupling->faults, coupling->origin.file, 0,
                       "delivery_gen '%s': heat_rate_curve_coefficients must be three numbers, "
                       "none negative",
                       key);
            return 0;
        }
        double gas = json_number_value(term) * coupling->gas_per_joule;
        if (gas > 0 || i == 1)
            draft_number(generator, columns[i], gas);
        burn = (burn > 0 ? burn * output : 0) + gas;
    }
    return burn;
}

static void add_entry(const Coupling *coupling, const char *key, const json_t *entry)
{
    const char *file = coupling->origin.file;
    const json_t *status = json_object_get(entry, "status");
    if (status && !json_is_number(status) && !json_is_boolean(status))
        faults_add(coupling->faults, file, 0, "delivery_gen '%s': status must be 0 or 1", key);
    if (json_is_false(status) || (json_is_number(status) && json_number_value(status) == 0)) {
        draft_omit(coupling->draft, coupling->origin, "a link with status 0");
        return;
    }
    gint64 delivery = id_of(coupling, key, entry, "delivery");
    gint64 number = id_of(coupling, key, entry, "gen");
    if (delivery < 0 || number < 0)
        return;
    if (number < 1 || number > coupling->generators->len) {
        faults_add(coupling->faults, file, 0,
                   "delivery_gen '%s': the power file has no generator %" G_GINT64_FORMAT, key,
                   number);
        return;
    }
    if (coupling->fuelled[number - 1])
        faults_add(coupling->faults, file, 0,
                   "delivery_gen '%s': generator %" G_GINT64_FORMAT " already has a delivery", key,
                   number);
    coupling->fuelled[number - 1] = true;
    MatgasLink *link = link_for(coupling, delivery);
    DraftRow *generator = coupling->generators->pdata[number - 1];
    if (!generator)
        return;
    draft_text(generator, "link", "%s", link->link);
    double capacity = mfile_take(coupling->power, "gen")->rows[number - 1].cells[GEN_PMAX].number;
    link->most_burn += set_heat_rate(coupling, key, entry, generator, capacity);
}

/* A case counts both sides' construction costs in full. */
static void omit_key(const Coupling *coupling, const char *key, const json_t *value)
{
    bool weighs = g_str_has_suffix(key, "_ne_weight") && json_number_value(value) != 1;
    (weighs ? draft_lose : draft_omit)(coupling->draft, coupling->origin, "the key '%s'", key);
}

/* Goes down to it.dep.delivery_gen, listing all that lies beside the way. */
static json_t *find_entries(const Coupling *coupling, json_t *object)
{
    static const char *const way[] = {"it", "dep", "delivery_gen"};
    for (size_t i = 0; i < G_N_ELEMENTS(way); i++) {
        for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
            if (strcmp(json_object_iter_key(at), way[i]) != 0)
                omit_key(coupling, json_object_iter_key(at), json_object_iter_value(at));
        object = json_object_get(object, way[i]);
    }
    if (!json_is_object(object))
        faults_add(coupling->faults, coupling->origin.file, 0,
                   "expected the links as an object at it.dep.delivery_gen");
    return object;
}

static void add_entries(const Coupling *coupling)
{
    g_autofree char *text = text_read(coupling->origin.file, coupling->faults);
    if (!text)
        return;
    json_error_t error;
    json_auto_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!root) {
        faults_add(coupling->faults, coupling->origin.file, error.line, "%s", error.text);
        return;
    }
    json_t *entries = find_entries(coupling, root);
    for (void *at = json_object_iter(entries); at; at = json_object_iter_next(entries, at))
        add_entry(coupling, json_object_iter_key(at), json_object_iter_value(at));
}

void gaspowermodels_convert(MFile *power, MFile *gas, const char *links_path,
                            MatpowerOptions options, Draft *draft, Faults *faults)
{
    g_autoptr(GPtrArray) generators = matpower_convert(power, options, draft, faults);
    g_autofree bool *fuelled = g_new0(bool, generators->len);
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(MatgasLink));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    add_entries(&(Coupling){(Origin){links_path, 0}, draft, faults, generators, power, fuelled,
                            gas_per_joule(gas, faults), links, texts});
    matgas_convert(gas, (const MatgasLink *)(void *)links->data, (int)links->len, draft, faults);
}
