/* DC power flow in loop form. A bus's angle is the sum of the drops along its island's tree, so
 * angles need no variables, and only a line that closes a loop needs a row. */
#include "electricity_agent/topology.h"
#include "electricity_agent/uprating.h"

/* The network in one block. */
typedef struct {
    const Topology *topology;
    Dispatch *dispatch;
    Model *model;
    const Block *block;
    Var *flow;       /* for each existing branch */
    Var *opening;    /* for each that may fail: the angle across it while it is out; else NO_VAR */
    Var *root_angle; /* for each island that a candidate reaches, but the first; else NO_VAR */
} Grid;

/* The angle at a line's `to` less that at its `from`: Σ terms + constant. */
typedef struct {
    GArray *terms;
    double constant;
} AngleRise;

static Var add_flow(const Grid *grid, const Line *line, double lower, double upper, int copy)
{
    const Asset *asset = &line->asset;
    const Block *block = grid->block;
    double units = asset->switched || asset->candidate == CANDIDATE_NO ? 1 : asset->max_units;
    Var flow =
        asset->switched
            ? model_var(grid->model, lower, upper, "flow%d.%s.%s", copy + 1, asset->id, block->name)
            : model_var(grid->model, lower, upper, "flow.%s.%s", asset->id, block->name);
    model_add_term(grid->model, block->balance[asset->from], flow, -1);
    model_add_term(grid->model, block->balance[asset->to], flow, 1);
    dispatch_record(grid->dispatch, block, "flows", asset->id, "flow", (Term){flow, 1});
    flow_cost_charge(grid->dispatch->operation, line->cost, (Term){flow, 1}, block->share,
                     asset->id);
    if (line->uprating)
        uprating_limit_flow(grid->dispatch, block, line, flow);
    /* Built copies carry equal flows, and the first is built first. */
    if (!line->uprating && copy == 0 && units * asset->capacity > 0 && isfinite(asset->capacity))
        dispatch_record(grid->dispatch, block, "flows", asset->id, "loading",
                        (Term){flow, 1 / (units * asset->capacity)});
    return flow;
}

/* Adds sign × (the bus's angle − its parent's), and returns the parent. */
static int climb(const Grid *grid, int bus, double sign, AngleRise *rise)
{
    const TreeBus *place = &grid->topology->buses[bus];
    const Line *line = grid->topology->branches[place->branch].line;
    double along = line->asset.from == bus ? sign : -sign;
    terms_append(rise->terms, grid->flow[place->branch], along * line->slope);
    if (grid->opening[place->branch] != NO_VAR)
        terms_append(rise->terms, grid->opening[place->branch], along * line->slope);
    rise->constant += along * line->shift;
    return place->parent;
}

static AngleRise angle_rise(const Grid *grid, const Line *line)
{
    const TreeBus *buses = grid->topology->buses;
    AngleRise rise = {g_array_new(FALSE, FALSE, sizeof(Term)), 0};
    int from = line->asset.from;
    int to = line->asset.to;
    while (from != to && buses[from].depth + buses[to].depth > 0) {
        if (buses[from].depth > buses[to].depth)
            from = climb(grid, from, -1, &rise);
        else
            to = climb(grid, to, 1, &rise);
    }
    if (from != to && grid->root_angle[from] != NO_VAR)
        terms_append(rise.terms, grid->root_angle[from], -1);
    if (from != to && grid->root_angle[to] != NO_VAR)
        terms_append(rise.terms, grid->root_angle[to], 1);
    return rise;
}

/* Fills a row with slope · flow + the rise's terms, divided by its largest coefficient so that the
 * row is in MW. Returns that divisor. */
static double fill_loop(const Grid *grid, Row row, Term own, const AngleRise *rise)
{
    Terms terms = terms_of(rise->terms);
    double scale = fabs(own.coefficient);
    for (int i = 0; i < terms.count; i++)
        scale = fmax(scale, fabs(terms.items[i].coefficient));
    model_add_term(grid->model, row, own.var, own.coefficient / scale);
    for (int i = 0; i < terms.count; i++)
        model_add_term(grid->model, row, terms.items[i].var, terms.items[i].coefficient / scale);
    return scale;
}

/* Kirchhoff's voltage law: slope · flow + shift + rise = 0. */
static void add_loop(const Grid *grid, const Line *line, Var flow, Var opening)
{
    AngleRise rise = angle_rise(grid, line);
    if (opening != NO_VAR)
        terms_append(rise.terms, opening, line->slope);
    Row row =
        model_row(grid->model, 0, 0, NO_TERMS, "loop.%s.%s", line->asset.id, grid->block->name);
    double scale = fill_loop(grid, row, (Term){flow, line->slope}, &rise);
    ModelRow *loop = model_row_at(grid->model, row);
    loop->lower = loop->upper = -(line->shift + rise.constant) / scale;
    loop->kind = ROW_DEFINING;
    g_array_unref(rise.terms);
}

/* One side of a copy's two laws, with sign 1 or −1:
 *     sign · flow ≤ sign · its limit · built
 *     sign · (slope · flow + shift · built + rise) ≤ angle_span · (1 − built) */
static void add_switch(const Grid *grid, const Branch *branch, int copy, Var flow, double sign)
{
    const Line *line = branch->line;
    const char *side = sign > 0 ? "max" : "min";
    Var built = operation_units(grid->dispatch->operation, &line->asset, copy);
    double limit = sign > 0 ? branch->flow_max : branch->flow_min;
    model_row(grid->model, -INFINITY, 0, TERMS({flow, sign}, {built, -sign * limit}),
              "flow%d_%s.%s.%s", copy + 1, side, line->asset.id, grid->block->name);

    AngleRise rise = angle_rise(grid, line);
    Row row = model_row(grid->model, -INFINITY, INFINITY, NO_TERMS, "loop%d_%s.%s.%s", copy + 1,
                        side, line->asset.id, grid->block->name);
    double scale = fill_loop(grid, row, (Term){flow, line->slope}, &rise);
    double span = sign * branch->angle_span;
    model_add_term(grid->model, row, built, (line->shift + span) / scale);
    ModelRow *loop = model_row_at(grid->model, row);
    *(sign > 0 ? &loop->upper : &loop->lower) = (span - rise.constant) / scale;
    loop->kind = ROW_LAZY;
    g_array_unref(rise.terms);
}

static void add_candidate(const Grid *grid, const Branch *branch)
{
    double reach = LOOSE_BOUND * fmax(fabs(branch->flow_min), fabs(branch->flow_max));
    for (int copy = 0; copy < (int)branch->line->asset.max_units; copy++) {
        Var flow = add_flow(grid, branch->line, -reach, reach, copy);
        add_switch(grid, branch, copy, flow, 1);
        add_switch(grid, branch, copy, flow, -1);
    }
}

/* Islands that candidates may join turn freely against the first of them. */
static void add_root_angles(const Grid *grid)
{
    const Topology *topology = grid->topology;
    int reference = -1;
    for (int bus = 0; bus < topology->bus_count; bus++)
        grid->root_angle[bus] = NO_VAR;
    for (int end = 0; end < 2 * topology->branch_count; end++) {
        const Branch *branch = &topology->branches[end / 2];
        if (!topology_joins_islands(topology, branch))
            continue;
        const Asset *asset = &branch->line->asset;
        int root = topology->buses[end % 2 == 0 ? asset->from : asset->to].island;
        if (reference < 0)
            reference = root;
        if (root != reference && grid->root_angle[root] == NO_VAR)
            grid->root_angle[root] =
                model_var(grid->model, -INFINITY, INFINITY, "angle.%s.%s",
                          g_array_index(grid->dispatch->system->base.sites, Site, root).id,
                          grid->block->name);
    }
}

/* A line that is out carries nothing, and leaves the angle across it free. The angle is measured as
 * the flow that would cause it. */
static Var add_opening(const Grid *grid, const Line *line, Var flow)
{
    Operation *operation = grid->dispatch->operation;
    if (!operation_may_fail(operation, &line->asset))
        return NO_VAR;
    Var opening = model_var(grid->model, 0, 0, "opening.%s.%s", line->asset.id, grid->block->name);
    operation_on_outage(operation, &line->asset, flow, 0, 0);
    operation_on_outage(operation, &line->asset, opening, -INFINITY, INFINITY);
    return opening;
}

static void add_power_flow(const Grid *grid)
{
    const Topology *topology = grid->topology;
    add_root_angles(grid);
    for (int i = 0; i < topology->branch_count; i++) {
        const Branch *branch = &topology->branches[i];
        if (branch->line->asset.switched)
            continue;
        grid->flow[i] =
            add_flow(grid, branch->line, branch->line->flow_min, branch->line->flow_max, 0);
        model_var_at(grid->model, grid->flow[i])->kind = VAR_DEPENDENT;
        grid->opening[i] = add_opening(grid, branch->line, grid->flow[i]);
    }
    /* The loops, and the balances of all buses but one in each island, determine those flows. */
    for (int bus = 0; bus < topology->bus_count; bus++)
        if (topology->buses[bus].parent >= 0)
            model_row_at(grid->model, grid->block->balance[bus])->kind = ROW_DEFINING;
    for (int i = 0; i < topology->branch_count; i++) {
        const Branch *branch = &topology->branches[i];
        if (branch->line->asset.switched)
            add_candidate(grid, branch);
        else if (!branch->in_tree)
            add_loop(grid, branch->line, grid->flow[i], grid->opening[i]);
    }
}

/* Under `transport` a flow keeps to the rating of the units in service, and to nothing else. */
static void add_transport(const Grid *grid, const Line *line, double withdrawal)
{
    const Asset *asset = &line->asset;
    Operation *operation = grid->dispatch->operation;
    double rating = uprating_most(line);
    bool exists = asset->candidate == CANDIDATE_NO;
    if (isinf(rating))
        rating = LOOSE_BOUND * fmax(withdrawal, 1);
    double reach = exists ? rating : LOOSE_BOUND * rating * asset->max_units;
    Var flow = add_flow(grid, line, -reach, reach, 0);
    operation_on_outage(operation, asset, flow, 0, 0);
    for (int sign = 1; !exists && sign >= -1; sign -= 2)
        model_row(grid->model, -INFINITY, 0,
                  TERMS({flow, sign}, {operation_units(operation, asset, 0), -rating}),
                  "flow_%s.%s.%s", sign > 0 ? "max" : "min", asset->id, grid->block->name);
}

void lines_add(const Line *const *lines, int count, Dispatch *dispatch)
{
    int bus_count = table_count(dispatch->system->buses);
    double withdrawal = 0;
    for (int i = 0; i < dispatch->block_count; i++)
        withdrawal = fmax(withdrawal, dispatch->blocks[i].withdrawal);
    if (dispatch->system->flow == POWER_FLOW_TRANSPORT) {
        for (int block = 0; block < dispatch->block_count; block++)
            for (int i = 0; i < count; i++)
                add_transport(&(Grid){.dispatch = dispatch,
                                      .model = dispatch->model,
                                      .block = &dispatch->blocks[block]},
                              lines[i], withdrawal);
        return;
    }
    Topology topology = topology_of(lines, count, bus_count, withdrawal);
    for (int i = 0; i < count; i++)
        if (operation_may_fail(dispatch->operation, &lines[i]->asset))
            topology_allow_outage(&topology, i, withdrawal);
    g_autofree Var *opening = g_new(Var, (size_t)count);
    g_autofree Var *flow = g_new(Var, (size_t)count);
    g_autofree Var *root_angle = g_new(Var, (size_t)bus_count);
    for (int i = 0; i < dispatch->block_count; i++)
        add_power_flow(&(Grid){&topology, dispatch, dispatch->model, &dispatch->blocks[i], flow,
                               opening, root_angle});
    topology_clear(&topology);
}
