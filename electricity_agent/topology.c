#include "electricity_agent/topology.h"

/* The existing branches at each bus. End 2·b is branch b's `from`, and 2·b + 1 its `to`. */
typedef struct {
    Topology *topology;
    int *first_end; /* for each bus, or -1 */
    int *next_end;  /* for each end: the next at the same bus, or -1 */
} Graph;

static int bus_at(const Topology *topology, int end)
{
    const Asset *asset = &topology->branches[end / 2].line->asset;
    return end % 2 == 0 ? asset->from : asset->to;
}

static void attach(const Graph *graph, int bus, int end)
{
    graph->next_end[end] = graph->first_end[bus];
    graph->first_end[bus] = end;
}

static Graph graph_of(Topology *topology)
{
    Graph graph = {topology, g_new(int, (size_t)topology->bus_count),
                   g_new(int, 2 * (size_t)topology->branch_count)};
    for (int bus = 0; bus < topology->bus_count; bus++)
        graph.first_end[bus] = -1;
    for (int i = 0; i < topology->branch_count; i++) {
        const Asset *asset = &topology->branches[i].line->asset;
        if (asset->switched)
            continue;
        attach(&graph, asset->from, 2 * i);
        attach(&graph, asset->to, 2 * i + 1);
    }
    return graph;
}

/* Breadth first, which keeps the loops short. `queue` has room for every bus. */
static void grow_tree(const Graph *graph, int root, int *queue)
{
    TreeBus *buses = graph->topology->buses;
    buses[root] = (TreeBus){root, -1, -1, 0};
    queue[0] = root;
    for (int head = 0, tail = 1; head < tail; head++) {
        int bus = queue[head];
        for (int end = graph->first_end[bus]; end >= 0; end = graph->next_end[end]) {
            int other = bus_at(graph->topology, end ^ 1);
            if (buses[other].island >= 0)
                continue;
            buses[other] = (TreeBus){root, bus, end / 2, buses[bus].depth + 1};
            graph->topology->branches[end / 2].in_tree = true;
            queue[tail++] = other;
        }
    }
}

static void grow_forest(const Graph *graph)
{
    Topology *topology = graph->topology;
    g_autofree int *queue = g_new(int, (size_t)topology->bus_count);
    for (int bus = 0; bus < topology->bus_count; bus++)
        topology->buses[bus].island = -1;
    for (int bus = 0; bus < topology->bus_count; bus++)
        if (topology->buses[bus].island < 0)
            grow_tree(graph, bus, queue);
}

/* The most that a line drives through the rest of the network, whatever is withdrawn. */
static double driven_flow(const Line *line)
{
    if (line->slope < 0 && !line_flow_is_open(line))
        return fmax(-line->flow_min, line->flow_max);
    return fabs(line->shift) / (line->slope > 0 ? line->slope + line->parallel_floor
                                                : fmax(-line->slope, line->parallel_floor));
}

/* Over positive reactances power runs downhill in angle, never in a circle, so no line carries more
 * than all that is withdrawn, and what phase shifts and lines of negative reactance drive. */
static void bound_flows(Topology *topology, double withdrawal)
{
    double ceiling = withdrawal + 1; /* a spare MW, so that it never sets a price */
    for (int i = 0; i < topology->branch_count; i++)
        ceiling +=
            line_copies(topology->branches[i].line) * driven_flow(topology->branches[i].line);
    for (int i = 0; i < topology->branch_count; i++) {
        Branch *branch = &topology->branches[i];
        branch->flow_min = fmax(branch->line->flow_min, -ceiling * branch->line->flow_gain);
        branch->flow_max = fmin(branch->line->flow_max, ceiling * branch->line->flow_gain);
    }
}

/* The greatest angle difference across a branch in service. */
static double own_span(const Branch *branch)
{
    const Line *line = branch->line;
    return fmax(fabs(line->slope * branch->flow_min + line->shift),
                fabs(line->slope * branch->flow_max + line->shift));
}

/* Shortest paths by own_span, with Bellman and Ford's queue. The caller frees the distances. */
static double *spans_from(const Graph *graph, int source)
{
    const Topology *topology = graph->topology;
    int count = topology->bus_count;
    double *span = g_new(double, (size_t)count);
    g_autofree bool *queued = g_new0(bool, (size_t)count);
    g_autofree int *ring = g_new(int, (size_t)count);
    for (int bus = 0; bus < count; bus++)
        span[bus] = bus == source ? 0 : INFINITY;
    ring[0] = source;
    for (int head = 0, waiting = 1; waiting > 0; head = (head + 1) % count, waiting--) {
        int bus = ring[head];
        queued[bus] = false;
        for (int end = graph->first_end[bus]; end >= 0; end = graph->next_end[end]) {
            int other = bus_at(topology, end ^ 1);
            double reach = span[bus] + own_span(&topology->branches[end / 2]);
            if (reach >= span[other])
                continue;
            span[other] = reach;
            if (!queued[other])
                ring[(head + waiting++) % count] = other;
            queued[other] = true;
        }
    }
    return span;
}

/* Bounds the span between any two of an island's gates: by way of the given one. */
static double island_width(const Graph *graph, int gate, const bool *is_gate)
{
    g_autofree double *span = spans_from(graph, gate);
    double farthest = 0;
    double second = 0;
    for (int bus = 0; bus < graph->topology->bus_count; bus++) {
        if (!is_gate[bus] || isinf(span[bus]))
            continue;
        second = fmax(second, fmin(farthest, span[bus]));
        farthest = fmax(farthest, span[bus]);
    }
    return farthest + second;
}

/* A gate is a bus where a candidate leaves its island. Whatever is built, the parts that stay apart
 * can be turned until a forest of unbuilt candidates joins them with no angle across it. A path
 * between any two gates then crosses each island once at most, and enters it by one candidate. */
static double span_between_islands(const Graph *graph)
{
    const Topology *topology = graph->topology;
    g_autofree bool *is_gate = g_new0(bool, (size_t)topology->bus_count);
    g_autofree double *entry = g_new0(double, (size_t)topology->bus_count);
    g_autofree bool *counted = g_new0(bool, (size_t)topology->bus_count);
    for (int i = 0; i < topology->branch_count; i++) {
        const Branch *branch = &topology->branches[i];
        const int ends[] = {branch->line->asset.from, branch->line->asset.to};
        for (int end = 0; end < 2 && topology_joins_islands(topology, branch); end++) {
            int island = topology->buses[ends[end]].island;
            is_gate[ends[end]] = true;
            entry[island] = fmax(entry[island], own_span(branch));
        }
    }
    double total = 0;
    double least_entry = INFINITY; /* the path's first island is not entered */
    for (int bus = 0; bus < topology->bus_count; bus++) {
        int island = topology->buses[bus].island;
        if (!is_gate[bus] || counted[island])
            continue;
        counted[island] = true;
        total += entry[island] + island_width(graph, bus, is_gate);
        least_entry = fmin(least_entry, entry[island]);
    }
    return total > 0 ? total - least_entry : 0;
}

static void bound_candidates(const Graph *graph)
{
    Topology *topology = graph->topology;
    double between_islands = span_between_islands(graph);
    for (int i = 0; i < topology->branch_count; i++) {
        Branch *branch = &topology->branches[i];
        const Line *line = branch->line;
        if (!line->asset.switched)
            continue;
        if (topology_joins_islands(topology, branch)) {
            branch->angle_span = between_islands;
            continue;
        }
        g_autofree double *span = spans_from(graph, line->asset.from);
        branch->angle_span = span[line->asset.to];
        /* The existing path limits the angle, and so the flow, once the candidate is built too. */
        double most = (branch->angle_span + fabs(line->shift)) / fabs(line->slope);
        branch->flow_min = fmax(branch->flow_min, -most);
        branch->flow_max = fmin(branch->flow_max, most);
    }
}

Topology topology_of(const Line *const *lines, int line_count, int bus_count, double withdrawal)
{
    Topology topology = {g_new0(TreeBus, (size_t)bus_count), bus_count,
                         g_new(Branch, (size_t)line_count), line_count};
    for (int i = 0; i < line_count; i++)
        topology.branches[i] = (Branch){.line = lines[i]};
    Graph graph = graph_of(&topology);
    grow_forest(&graph);
    bound_flows(&topology, withdrawal);
    bound_candidates(&graph);
    g_free(graph.first_end);
    g_free(graph.next_end);
    return topology;
}

void topology_allow_outage(Topology *topology, int branch, double withdrawal)
{
    int count = topology->branch_count - 1;
    g_autofree const Line **lines = g_new(const Line *, (size_t)count + 1);
    for (int i = 0; i < count; i++)
        lines[i] = topology->branches[i + (i >= branch)].line;
    Topology rest = topology_of(lines, count, topology->bus_count, withdrawal);
    for (int i = 0; i < count; i++) {
        Branch *wide = &topology->branches[i + (i >= branch)];
        wide->flow_min = fmin(wide->flow_min, rest.branches[i].flow_min);
        wide->flow_max = fmax(wide->flow_max, rest.branches[i].flow_max);
        wide->angle_span = fmax(wide->angle_span, rest.branches[i].angle_span);
    }
    topology_clear(&rest);
}

void topology_clear(Topology *topology)
{
    g_clear_pointer(&topology->buses, g_free);
    g_clear_pointer(&topology->branches, g_free);
}

bool topology_joins_islands(const Topology *topology, const Branch *branch)
{
    const Asset *asset = &branch->line->asset;
    return topology->buses[asset->from].island != topology->buses[asset->to].island;
}
