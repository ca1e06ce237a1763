#include "electricity_agent/line.h"

#include "common/study/numbers.h"
#include "electricity_agent/uprating.h"

/* How many times over power may circle, where no bound can be shown. */
static const double ASSUMED_GAIN = 100;

static const Field fields[] = {
    {"from", FIELD_TEXT, offsetof(Line, from_id), .required = true,
     .help = "The bus that a positive flow leaves."},
    {"to", FIELD_TEXT, offsetof(Line, to_id), .required = true, .help = "The bus that it enters."},
    {"reactance", FIELD_NUMBER, offsetof(Line, reactance), .required = true,
     .range = RANGE_NON_ZERO, .unit = "p.u.",
     .help = "Reactance × flow is the angle difference; negative for a series capacitor."},
    {"capacity", FIELD_NUMBER, offsetof(Line, asset.capacity), .fallback = "inf",
     .range = RANGE_NON_NEGATIVE, .unit = "MW", .help = "The rating, in either direction."},
    {"tap", FIELD_NUMBER, offsetof(Line, tap), .fallback = "1", .range = RANGE_POSITIVE,
     .multiplies = true, .help = "A transformer's turns ratio, which multiplies the reactance."},
    {"phase_shift", FIELD_NUMBER, offsetof(Line, phase_shift), .fallback = "0", .unit = "degrees",
     .help = "Taken from the angle difference before it drives the flow."},
    {"angle_min", FIELD_NUMBER, offsetof(Line, angle_min), .unit = "degrees",
     .help = "The least angle at `from` less the angle at `to`. Blank: no limit."},
    {"angle_max", FIELD_NUMBER, offsetof(Line, angle_max), .unit = "degrees",
     .help = "The greatest such difference. Blank: no limit."},
    {"variable_cost", FIELD_NUMBER, offsetof(Line, cost.forward), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh", .help = "The cost of what it carries."},
    {"reverse_cost", FIELD_NUMBER, offsetof(Line, cost.reverse), .range = RANGE_NON_NEGATIVE,
     .unit = "money per MWh", .help = "The same against its direction. Blank: as variable_cost."},
    {"in_service", FIELD_FLAG, offsetof(Line, in_service), .fallback = "yes",
     .help = "`no`: the row is checked, and otherwise ignored."},
    {0},
};

const TableSpec line_table = {
    .name = "lines",
    .help = "Lines and transformers, existing and candidate. Optional with only one bus.",
    .row_size = sizeof(Line),
    .fields = fields,
    .shared_fields = asset_fields,
};

/* Flow follows the angle difference, so angle limits are flow limits and need no rows. */
static void derive_law(Line *line, double base_mva)
{
    double degree = base_mva * G_PI / 180;
    line->slope = line->reactance * line->tap;
    line->shift = line->phase_shift * degree;
    double at_min = (line->angle_min * degree - line->shift) / line->slope;
    double at_max = (line->angle_max * degree - line->shift) / line->slope;
    /* fmax and fmin pass over the NAN of an absent limit. */
    line->flow_min = fmax(-uprating_most(line), line->slope > 0 ? at_min : at_max);
    line->flow_max = fmin(uprating_most(line), line->slope > 0 ? at_max : at_min);
}

static void check_line(const Line *line, Faults *faults)
{
    const Asset *asset = &line->asset;
    Origin at = asset->origin;
    if (asset->candidate == CANDIDATE_SIZED && !asset->switched && isinf(asset->capacity))
        faults_add(faults, at.file, at.line, "capacity: a sized line needs one");
    if (asset->from >= 0 && asset->from == asset->to)
        faults_add(faults, at.file, at.line, "from and to are the same bus, '%s'", line->to_id);
    if (line->angle_min > line->angle_max)
        faults_add(faults, at.file, at.line, "angle_min %g is above angle_max %g", line->angle_min,
                   line->angle_max);
    else if (asset->capacity >= 0 && line->slope != 0 && line->flow_min > line->flow_max)
        faults_add(faults, at.file, at.line,
                   "no flow within the capacity keeps the angle difference within its limits");
}

/* No path between a line's ends but itself has less reactance than all other lines at one of those
 * ends in parallel. One of negative reactance among them leaves no such floor. */
static void find_parallel_floors(Line *lines, int count, int bus_count)
{
    g_autofree double *susceptance = numbers_new(bus_count);
    g_autofree int *negatives = g_new0(int, (gsize)bus_count + 1);
    for (int end = 0; end < 2 * count; end++) {
        const Line *line = &lines[end / 2];
        int bus = end % 2 == 0 ? line->asset.from : line->asset.to;
        if (line->in_service && line->slope > 0)
            susceptance[bus] += line_copies(line) / line->slope;
        else if (line->in_service && line_flow_is_open(line))
            negatives[bus] += (int)line_copies(line);
    }
    for (int end = 0; end < 2 * count; end++) {
        Line *line = &lines[end / 2];
        int bus = end % 2 == 0 ? line->asset.from : line->asset.to;
        double others = susceptance[bus] - (line->slope > 0 ? 1 / line->slope : 0);
        /* A sum of very different terms may have lost the small ones. */
        if (negatives[bus] <= line_flow_is_open(line))
            line->parallel_floor =
                fmax(line->parallel_floor, 1 / (fmax(others, 0) + 1e-12 * susceptance[bus]));
    }
}

/* A candidate's switch needs a bound on every flow. A line of negative reactance x is a short
 * circuit with a source in it, which drives at most |x| / its parallel floor of the line's own flow
 * round the network again. */
static double find_flow_gain(const Line *lines, int count, Faults *faults)
{
    bool has_candidate = false;
    const Line *worst = NULL;
    double feedback = 0;
    for (const Line *line = lines; line < lines + count; line++) {
        has_candidate = has_candidate || (line->in_service && line->asset.switched);
        if (!line->in_service || !line_flow_is_open(line))
            continue;
        feedback -= line_copies(line) * line->slope / line->parallel_floor;
        if (!worst || line->slope / line->parallel_floor < worst->slope / worst->parallel_floor)
            worst = line;
    }
    if (feedback < 1 - 1 / ASSUMED_GAIN)
        return 1 / (1 - feedback);
    if (has_candidate && worst)
        faults_warn(faults, worst->asset.origin.file, worst->asset.origin.line,
                    "lines with a negative reactance and no capacity, such as '%s', could drive "
                    "power in circles; plans in which a line carries over %g times all demand "
                    "may be missed",
                    worst->asset.id, ASSUMED_GAIN);
    return ASSUMED_GAIN;
}

static void *read_lines(PowerSystem *system, const char *folder, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    bool ends_are_known = true;
    Table *table =
        table_read_connections(&line_table, folder, system->buses, &system->base.notation, faults);
    system->upratings = upratings_read(system, table, folder, faults);
    Line *lines = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Line *line = &lines[i];
        Asset *asset = &line->asset;
        asset->table = line_table.name;
        asset->switched = asset->candidate != CANDIDATE_NO && system->flow == POWER_FLOW_DC;
        asset->fails_by_bounds = !asset->switched;
        asset->from = table_resolve(system->buses, line->from_id, asset->origin, "from", faults);
        asset->to = table_resolve(system->buses, line->to_id, asset->origin, "to", faults);
        ends_are_known = ends_are_known && asset->from >= 0 && asset->to >= 0;
        if (line->in_service)
            operator_add_asset(&system->base, asset, faults);
        derive_law(line, system->base_mva);
        check_line(line, faults);
    }
    if (faults_count(faults) > earlier_faults || !ends_are_known ||
        system->flow == POWER_FLOW_TRANSPORT)
        return table;
    find_parallel_floors(lines, table_count(table), table_count(system->buses));
    double gain = find_flow_gain(lines, table_count(table), faults);
    for (int i = 0; i < table_count(table); i++)
        lines[i].flow_gain = gain;
    return table;
}

static void add_lines(const void *table, Dispatch *dispatch)
{
    const Line *lines = table_rows(table);
    g_autofree const Line **serving = g_new(const Line *, (size_t)table_count(table) + 1);
    int count = 0;
    for (int i = 0; i < table_count(table); i++)
        if (lines[i].in_service && !operation_is_out(dispatch->operation, &lines[i].asset))
            serving[count++] = &lines[i];
    lines_add(serving, count, dispatch);
}

static void destroy_lines(void *table)
{
    table_destroy(table);
}

const AssetKind line_kind = {read_lines, add_lines, destroy_lines};
