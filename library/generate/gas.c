/* A tree of pipes from one field, sized for today's load: a new plant needs new pipes to pay. */
#include "library/generate/assets.h"

enum { PRESSURE_MIN = 35, PRESSURE_MAX = 70 };

typedef struct {
    Draft *draft;
    double scale;   /* MMBtu/h that a new plant burns at full output */
    double *demand; /* for each node */
    double *load;   /* for each node: today's peak at it and beyond it, plants included */
    int height;     /* the most pipes between the field and a node */
} Network;

static void add_nodes(Network *network)
{
    Draft *draft = network->draft;
    GString *table =
        draft_file(draft, "gas/nodes.csv", "id,demand,pressure_min,pressure_max,x,y,links\n");
    for (int node = 0; node < draft->pipelines.point_count; node++) {
        double demand = node == 0 ? 0 : round(network->scale * draft_draw(draft, 0.4, 1.4));
        network->demand[node] = demand;
        network->load[node] = 1.2 * demand;
        Point place = draft->pipelines.points[node];
        g_string_append_printf(table, "%d,%.0f,%d,%d,%.3f,%.3f,", node + 1, demand, PRESSURE_MIN,
                               PRESSURE_MAX, place.x, place.y);
        const char *space = "";
        for (int link = 0; link < draft->recipe->counts.links; link++) {
            const Plant *plant = &draft->plants[link];
            if (plant->node != node)
                continue;
            network->load[node] += 0.7 * plant->capacity * plant->heat_rate;
            g_string_append_printf(table, "%sL%d", space, link + 1);
            space = " ";
        }
        g_string_append_c(table, '\n');
    }
}

static void sum_loads(Network *network)
{
    const Map *map = &network->draft->pipelines;
    g_autofree int *height = g_new0(int, (guint)map->point_count);
    for (int i = map->point_count - 2; i >= 0; i--) {
        const Edge *edge = &map->edges[i];
        network->load[edge->from] += network->load[edge->to];
        height[edge->from] = MAX(height[edge->from], height[edge->to] + 1);
    }
    network->height = height[0];
}

/* At their capacities, the pipes of the longest chain together need more pressure than there is. */
static void start_pipe(const Network *network, GString *table, const char *prefix, int index,
                       double capacity)
{
    Draft *draft = network->draft;
    const Edge *edge = &draft->pipelines.edges[index];
    double span = PRESSURE_MAX * PRESSURE_MAX - PRESSURE_MIN * PRESSURE_MIN;
    double drop = span * draft_draw(draft, 1, 1.7) / MAX(2, network->height);
    bool in_tree = index < draft->pipelines.point_count - 1;
    g_string_append_printf(table, "%sp%d-%d,%d,%d,%.0f,%.4g,%s", prefix, edge->from + 1,
                           edge->to + 1, edge->from + 1, edge->to + 1, ceil(capacity),
                           capacity / sqrt(drop),
                           in_tree && g_str_equal(draft->recipe->flow, "relaxed") ? "yes" : "");
}

static void add_pipes(const Network *network)
{
    Draft *draft = network->draft;
    const Map *map = &draft->pipelines;
    GString *table = draft_assets(draft, "gas/pipes.csv", "id,from,to,capacity,weymouth,one_way");
    int outages = draft->recipe->counts.outages;
    int rows = map->point_count - 1;
    for (int i = 0; i < map->point_count - 1; i++) {
        start_pipe(network, table, "", i,
                   network->load[map->edges[i].to] * draft_draw(draft, 0.95, 1.35));
        draft_end_existing(draft, table, &outages, &rows,
                           (Stock){.repair_hours = 144, .upkeep = 500 * network->scale});
    }
    for (int i = 0; i < map->edge_count; i++) {
        double capacity = fmax(network->scale, network->load[map->edges[i].to] * 0.7);
        start_pipe(network, table, "new-", i, capacity * draft_draw(draft, 0.7, 1.3));
        double capex = network->scale * draft_draw(draft, 20e3, 100e3);
        draft_end_candidate(draft, table,
                            (Offer){1, capex, 40,
                                    .divisible = g_str_equal(draft->recipe->flow, "transport"),
                                    .rivals = i < 2 && map->edge_count > 1 ? "route" : NULL});
    }
}

/* Dear supplies that can carry each node alone, so that demand can be served in every state. */
static void add_backups(const Network *network, GString *table)
{
    Draft *draft = network->draft;
    for (int node = 1; node < draft->pipelines.point_count; node++) {
        double capacity = ceil(0.51 * draft->gas_peak * network->demand[node]);
        g_string_append_printf(table, "backup-%d,%d,%.0f,%.2f", node + 1, node + 1, capacity,
                               draft_draw(draft, 12, 20));
        double capex = capacity * draft_draw(draft, 60e3, 100e3);
        draft_end_candidate(draft, table, (Offer){2, capex, 30, true, .backup = true});
    }
}

static void add_supplies(const Network *network)
{
    Draft *draft = network->draft;
    GString *table = draft_assets(draft, "gas/supplies.csv", "id,node,capacity,price");
    g_string_append_printf(table, "field,1,%.0f,4", ceil(2 * network->load[0]));
    draft_end_plain(draft, table);
    g_string_append_printf(table, "new-lng,%d,%.0f,%.2f", draft->pipelines.point_count,
                           ceil(2.2 * network->scale), draft_draw(draft, 5, 6));
    double capex = network->scale * draft_draw(draft, 70e3, 115e3);
    draft_end_candidate(draft, table, (Offer){1, capex, 30, .divisible = true});
    if (recipe_must_serve(draft->recipe, "gas"))
        add_backups(network, table);
}

void draft_gas(Draft *draft)
{
    draft_use_stream(draft, STREAM_GAS);
    g_string_append_printf(draft_operator(draft, "gas", 120), "flow: %s\n", draft->recipe->flow);
    g_autofree double *demand = g_new0(double, (guint)draft->pipelines.point_count);
    g_autofree double *load = g_new0(double, (guint)draft->pipelines.point_count);
    Network network = {.draft = draft, .scale = 7 * draft->unit, .demand = demand, .load = load};
    add_nodes(&network);
    sum_loads(&network);
    add_pipes(&network);
    add_supplies(&network);
}
