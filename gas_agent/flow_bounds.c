#include "gas_agent/flow_bounds.h"

/* How far, as a share, the limits lie outside the flows that are possible. */
static const double MARGIN = 1e-3;

/* The nodes that can be reached from one end of a corridor without passing its other end. */
typedef struct {
    Range injection;
    bool supplied;       /* some node of it can put gas in */
    bool boosted;        /* a compressor stands in it or at its edge */
    bool stationed;      /* so does anything else that is no pipe */
    bool looped;         /* it has another way to the other end */
    double pressure_min; /* the highest of its nodes' */
} Side;

/* Notes what stands in a corridor, and returns whether anything does in this slot. */
static bool cross(const SteadyState *steady, const Corridor *corridor, bool own, Side *side)
{
    bool open = false;
    for (guint i = 0; i < corridor->arcs->len; i++) {
        const Arc *arc = corridor->arcs->pdata[i];
        if (operation_is_out(steady->operation, &arc->asset) || (own && arc->obeys_law))
            continue;
        open = true;
        side->boosted |= arc->boosts;
        side->stationed |= !arc->obeys_law;
    }
    return open;
}

static void include_node(const SteadyState *steady, int node, Side *side)
{
    side->injection.low += steady->injection[node].low;
    side->injection.high += steady->injection[node].high;
    side->supplied |= steady->injection[node].high > 0;
    side->pressure_min = fmax(side->pressure_min, steady->gas->nodes[node].pressure_min);
}

static Side explore(const SteadyState *steady, const Corridor *own, int start, int other_end)
{
    const Gas *gas = steady->gas;
    g_autofree bool *seen = g_new0(bool, (size_t)gas->node_count);
    g_autofree int *queue = g_new(int, (size_t)gas->node_count);
    Side side = {0};
    int count = 1;
    queue[0] = start;
    seen[start] = seen[other_end] = true;
    for (int head = 0; head < count; head++) {
        int node = queue[head];
        include_node(steady, node, &side);
        for (guint i = 0; i < gas->corridors_at[node]->len; i++) {
            const Corridor *corridor = &g_array_index(
                gas->corridors, Corridor, g_array_index(gas->corridors_at[node], int, i));
            int next = corridor->from == node ? corridor->to : corridor->from;
            if (!cross(steady, corridor, corridor == own, &side))
                continue;
            side.looped |= next == other_end;
            if (!seen[next])
                queue[count++] = next;
            seen[next] = true;
        }
    }
    return side;
}

/* The gas that a side can send into the corridor. */
static Range outflow(const Gas *gas, const Side *side)
{
    if (!side->looped)
        return side->injection;
    if (side->boosted)
        return (Range){-INFINITY, INFINITY};
    double most = gas->throughput * (1 + fabs(gas->base.demand_error));
    return (Range){-most, side->supplied ? most : 0};
}

static double widen(double limit, double outwards)
{
    return limit * (1 + (limit * outwards > 0 ? MARGIN : -MARGIN));
}

FlowBounds flow_bounds_of(const SteadyState *steady, const Corridor *corridor)
{
    const Gas *gas = steady->gas;
    int ends[2] = {corridor->from, corridor->to};
    Side sides[2];
    FlowBounds bounds = {0};
    for (int end = 0; end < 2; end++) {
        Side *side = &sides[end];
        *side = explore(steady, corridor, ends[end], ends[1 - end]);
        /* Otherwise the whole side's pressures can be lowered to that of the other end. */
        bounds.idle_drop[end] = gas->flow == FLOW_RELAXED &&
                                (side->supplied || side->stationed ||
                                 side->pressure_min > gas->nodes[ends[1 - end]].pressure_min);
    }
    Range flow = range_meet(outflow(gas, &sides[0]), range_negate(outflow(gas, &sides[1])));
    bounds.flow = (Range){widen(flow.low, -1), widen(flow.high, 1)};
    return bounds;
}
