#include "electricity_agent/uprating.h"

const TableSpec uprating_table = {
    .name = "upratings",
    .help = "Further capacity on existing lines, as from new conductors. The reactance stays as "
            "it is, so an uprating may be `sized`.",
    .row_size = sizeof(Uprating),
    .fields =
        (const Field[]){
            {"line", FIELD_TEXT, offsetof(Uprating, line_id), .required = true,
             .help = "A row of lines that is no candidate. It can have one uprating."},
            {"capacity", FIELD_NUMBER, offsetof(Uprating, asset.capacity), .required = true,
             .range = RANGE_NON_NEGATIVE, .unit = "MW",
             .help = "What one unit adds to the line's rating."},
            {0},
        },
    .shared_fields = asset_fields,
    .optional = true,
};

static void attach(PowerSystem *system, Uprating *uprating, Line *line, Faults *faults)
{
    Asset *asset = &uprating->asset;
    Origin at = asset->origin;
    if (line->asset.candidate != CANDIDATE_NO || isinf(line->asset.capacity))
        faults_add(faults, at.file, at.line,
                   "line: '%s' must have a capacity and be no candidate, to be uprated",
                   line->asset.id);
    else if (line->uprating)
        faults_add(faults, at.file, at.line, "line: '%s' already has the uprating '%s'",
                   line->asset.id, line->uprating->asset.id);
    line->uprating = uprating;
    asset->table = uprating_table.name;
    asset->from = table_find(system->buses, line->from_id);
    asset->to = table_find(system->buses, line->to_id);
    if (line->in_service)
        operator_add_asset(&system->base, asset, faults);
}

Table *upratings_read(PowerSystem *system, const Table *lines, const char *folder, Faults *faults)
{
    Table *table = table_read(&uprating_table, folder, &system->base.notation, faults);
    Uprating *rows = table_rows(table);
    for (Uprating *row = rows; row < rows + table_count(table); row++) {
        int line = table_resolve(lines, row->line_id, row->asset.origin, "line", faults);
        if (line >= 0)
            attach(system, row, (Line *)table_rows(lines) + line, faults);
    }
    return table;
}

double uprating_most(const Line *line)
{
    const Asset *more = line->uprating ? &line->uprating->asset : NULL;
    if (!more)
        return line->asset.capacity;
    return line->asset.capacity +
           more->capacity * (more->candidate == CANDIDATE_NO ? 1 : more->max_units);
}

/* |flow| ≤ the line's capacity + the uprating's · its units. */
void uprating_limit_flow(const Dispatch *dispatch, const Block *block, const Line *line, Var flow)
{
    const Asset *more = &line->uprating->asset;
    for (int sign = 1; sign >= -1; sign -= 2) {
        Row row = model_row(dispatch->model, -INFINITY, line->asset.capacity, TERMS({flow, sign}),
                            "flow_%s.%s.%s", sign > 0 ? "max" : "min", line->asset.id, block->name);
        if (!operation_is_out(dispatch->operation, more))
            model_add_term(dispatch->model, row, operation_units(dispatch->operation, more, 0),
                           -more->capacity);
    }
}
