/* A set of parallel pipes is in one of several modes: a build and a direction. Each mode
 * has a weight, which is 1 for the mode in force, and its own flow and drop, which are 0 in the
 * others. For fractional builds and directions that gives the convex hull of the modes. */
#include "gas_agent/pipe_law.h"

#include "gas_agent/flow_bounds.h"
#include "gas_agent/parallel_pipes.h"

typedef struct {
    int build;
    int sign;        /* 1 along the corridor, -1 against it, 0 for a build with no pipe */
    double constant; /* K × the top pressure */
    Range flow;      /* in its direction */
    double drop_max; /* in squared fractions of the top pressure */
    double full;     /* the greatest flow of its build, either way */
    Var weight;      /* NO_VAR for the only mode */
} Mode;

/* One set of parallel pipes, while it is being added. */
typedef struct {
    SteadyState *steady;
    const Corridor *corridor;
    const ParallelPipes *parallel;
    const char *id; /* of its first pipe */
    Var *forwards;  /* the corridor's direction: 1 along it. NO_VAR until it is needed */
    Range drop;     /* what the pressure limits allow */
    Mode modes[2 * PARALLEL_MOST_BUILDS];
    int mode_count;
    Row law[2]; /* the drop is at least, and at most, that of the modes; may be one row */
} Law;

double pipe_law_constant(const Gas *gas, double diameter, double resistance, Origin origin,
                         Faults *faults)
{
    if (isnan(gas->pascals))
        faults_add(faults, origin.file, origin.line,
                   "the pressures are not in bar, so a diameter needs their pressure_unit in "
                   "operator.yaml");
    if (isnan(gas->sound_speed) || isnan(gas->unit_mass))
        faults_add(faults, origin.file, origin.line,
                   "a diameter needs sound_speed and unit_mass in operator.yaml");
    double area = G_PI * diameter * diameter / 4;
    double kg_per_second_and_pascal = area / (gas->sound_speed * sqrt(resistance));
    return kg_per_second_and_pascal * 3600 * gas->pascals / gas->unit_mass;
}

void pipe_law_add_alone(SteadyState *steady, const Asset *asset)
{
    if (!steady->pressure)
        arc_add_transport(steady, asset);
}

/* Lists a build's modes, leaving out a direction that is impossible or adds nothing. */
static void list_modes(Law *law, int build, const FlowBounds *bounds)
{
    double constant = parallel_constant(law->parallel, build) * law->steady->gas->top_pressure;
    if (constant == 0) {
        law->modes[law->mode_count++] = (Mode){.build = build};
        return;
    }
    Range flow = range_meet(parallel_flow_range(law->parallel, build), bounds->flow);
    Mode ways[2];
    bool possible[2];
    bool useful[2];
    for (int way = 0; way < 2; way++) {
        int sign = way == 0 ? 1 : -1;
        double drop_max = way == 0 ? law->drop.high : -law->drop.low;
        Range own = range_meet(way == 0 ? flow : range_negate(flow),
                               (Range){0, constant * sqrt(fmax(drop_max, 0))});
        ways[way] = (Mode){build, sign, constant, own, drop_max, 0, NO_VAR};
        possible[way] = drop_max >= 0 && own.low <= own.high;
        useful[way] = own.high > 0 || (drop_max > 0 && bounds->idle_drop[way] &&
                                       !parallel_blocks(law->parallel, build, sign));
        if (!useful[way])
            ways[way].drop_max = 0;
    }
    ways[0].full = ways[1].full = fmax(ways[0].flow.high, ways[1].flow.high);
    bool backwards = possible[1] && (useful[1] || !possible[0]);
    if (possible[0] && (useful[0] || !backwards))
        law->modes[law->mode_count++] = ways[0];
    if (backwards)
        law->modes[law->mode_count++] = ways[1];
}

static char *mode_name(const Law *law, const Mode *mode)
{
    if (!law->steady->model->prefix)
        return NULL;
    GString *name = g_string_new(law->id);
    const PipeCopy *first = &g_array_index(law->parallel->pipes, PipeCopy, 0);
    if (first->copy > 0)
        g_string_append_printf(name, ",copy%d", first->copy + 1);
    if (law->parallel->build_count > 1)
        g_string_append_printf(name, ",build%d", mode->build);
    if (mode->sign < 0)
        g_string_append(name, ",back");
    return g_string_free(name, FALSE);
}

/* The weights sum to 1, and those of the modes with a candidate to its units in service. */
static void weigh_modes(Law *law)
{
    Model *model = law->steady->model;
    const GArray *pipes = law->parallel->pipes;
    if (law->mode_count == 1 && law->parallel->build_count == 1)
        return;
    g_autofree char *name = mode_name(law, &(Mode){0});
    Row sum = model_row(model, 1, 1, NO_TERMS, "one_mode[%s]", name);
    for (Mode *mode = law->modes; mode < law->modes + law->mode_count; mode++) {
        g_autofree char *own_name = mode_name(law, mode);
        mode->weight = model_var(model, 0, INFINITY, "mode[%s]", own_name);
        model_add_term(model, sum, mode->weight, 1);
    }
    for (guint i = 0; i < pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(pipes, PipeCopy, i);
        if (pipe->bit == 0)
            continue;
        Var units = steady_state_units(law->steady, &pipe->arc->asset, pipe->copy);
        Row built = model_row(model, 0, 0, TERMS({units, -1}), "in_service[%s,%d]",
                              pipe->arc->asset.id, pipe->copy + 1);
        for (const Mode *mode = law->modes; mode < law->modes + law->mode_count; mode++)
            if (pipe_copy_is_in(pipe, mode->build))
                model_add_term(model, built, mode->weight, 1);
    }
}

/* Where one build has both directions, the corridor's binary chooses between them. */
static void direct_modes(Law *law)
{
    Model *model = law->steady->model;
    bool open[PARALLEL_MOST_BUILDS] = {false};
    bool any = false;
    for (int i = 1; i < law->mode_count; i++)
        if (law->modes[i].build == law->modes[i - 1].build)
            any = open[law->modes[i].build] = true;
    if (!any)
        return;
    if (*law->forwards == NO_VAR)
        *law->forwards = model_integer(model, 0, 1, "forwards[%s]", law->id);
    g_autofree char *name = mode_name(law, &(Mode){0});
    Row along = model_row(model, -INFINITY, 0, TERMS({*law->forwards, -1}), "along[%s]", name);
    Row against = model_row(model, -INFINITY, 1, TERMS({*law->forwards, 1}), "against[%s]", name);
    for (const Mode *mode = law->modes; mode < law->modes + law->mode_count; mode++)
        if (open[mode->build])
            model_add_term(model, mode->sign > 0 ? along : against, mode->weight, 1);
}

/* Without a pipe in service, the drop is free within the pressure limits. */
static void begin_law(Law *law)
{
    Model *model = law->steady->model;
    Var from = law->steady->pressure[law->corridor->from];
    Var to = law->steady->pressure[law->corridor->to];
    g_autofree char *name = mode_name(law, &(Mode){0});
    if (law->mode_count == 0 || law->modes[0].sign != 0) {
        law->law[0] = law->law[1] =
            model_row(model, 0, 0, TERMS({from, 1}, {to, -1}), "law[%s]", name);
        return;
    }
    Var unbuilt = law->modes[0].weight;
    law->law[0] =
        model_row(model, 0, INFINITY, TERMS({from, 1}, {to, -1}, {unbuilt, -law->drop.low}),
                  "law_low[%s]", name);
    law->law[1] =
        model_row(model, -INFINITY, 0, TERMS({from, 1}, {to, -1}, {unbuilt, -law->drop.high}),
                  "law_high[%s]", name);
}

static void add_drop(Law *law, const Mode *mode, Var drop, double scale)
{
    model_add_term(law->steady->model, law->law[0], drop, -mode->sign * scale);
    if (law->law[1] != law->law[0])
        model_add_term(law->steady->model, law->law[1], drop, -mode->sign * scale);
}

static int copies_in(const ParallelPipes *parallel, const Arc *arc, int build)
{
    int copies = 0;
    for (guint i = 0; i < parallel->pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(parallel->pipes, PipeCopy, i);
        copies += pipe->arc == arc && pipe_copy_is_in(pipe, build);
    }
    return copies;
}

static void add_flow(Law *law, const Mode *mode, Var flow, double scale)
{
    SteadyState *steady = law->steady;
    int from = mode->sign > 0 ? law->corridor->from : law->corridor->to;
    int to = mode->sign > 0 ? law->corridor->to : law->corridor->from;
    steady_state_transfer(steady, from, to, flow, scale);
    steady_state_opening(steady, from, to, mode->weight);
    for (guint i = 0; i < law->parallel->pipes->len; i++) {
        const PipeCopy *pipe = &g_array_index(law->parallel->pipes, PipeCopy, i);
        const Arc *arc = pipe->arc;
        if (!pipe_copy_is_in(pipe, mode->build))
            continue;
        double share = arc->weymouth * steady->gas->top_pressure / mode->constant;
        bool all_here = copies_in(law->parallel, arc, ~0) == arc_copies(arc);
        arc_carry(steady, arc, flow, mode->sign * pipe->sign * share * scale,
                  all_here ? copies_in(law->parallel, arc, mode->build) : arc_copies(arc));
    }
}

/* Flow and drop are fractions of their values at the build's greatest flow, so the law reads
 * drop = flow², whatever the pipe. */
static void add_mode(Law *law, const Mode *mode)
{
    SteadyState *steady = law->steady;
    bool exact = steady->gas->flow == FLOW_WEYMOUTH;
    g_autofree char *name = mode_name(law, mode);
    if (mode->flow.high == 0) {
        if (!exact && mode->drop_max > 0)
            add_drop(
                law, mode,
                steady_state_amount(steady, (Range){0, mode->drop_max}, mode->weight, "drop", name),
                1);
        return;
    }
    double least = mode->flow.low / mode->full;
    double most = mode->flow.high / mode->full;
    double full_drop = (mode->full / mode->constant) * (mode->full / mode->constant);
    Var flow = steady_state_amount(steady, (Range){least, most}, mode->weight, "flow", name);
    Var drop = exact ? model_var(steady->model, 0, INFINITY, "drop[%s]", name)
                     : steady_state_amount(steady, (Range){0, mode->drop_max / full_drop},
                                           mode->weight, "drop", name);
    model_add_square(steady->model, (Square){drop, flow, mode->weight, 1, least, most, exact, 0});
    if (mode > law->modes && mode[-1].build == mode->build && mode[-1].flow.high > 0) {
        int last = (int)steady->model->squares->len - 1;
        TwoWay pair = {last - 1, last, *law->forwards};
        g_array_append_val(steady->model->two_ways, pair);
    }
    if (exact) {
        Var weight = mode->weight == NO_VAR ? model_one(steady->model) : mode->weight;
        model_row(steady->model, -INFINITY, 0,
                  TERMS({drop, 1}, {flow, -most - least}, {weight, least * most}), "chord[%s]",
                  name);
    }
    add_drop(law, mode, drop, full_drop);
    add_flow(law, mode, flow, mode->full);
}

static void add_parallel_pipes(Law *law, const FlowBounds *bounds)
{
    for (int build = 0; build < law->parallel->build_count; build++)
        list_modes(law, build, bounds);
    weigh_modes(law);
    direct_modes(law);
    begin_law(law);
    for (const Mode *mode = law->modes; mode < law->modes + law->mode_count; mode++)
        if (mode->sign != 0)
            add_mode(law, mode);
}

/* Gives every pipe a line in the results, even one that can carry nothing. */
static void record_idle(SteadyState *steady, const ParallelPipes *parallel, Var any)
{
    for (guint i = 0; i < parallel->pipes->len; i++)
        arc_carry(steady, g_array_index(parallel->pipes, PipeCopy, i).arc, any, 0, 1);
}

void pipe_law_add_corridor(SteadyState *steady, const Corridor *corridor)
{
    g_autoptr(GArray) parallels = parallel_pipes_of(steady, corridor);
    if (parallels->len == 0)
        return;
    FlowBounds bounds = flow_bounds_of(steady, corridor);
    if (parallels->len > 1)
        bounds.flow = (Range){fmin(bounds.flow.low, 0), fmax(bounds.flow.high, 0)};
    Range from = steady_state_pressure_range(steady, corridor->from);
    Range to = steady_state_pressure_range(steady, corridor->to);
    Var forwards = NO_VAR;
    for (guint i = 0; i < parallels->len; i++) {
        const ParallelPipes *parallel = &g_array_index(parallels, ParallelPipes, i);
        Law law = {
            .steady = steady,
            .corridor = corridor,
            .parallel = parallel,
            .id = g_array_index(parallel->pipes, PipeCopy, 0).arc->asset.id,
            .forwards = &forwards,
            .drop = {from.low - to.high, from.high - to.low},
        };
        add_parallel_pipes(&law, &bounds);
        record_idle(steady, parallel, steady->pressure[corridor->from]);
    }
}
