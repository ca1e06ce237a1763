/* The DC power flow, by bus angles. The lines of least reactance set them, so each of the others is
 * the weakest in its loop, and rounding in the angles cannot pass for a large flow. */
#include "electricity_agent/check/power_check.h"

#include "common/study/numbers.h"
#include "electricity_agent/uprating.h"

typedef struct {
    const Line *line;
    double copies;
    double radians;     /* across it, for each MW of one copy */
    const double *flow; /* of all copies, in each block */
} Circuit;

/* Buses that are joined so far, as trees. */
typedef struct {
    int block_count;
    int *parent;
    double *angle; /* for each bus and block: above its parent's */
} Angles;

static int by_reactance(const void *left, const void *right)
{
    double a = fabs(((const Circuit *)left)->radians);
    double b = fabs(((const Circuit *)right)->radians);
    return (a > b) - (a < b);
}

static void hang_on_grandparent(const Angles *angles, int bus)
{
    int count = angles->block_count;
    int parent = angles->parent[bus];
    numbers_add(ROW(angles->angle, bus, count), 1, ROW(angles->angle, parent, count), count);
    angles->parent[bus] = angles->parent[parent];
}

/* Hangs a bus directly on the root of its tree, and returns that. The path is halved on the way. */
static int root_of(const Angles *angles, int bus)
{
    for (int at = bus; angles->parent[at] != at; at = angles->parent[at])
        hang_on_grandparent(angles, at);
    while (angles->parent[angles->parent[bus]] != angles->parent[bus])
        hang_on_grandparent(angles, bus);
    return angles->parent[bus];
}

static void check_angle(const PowerCheck *power, const Circuit *circuit, int block, double radians)
{
    const Line *line = circuit->line;
    double degrees = radians * 180 / G_PI;
    double miss = fmax(line->angle_min - degrees, degrees - line->angle_max);
    if (!isnan(miss))
        check_note(power->check,
                   (Violation){CHECK_LIMITS, "angle limit", line->asset.id, .amount = miss,
                               .unit = "degrees"},
                   block, fmax(fabs(degrees), fabs(circuit->radians) * power->check->scale));
}

static void check_circuit(const PowerCheck *power, const Circuit *circuit, const Angles *angles)
{
    const Asset *asset = &circuit->line->asset;
    int count = power->block_count;
    int from_root = root_of(angles, asset->from);
    int to_root = root_of(angles, asset->to);
    for (int block = 0; block < count; block++) {
        double flow = circuit->flow[block];
        double lawful =
            circuit->radians * flow / circuit->copies + circuit->line->phase_shift * G_PI / 180;
        double actual = ROW(angles->angle, asset->from, count)[block] -
                        ROW(angles->angle, asset->to, count)[block];
        check_angle(power, circuit, block, lawful);
        if (from_root != to_root)
            ROW(angles->angle, to_root, count)[block] = actual - lawful;
        else
            check_flow(power->check, CHECK_FLOW_LAWS, "DC flow law", asset->id, block,
                       fabs((actual - lawful) / circuit->radians) * circuit->copies, flow);
    }
    angles->parent[to_root] = from_root;
}

static double rating_of(const PowerCheck *power, const Line *line)
{
    guint place = 0;
    if (!line->uprating || !g_ptr_array_find(power->system->base.assets, line->uprating, &place))
        return line->asset.capacity;
    return line->asset.capacity + power->check->units[place] * line->uprating->asset.capacity;
}

void lines_check(const PowerCheck *power)
{
    const GPtrArray *assets = power->system->base.assets;
    g_autoptr(GArray) circuits = g_array_new(FALSE, FALSE, sizeof(Circuit));
    for (guint i = 0; i < assets->len; i++) {
        const Line *line = assets->pdata[i];
        const Asset *asset = assets->pdata[i];
        if (asset->table != line_table.name)
            continue;
        Circuit circuit = {line, power->check->units[i],
                           line->reactance * line->tap / power->system->base_mva,
                           check_cells(power->check, "flows", asset->id, "flow")};
        double rating = rating_of(power, line);
        for (int block = 0; block < power->block_count; block++) {
            check_asset_flow(power->check, "flow limit", asset, block, circuit.flow[block],
                             (double[]){-rating, rating}, circuit.copies);
            power_check_inject(power, asset->from, block, -circuit.flow[block]);
            power_check_inject(power, asset->to, block, circuit.flow[block]);
            double price = circuit.flow[block] < 0 && !isnan(line->cost.reverse)
                               ? line->cost.reverse
                               : line->cost.forward;
            if (price > 0)
                check_pay(power->check,
                          price * fabs(circuit.flow[block]) * power->hours[block] / HOURS_A_DAY);
        }
        if (circuit.copies > 0 && power->system->flow == POWER_FLOW_DC)
            g_array_append_val(circuits, circuit);
    }
    g_array_sort(circuits, by_reactance);

    int buses = table_count(power->system->buses);
    g_autofree int *parent = g_new(int, (gsize)buses);
    g_autofree double *angle = numbers_new(buses * power->block_count);
    for (int bus = 0; bus < buses; bus++)
        parent[bus] = bus;
    for (guint i = 0; i < circuits->len; i++)
        check_circuit(power, &g_array_index(circuits, Circuit, i),
                      &(Angles){power->block_count, parent, angle});
}
