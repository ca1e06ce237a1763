/* Junctions, and the gas that enters and leaves at them. */
#include "library/import/matgas/matgas.h"

#include "library/import/matgas/matgas_network.h"

#include <math.h>

enum { SLACK_JUNCTION = 1 };
static const double ROUNDING = 1e-5;

typedef struct {
    const char *name;
    int sign; /* 1 if its flows enter the network, -1 if they leave it */
    const char *least;
    const char *most;
    const char *nominal;
} ExchangeTable;

static const ExchangeTable exchange_tables[] = {
    {"receipt", 1, "injection_min", "injection_max", "injection_nominal"},
    {"delivery", -1, "withdrawal_min", "withdrawal_max", "withdrawal_nominal"},
    {"transfer", -1, "withdrawal_min", "withdrawal_max", "withdrawal_nominal"},
};

typedef struct {
    const MatgasLink *items;
    int count;
    bool *served;
} Links;

static void free_junction(void *junction)
{
    if (junction)
        g_string_free(((Junction *)junction)->links, TRUE);
    g_free(junction);
}

static void add_junction(MatgasNetwork *network, const MatgasRow *source)
{
    Junction *junction = g_new(Junction, 1);
    *junction = (Junction){
        .id = source->id,
        .row = draft_row(network->draft, "gas/nodes", source->origin),
        .pressure_min = matgas_number(source, "p_min") * network->units.pressure,
        .pressure_max = matgas_number(source, "p_max") * network->units.pressure,
        .links = g_string_new(NULL),
    };
    double nominal = matgas_number(source, "p_nominal") * network->units.pressure;
    if (matgas_code(source, "junction_type", 0, 1, 0) == SLACK_JUNCTION)
        junction->pressure_min = junction->pressure_max = nominal;
    draft_text(junction->row, "id", "%s", source->id);
    double x = matgas_number_or(source, "lon", 0);
    double y = matgas_number_or(source, "lat", 0);
    if (x != 0 || y != 0) {
        draft_number(junction->row, "x", x);
        draft_number(junction->row, "y", y);
    }
    g_hash_table_insert(network->junctions, (void *)source->id, junction);
}

static void read_junctions(MatgasNetwork *network)
{
    g_autoptr(MatgasTable) table =
        matgas_table_open(network->file, "junction", network->draft, network->faults);
    const MTable *all = mfile_take(network->file, "junction");
    draft_table(network->draft, "gas/nodes", "id,demand,pressure_min,pressure_max");
    for (int i = 0; all && i < all->count; i++) {
        MatgasRow row = {table, i, all->rows[i].origin, NULL};
        g_hash_table_insert(network->junctions, (void *)matgas_text(&row, "id"), NULL);
    }
    for (MatgasRow row = {.table = table, .index = -1}; matgas_next(&row);)
        add_junction(network, &row);
}

Junction *matgas_junction(MatgasNetwork *network, const MatgasRow *row, const char *column)
{
    const char *id = matgas_text(row, column);
    void *junction = NULL;
    if (!g_hash_table_lookup_extended(network->junctions, id, NULL, &junction) && *id)
        faults_add(network->faults, row->origin.file, row->origin.line, "%s: unknown junction '%s'",
                   column, id);
    else if (!junction)
        draft_omit(network->draft, row->origin, "a row at a junction that is out of service");
    return junction;
}

static void write_junction(void *id, void *value, void *unused)
{
    (void)id, (void)unused;
    const Junction *junction = value;
    if (!junction)
        return;
    draft_number(junction->row, "demand", junction->demand);
    draft_number(junction->row, "pressure_min", junction->pressure_min);
    draft_number(junction->row, "pressure_max", junction->pressure_max);
    if (junction->links->len > 0)
        draft_text(junction->row, "links", "%s", junction->links->str + 1);
}

/* An expansion's objective is its construction cost alone, so it takes no price. */
static double price_of(const MatgasNetwork *network, const MatgasRow *source, const char *column)
{
    return network->expands ? NAN : matgas_number_or(source, column, 0) * network->units.price;
}

static void add_supply(MatgasNetwork *network, const MatgasRow *source, const char *id,
                       const Junction *junction, const double range[2], double price)
{
    DraftRow *row = draft_row(network->draft, "gas/supplies", source->origin);
    draft_text(row, "id", "%s", id);
    draft_text(row, "node", "%s", junction->id);
    draft_number(row, "capacity", range[1]);
    draft_number(row, "minimum", range[0]);
    draft_number(row, "price", price);
}

/* What must be withdrawn is demand. The rest is a supply for what may enter, and one with a
 * negative minimum for what may leave. */
static void convert_exchange(MatgasNetwork *network, const ExchangeTable *kind,
                             const MatgasRow *source, Junction *junction)
{
    double least = matgas_number(source, kind->least);
    double most = matgas_number(source, kind->most);
    double nominal = matgas_number(source, kind->nominal);
    if (!matgas_code(source, "is_dispatchable", 0, 1, 0))
        least = most = nominal;
    if (least > most)
        faults_add(network->faults, source->origin.file, source->origin.line, "%s is above %s",
                   kind->least, kind->most);
    double low = (kind->sign > 0 ? least : -most) * network->units.flow;
    double high = (kind->sign > 0 ? most : -least) * network->units.flow;
    double firm = fmax(-high, 0);
    junction->demand += firm;
    network->net[0] += low;
    network->net[1] += high;
    network->turnover += firm + fmax(low, 0);
    if (high > 0 && !network->first_inlet)
        network->first_inlet = junction;
    g_autofree char *id = g_strdup_printf("%s-%s", kind->name, source->id);
    g_autofree char *out_id = g_strconcat(id, high > 0 ? "-out" : "", NULL);
    double offer = high > 0 ? price_of(network, source, "offer_price") : NAN;
    double bid = low + firm < 0 ? price_of(network, source, "bid_price") : NAN;
    if (bid > offer) { /* it would gain by selling to itself */
        draft_lose(
            network->draft, source->origin,
            "a %s whose bid_price is above its offer_price, and which so bids the offer_price",
            kind->name);
        bid = offer;
    }
    if (high > 0)
        add_supply(network, source, id, junction, (double[]){fmax(low, 0), high}, offer);
    if (low + firm < 0)
        add_supply(network, source, out_id, junction, (double[]){low + firm, 0}, bid);
}

/* A delivery whose limits can bind gets a node of its own, behind a short pipe with those limits.
 */
static void serve_link(MatgasNetwork *network, const MatgasRow *source, Junction *junction,
                       const MatgasLink *link)
{
    double least = matgas_number(source, "withdrawal_min") * network->units.flow;
    double most = matgas_number(source, "withdrawal_max") * network->units.flow;
    double nominal = matgas_number(source, "withdrawal_nominal") * network->units.flow;
    if (!matgas_code(source, "is_dispatchable", 0, 1, 0))
        draft_lose(network->draft, source->origin,
                   "the fixed withdrawal_nominal, %g kg/s, of a delivery to power plants, which "
                   "becomes dispatchable",
                   nominal);
    double bid = price_of(network, source, "bid_price");
    if (fabs(bid) > 0)
        draft_lose(network->draft, source->origin, "the bid_price of a delivery to power plants");
    if (least <= 0 && most >= link->most_burn) {
        g_string_append_printf(junction->links, " %s", link->link);
        return;
    }
    DraftRow *node = draft_row(network->draft, "gas/nodes", source->origin);
    draft_text(node, "id", "%s", link->link);
    draft_number(node, "pressure_min", junction->pressure_min);
    draft_number(node, "pressure_max", junction->pressure_max);
    draft_text(node, "links", "%s", link->link);
    DraftRow *pipe = draft_row(network->draft, "gas/short_pipes", source->origin);
    draft_text(pipe, "id", "%s", link->link);
    draft_text(pipe, "from", "%s", junction->id);
    draft_text(pipe, "to", "%s", link->link);
    draft_number(pipe, "capacity", most);
    draft_number(pipe, "minimum", fmax(least, 0));
    draft_text(pipe, "one_way", "yes");
}

static const MatgasLink *take_link(Links *links, const char *delivery)
{
    for (int i = 0; i < links->count; i++) {
        if (strcmp(links->items[i].delivery, delivery) == 0) {
            links->served[i] = true;
            return &links->items[i];
        }
    }
    return NULL;
}

static void convert_exchanges(MatgasNetwork *network, const ExchangeTable *kind, Links *links)
{
    g_autoptr(MatgasTable) table =
        matgas_table_open(network->file, kind->name, network->draft, network->faults);
    for (MatgasRow row = {.table = table, .index = -1}; matgas_next(&row);) {
        Junction *junction = matgas_junction(network, &row, "junction_id");
        if (!junction)
            continue;
        const MatgasLink *link =
            strcmp(kind->name, "delivery") == 0 ? take_link(links, row.id) : NULL;
        if (link)
            serve_link(network, &row, junction, link);
        else
            convert_exchange(network, kind, &row, junction);
    }
}

/* Fixed receipts and deliveries that are printed to a few digits may just fail to balance. */
static void absorb_rounding(MatgasNetwork *network)
{
    double missing = -fmin(fmax(network->net[0], 0), network->net[1]);
    if (!network->first_inlet || fabs(missing) > ROUNDING * network->turnover ||
        fabs(missing) < 1e-12 * network->turnover)
        return;
    Origin origin = {network->file->path, 0};
    DraftRow *row = draft_row(network->draft, "gas/supplies", origin);
    draft_text(row, "id", "rounding");
    draft_text(row, "node", "%s", network->first_inlet->id);
    draft_number(row, "capacity", fmax(2 * missing, 0));
    draft_number(row, "minimum", fmin(2 * missing, 0));
    draft_omit(network->draft, origin,
               "an imbalance of %.2g kg/s between receipts and deliveries, which the supply "
               "'rounding' takes up",
               fabs(missing));
}

static void convert_all_exchanges(MatgasNetwork *network, const MatgasLink *items, int count)
{
    g_autofree bool *served = g_new0(bool, (size_t)count + 1);
    Links links = {items, count, served};
    draft_table(network->draft, "gas/supplies", "id,node,capacity");
    for (size_t i = 0; i < G_N_ELEMENTS(exchange_tables); i++)
        convert_exchanges(network, &exchange_tables[i], &links);
    if (count == 0)
        absorb_rounding(network);
    for (int i = 0; i < count; i++)
        if (!served[i])
            faults_add(network->faults, items[i].origin.file, items[i].origin.line,
                       "delivery '%s' is not in service in %s", items[i].delivery,
                       network->file->path);
}

void matgas_convert(MFile *file, const MatgasLink *links, int link_count, Draft *draft,
                    Faults *faults)
{
    if (!mfile_take(file, "junction")) {
        faults_add(faults, file->path, 1,
                   "the table mgc.junction is missing: is it a matgas file?");
        return;
    }
    g_autoptr(GHashTable) junctions =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_junction);
    MatgasNetwork network = {.file = file,
                             .draft = draft,
                             .faults = faults,
                             .units = matgas_units(file, draft, faults),
                             .junctions = junctions};
    read_junctions(&network);
    matgas_convert_arcs(&network);
    convert_all_exchanges(&network, links, link_count);
    g_hash_table_foreach(junctions, write_junction, NULL);
    DraftRow *day = draft_row(draft, "gas/profile", (Origin){file->path, 1});
    draft_text(day, "day", DRAFT_DAY);
    draft_number(day, "factor", 1);
    const MTable *zones = network.expands ? mfile_take(file, "price_zone") : NULL;
    if (zones && zones->count > 0)
        draft_omit(draft, zones->origin,
                   "the table 'price_zone', as an expansion's gas has no price");
    draft_omit_rest(draft, file);
}
