/* A grid that just carries today's peak, with efficient gas plants and dearer coal on offer. */
#include "library/generate/assets.h"

enum { SWEEPS = 400 };

typedef struct {
    Draft *draft;
    double *injection; /* for each bus: the existing plants' capacity, later less its demand */
    int outages;       /* still to be handed out */
    int rows;          /* existing rows still to come */
} Grid;

static int coal_count(const Counts *counts)
{
    return (counts->links + 3) / 4;
}

static double reactance(const Edge *edge)
{
    return 0.02 + 0.03 * edge->length;
}

/* Fills the cells from variable_cost to second_fuel_cost. */
static void add_gas_costs(Draft *draft, GString *table, int link, double heat_rate)
{
    g_string_append_printf(table, ",%.2f,L%d,%.2f,", draft_draw(draft, 2, 4.5), link + 1,
                           heat_rate);
    double second_fuel = draft_draw(draft, 105, 185);
    if (draft_draw(draft, 0, 1) < 0.5)
        g_string_append_printf(table, "%.1f", second_fuel);
}

static void add_existing_generators(Grid *grid, GString *table)
{
    Draft *draft = grid->draft;
    const Counts *counts = &draft->recipe->counts;
    for (int link = 0; link < counts->links; link++) {
        const Plant *plant = &draft->plants[link];
        g_string_append_printf(table, "gas-L%d,%d,%.0f", link + 1, plant->bus + 1, plant->capacity);
        add_gas_costs(draft, table, link, plant->heat_rate);
        draft_end_existing(draft, table, &grid->outages, &grid->rows,
                           (Stock){120, 4e4 * plant->capacity, link == 0});
        grid->injection[plant->bus] += plant->capacity;
    }
    double capacity = ceil(0.31 * draft->unit * counts->links / coal_count(counts));
    for (int i = 0; i < coal_count(counts); i++) {
        int bus = draft_draw_index(draft, counts->buses);
        g_string_append_printf(table, "coal-%d,%d,%.0f,%.2f,,,", i + 1, bus + 1, capacity,
                               draft_draw(draft, 55, 65));
        draft_end_existing(draft, table, &grid->outages, &grid->rows,
                           (Stock){.repair_hours = 120, .upkeep = 6e4 * capacity});
        grid->injection[bus] += capacity;
    }
}

static void add_candidate_generators(Draft *draft, GString *table)
{
    const Counts *counts = &draft->recipe->counts;
    for (int link = 0; link < counts->links; link++) {
        Point near = draft->pipelines.points[draft->plants[link].node];
        near.x += draft_draw(draft, -0.3, 0.3);
        near.y += draft_draw(draft, -0.3, 0.3);
        g_string_append_printf(table, "new-gas-L%d,%d,%.0f", link + 1,
                               map_nearest(&draft->grid, near) + 1, draft->unit);
        add_gas_costs(draft, table, link, draft_draw(draft, 6.4, 7.5));
        double capex = draft->unit * draft_draw(draft, 620e3, 900e3);
        draft_end_candidate(draft, table,
                            (Offer){2, capex, 30, .divisible = true,
                                    .replaces = link == 0 ? "gas-L1" : NULL,
                                    .rivals = link == counts->links - 1 ? "site" : NULL});
    }
    for (int i = 0; i < (counts->links + 1) / 2; i++) {
        int bus = draft_draw_index(draft, counts->buses);
        g_string_append_printf(table, "new-coal-%d,%d,%.0f,%.2f,,,", i + 1, bus + 1, draft->unit,
                               draft_draw(draft, 30, 45));
        double capex = draft->unit * draft_draw(draft, 1130e3, 1600e3);
        draft_end_candidate(
            draft, table,
            (Offer){1, capex, 30, .divisible = true, .rivals = i == 0 ? "site" : NULL});
    }
}

/* Dear units that can carry each bus alone, so that demand can be served in every state. */
static void add_backups(Draft *draft, GString *table)
{
    for (int bus = 0; bus < draft->grid.point_count; bus++) {
        double capacity = ceil(0.51 * draft->electricity_peak * draft->bus_demand[bus]);
        g_string_append_printf(table, "backup-%d,%d,%.0f,%.1f,,,", bus + 1, bus + 1, capacity,
                               draft_draw(draft, 180, 260));
        double capex = capacity * draft_draw(draft, 700e3, 1000e3);
        draft_end_candidate(draft, table, (Offer){2, capex, 30, true, .backup = true});
    }
}

/* Angles of a DC power flow in which all plants share today's peak. Line ratings need them only
 * roughly, so a fixed number of relaxation sweeps will do. */
static double *rough_angles(Grid *grid)
{
    const Map *map = &grid->draft->grid;
    const double *demand = grid->draft->bus_demand;
    double capacity = 0;
    double peak = 0;
    for (int bus = 0; bus < map->point_count; bus++) {
        capacity += grid->injection[bus];
        peak += demand[bus];
    }
    double *angles = g_new0(double, (guint)map->point_count);
    double *surplus = grid->injection;
    for (int bus = 0; bus < map->point_count; bus++)
        surplus[bus] = surplus[bus] * peak / capacity - demand[bus];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        g_autofree double *pull = g_memdup2(surplus, sizeof(double) * (gsize)map->point_count);
        g_autofree double *stiffness = g_new0(double, (guint)map->point_count);
        for (const Edge *edge = map->edges; edge < map->edges + map->edge_count; edge++) {
            double flow = (angles[edge->from] - angles[edge->to]) / reactance(edge);
            pull[edge->from] -= flow;
            pull[edge->to] += flow;
            stiffness[edge->from] += 1 / reactance(edge);
            stiffness[edge->to] += 1 / reactance(edge);
        }
        for (int bus = 0; bus < map->point_count; bus++)
            angles[bus] += 0.9 * pull[bus] / stiffness[bus];
    }
    return angles;
}

/* Candidates double the lines that are most loaded. */
static void add_candidate_lines(Draft *draft, GString *table, double *loading)
{
    const Map *map = &draft->grid;
    for (int i = 0; i < MIN(draft->recipe->counts.candidate_lines, map->edge_count); i++) {
        int worst = 0;
        for (int line = 1; line < map->edge_count; line++)
            worst = loading[line] > loading[worst] ? line : worst;
        loading[worst] = -1;
        const Edge *edge = &map->edges[worst];
        g_string_append_printf(
            table, "new-l%d-%d,%d,%d,%.3f,%.0f", edge->from + 1, edge->to + 1, edge->from + 1,
            edge->to + 1, reactance(edge) * draft_draw(draft, 0.6, 1.4), ceil(1.25 * draft->unit));
        double capex = draft->unit * draft_draw(draft, 50e3, 160e3);
        draft_end_candidate(draft, table, (Offer){.max_units = 1, .capex = capex, .life = 40});
    }
}

static void add_lines(Grid *grid)
{
    Draft *draft = grid->draft;
    const Map *map = &draft->grid;
    GString *table = draft_assets(draft, "electricity/lines.csv", "id,from,to,reactance,capacity");
    g_autofree double *angles = rough_angles(grid);
    g_autofree double *loading = g_new0(double, (guint)map->edge_count);
    for (int line = 0; line < map->edge_count; line++) {
        const Edge *edge = &map->edges[line];
        double flow = fabs(angles[edge->from] - angles[edge->to]) / reactance(edge);
        double standard = draft->unit * draft_draw(draft, 0.5, 1.3);
        double capacity = ceil(fmax(standard, flow * draft_draw(draft, 1, 1.4)));
        loading[line] = flow / capacity;
        g_string_append_printf(table, "l%d-%d,%d,%d,%.3f,%.0f", edge->from + 1, edge->to + 1,
                               edge->from + 1, edge->to + 1, reactance(edge), capacity);
        draft_end_existing(draft, table, &grid->outages, &grid->rows,
                           (Stock){.repair_hours = 24, .upkeep = 2e3 * capacity});
    }
    add_candidate_lines(draft, table, loading);
}

void draft_electricity(Draft *draft)
{
    const Counts *counts = &draft->recipe->counts;
    draft_use_stream(draft, STREAM_ELECTRICITY);
    g_string_append_printf(draft_operator(draft, "electricity", 4000), "second_fuel: %s\n",
                           draft->recipe->second_fuel);

    GString *buses = draft_file(draft, "electricity/buses.csv", "id,demand,x,y\n");
    for (int bus = 0; bus < counts->buses; bus++)
        g_string_append_printf(buses, "%d,%.0f,%.3f,%.3f\n", bus + 1, draft->bus_demand[bus],
                               draft->grid.points[bus].x, draft->grid.points[bus].y);

    g_autofree double *injection = g_new0(double, (guint)counts->buses);
    /* Half of the outages go to generators, which are fewer than lines but matter more to gas. */
    Grid grid = {draft, injection, (counts->outages + 1) / 2, counts->links + coal_count(counts)};
    GString *generators =
        draft_assets(draft, "electricity/generators.csv",
                     "id,bus,capacity,variable_cost,link,heat_rate,second_fuel_cost");
    add_existing_generators(&grid, generators);
    add_candidate_generators(draft, generators);
    grid.outages += counts->outages / 2;
    grid.rows = draft->grid.edge_count;
    add_lines(&grid);
    if (recipe_must_serve(draft->recipe, "electricity"))
        add_backups(draft, generators);
}
