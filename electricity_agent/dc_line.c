#include "electricity_agent/dc_line.h"

#include "common/model/behaviour.h"
#include "electricity_agent/dispatch.h"

static const Field fields[] = {
    {"from", FIELD_TEXT, offsetof(DcLine, from_id), .required = true,
     .help = "The bus that sends the forward flow."},
    {"to", FIELD_TEXT, offsetof(DcLine, to_id), .required = true,
     .help = "The bus that receives it."},
    {"capacity", FIELD_NUMBER, offsetof(DcLine, asset.capacity), .required = true,
     .range = RANGE_NON_NEGATIVE, .unit = "MW", .help = "The most that `from` sends into a unit."},
    {"reverse_capacity", FIELD_NUMBER, offsetof(DcLine, reverse_capacity),
     .range = RANGE_NON_NEGATIVE, .unit = "MW",
     .help = "The most that `to` sends. Blank: `capacity`, or 0 with a `minimum`."},
    {"minimum", FIELD_NUMBER, offsetof(DcLine, minimum), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "MW",
     .help = "The least that `from` sends into a unit in service."},
    {"loss_share", FIELD_NUMBER, offsetof(DcLine, loss_share), .fallback = "0",
     .range = RANGE_BELOW_ONE, .help = "The fraction of the power sent that does not arrive."},
    {"reverse_loss_share", FIELD_NUMBER, offsetof(DcLine, reverse_loss_share),
     .help = "The same for the reverse flow. Blank: `loss_share`."},
    {"no_load_loss", FIELD_NUMBER, offsetof(DcLine, no_load_loss), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "MW",
     .help = "What a unit in service draws at `to`, whatever it carries."},
    {"variable_cost", FIELD_NUMBER, offsetof(DcLine, variable_cost), .fallback = "0",
     .range = RANGE_NON_NEGATIVE, .unit = "money per MWh",
     .help = "The cost of sending, in either direction."},
    {"in_service", FIELD_FLAG, offsetof(DcLine, in_service), .fallback = "yes",
     .help = "`no`: the row is checked, and otherwise ignored."},
    {0},
};

const TableSpec dc_line_table = {
    .name = "dc_lines",
    .help = "DC lines and back-to-back converters, existing and candidate.",
    .row_size = sizeof(DcLine),
    .fields = fields,
    .shared_fields = asset_fields,
    .optional = true,
};

static void check_dc_line(const DcLine *line, Faults *faults)
{
    const Asset *asset = &line->asset;
    Origin at = asset->origin;
    if (asset->from >= 0 && asset->from == asset->to)
        faults_add(faults, at.file, at.line, "from and to are the same bus, '%s'", line->to_id);
    if (line->minimum > asset->capacity)
        faults_add(faults, at.file, at.line, "minimum %g is above capacity %g", line->minimum,
                   asset->capacity);
    if (line->minimum > 0 && line->reverse_capacity > 0)
        faults_add(faults, at.file, at.line,
                   "a line with a minimum flows one way, so it has no reverse_capacity");
    double round_trip = (1 - line->loss_share) * (1 - line->reverse_loss_share);
    if (round_trip <= 0 || round_trip > 1 + 1e-12)
        faults_add(faults, at.file, at.line,
                   "reverse_loss_share %g must be below 1, and power sent there and back must not "
                   "grow",
                   line->reverse_loss_share);
}

static void *read_dc_lines(PowerSystem *system, const char *folder, Faults *faults)
{
    Table *table = table_read(&dc_line_table, folder, &system->base.notation, faults);
    DcLine *lines = table_rows(table);
    for (DcLine *line = lines; line < lines + table_count(table); line++) {
        Asset *asset = &line->asset;
        asset->table = dc_line_table.name;
        asset->from = table_resolve(system->buses, line->from_id, asset->origin, "from", faults);
        asset->to = table_resolve(system->buses, line->to_id, asset->origin, "to", faults);
        if (isnan(line->reverse_capacity))
            line->reverse_capacity = line->minimum > 0 ? 0 : asset->capacity;
        if (isnan(line->reverse_loss_share))
            line->reverse_loss_share = line->loss_share;
        check_dc_line(line, faults);
        if (!line->in_service)
            continue;
        operator_add_asset(&system->base, asset, faults);
        line->reverse_capacity *= behaviour_share_left(&system->base, asset);
        line->minimum = fmin(line->minimum, asset->capacity);
    }
    return table;
}

/* What one end sends arrives at the other, less its share of losses. */
static Var add_direction(const DcLine *line, Dispatch *dispatch, const Block *block, bool forward)
{
    const Asset *asset = &line->asset;
    Var sent = dispatch_amount(dispatch, block, asset, forward ? "forward" : "reverse",
                               forward ? asset->capacity : line->reverse_capacity);
    model_add_term(dispatch->model, block->balance[forward ? asset->from : asset->to], sent, -1);
    model_add_term(dispatch->model, block->balance[forward ? asset->to : asset->from], sent,
                   1 - (forward ? line->loss_share : line->reverse_loss_share));
    operation_charge(dispatch->operation, sent, block->share * line->variable_cost);
    return sent;
}

static void add_dc_line(const DcLine *line, Dispatch *dispatch, Block *block)
{
    const Asset *asset = &line->asset;
    Var units = operation_units(dispatch->operation, asset, 0);
    Var forward = add_direction(line, dispatch, block, true);
    add_direction(line, dispatch, block, false);
    if (line->minimum > 0)
        model_row(dispatch->model, 0, INFINITY, TERMS({forward, 1}, {units, -line->minimum}),
                  "forward_min.%s.%s", asset->id, block->name);
    if (line->no_load_loss > 0)
        model_add_term(dispatch->model, block->balance[asset->to], units, -line->no_load_loss);
    /* To the AC lines, the end that sends is one more demand. */
    block->withdrawal += (asset->capacity + line->reverse_capacity + line->no_load_loss) *
                         (asset->candidate == CANDIDATE_NO ? 1 : asset->max_units);
}

static void add_dc_lines(const void *table, Dispatch *dispatch)
{
    const DcLine *lines = table_rows(table);
    for (const DcLine *line = lines; line < lines + table_count(table); line++)
        if (line->in_service && !operation_is_out(dispatch->operation, &line->asset))
            for (int i = 0; i < dispatch->block_count; i++)
                add_dc_line(line, dispatch, &dispatch->blocks[i]);
}

static void destroy_dc_lines(void *table)
{
    table_destroy(table);
}

const AssetKind dc_line_kind = {read_dc_lines, add_dc_lines, destroy_dc_lines};
