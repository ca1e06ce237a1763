#include "electricity_agent/line.h"

#include "electricity_agent/dispatch.h"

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
    line->flow_min = fmax(-line->asset.capacity, line->slope > 0 ? at_min : at_max);
    line->flow_max = fmin(line->asset.capacity, line->slope > 0 ? at_max : at_min);
}

static void check_line(const Line *line, Faults *faults)
{
    const Asset *asset = &line->asset;
    Origin at = asset->origin;
    if (asset->from >= 0 && asset->from == asset->to)
        faults_add(faults, at.file, at.line, "from and to are the same bus, '%s'", line->to_id);
    if (line->angle_min > line->angle_max)
        faults_add(faults, at.file, at.line, "angle_min %g is above angle_max %g", line->angle_min,
                   line->angle_max);
    else if (asset->capacity >= 0 && line->slope != 0 && line->flow_min > line->flow_max)
        faults_add(faults, at.file, at.line,
                   "no flow within the capacity keeps the angle difference within its limits");
}

/* A candidate's switch needs a bound on every flow. Demand gives one, unless a negative reactance
 * lets power circle without limit. */
static void check_flows_bounded(const Line *lines, int count, Faults *faults)
{
    bool has_candidate = false;
    for (int i = 0; i < count; i++)
        has_candidate = has_candidate || (lines[i].in_service && lines[i].asset.switched);
    for (int i = 0; has_candidate && i < count; i++)
        if (lines[i].in_service && lines[i].slope < 0 &&
            isinf(lines[i].flow_max - lines[i].flow_min))
            faults_add(faults, lines[i].asset.origin.file, lines[i].asset.origin.line,
                       "capacity: a line with a negative reactance needs one, or angle limits, in "
                       "a network with candidate lines");
}

static void *read_lines(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table =
        table_read_connections(&line_table, folder, system->buses, &system->base.notation, faults);
    Line *lines = table_rows(table);
    for (int i = 0; i < table_count(table); i++) {
        Line *line = &lines[i];
        Asset *asset = &line->asset;
        asset->table = line_table.name;
        asset->switched = asset->candidate != CANDIDATE_NO;
        asset->fails_by_bounds = !asset->switched;
        asset->from = table_resolve(system->buses, line->from_id, asset->origin, "from", faults);
        asset->to = table_resolve(system->buses, line->to_id, asset->origin, "to", faults);
        if (line->in_service)
            operator_add_asset(&system->base, asset, faults);
        derive_law(line, system->base_mva);
        check_line(line, faults);
    }
    check_flows_bounded(lines, table_count(table), faults);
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
