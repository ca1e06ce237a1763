#include "common/input/header.h"

#include "common/input/names.h"
#include "common/input/units.h"

/* Columns for the user's own remarks. */
static const char *const REMARKS[] = {"note", "notes", "comment", "comments", "remarks", NULL};

static char *heading_name(const char *heading)
{
    return g_strstrip(g_strndup(heading, strcspn(heading, "([")));
}

int header_field(const GPtrArray *fields, const char *heading)
{
    g_autofree char *name = heading_name(heading);
    return *name ? fields_find(fields, name) : -1;
}

/* The first of the rows that name the most fields. */
static int find_row(const Grid *grid, const GPtrArray *fields)
{
    int best = -1;
    int most = 0;
    for (int row = 0; row < MIN((int)grid->rows->len, MOST_TITLE_ROWS); row++) {
        int known = 0;
        for (int column = 0; column < grid_row(grid, row)->count; column++)
            known += header_field(fields, grid_cell(grid, row, column)) >= 0;
        if (known > most) {
            most = known;
            best = row;
        }
    }
    return best;
}

static Column read_heading(const char *heading, const GPtrArray *fields, Origin origin,
                           Faults *faults)
{
    if (!*heading)
        return (Column){.field = COLUMN_UNNAMED};
    g_autofree char *name = heading_name(heading);
    int index = header_field(fields, heading);
    if (index >= 0) {
        const Field *field = fields->pdata[index];
        const char *unit = heading + strlen(name);
        if (units_conflict(unit, field->unit))
            faults_add(faults, origin.file, origin.line,
                       "column '%s' must be in %s: convert its numbers, as nothing else will",
                       heading, field->unit);
        return (Column){index, strchr(unit, '%') || strcasestr(unit, "percent")};
    }
    g_autofree char *folded = names_fold(name);
    if (*heading != '#' && !g_strv_contains(REMARKS, folded)) {
        g_autofree char *hint = fields_hint(fields, name);
        const char *advice =
            g_str_has_suffix(hint, "?") ? "" : " (a heading that starts with # is skipped)";
        faults_add(faults, origin.file, origin.line, "unknown column '%s'%s%s", heading, advice,
                   hint);
    }
    return (Column){.field = COLUMN_IGNORED};
}

static bool is_placeholder(const char *cell)
{
    return !*cell || g_str_equal(cell, "-") || *cell == '(' || *cell == '[' ||
           names_match(cell, "unit") || names_match(cell, "units");
}

/* A row of units has no id, and no number in any column of numbers. */
static bool holds_units(const Grid *grid, int row, const GPtrArray *fields)
{
    bool has_unit = false;
    bool lacks_text = false;
    for (int i = 0; row < (int)grid->rows->len && i < grid_row(grid, row - 1)->count; i++) {
        int index = header_field(fields, grid_cell(grid, row - 1, i));
        const Field *field = index < 0 ? NULL : fields->pdata[index];
        const char *cell = grid_cell(grid, row, i);
        if (field && field->type == FIELD_TEXT && field->required) {
            if (!is_placeholder(cell) || cell[strcspn(cell, "0123456789")])
                return false;
            lacks_text = true;
        } else if (field && field->type == FIELD_NUMBER && *cell) {
            if (number_parse(cell, MARK_NONE).state != NUMBER_INVALID)
                return false;
            has_unit = true;
        }
    }
    return has_unit && lacks_text;
}

static void match_fields(Header *header, const GPtrArray *fields, Origin origin, Faults *faults)
{
    for (guint i = 0; i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        bool found = false;
        for (Column *column = header->columns; column < header->columns + header->count; column++) {
            if (column->field != (int)i)
                continue;
            if (found) {
                faults_add(faults, origin.file, origin.line, "column '%s' is given twice",
                           field->name);
                column->field = COLUMN_IGNORED;
            }
            found = true;
        }
        if (field->required && !found) {
            faults_add(faults, origin.file, origin.line, "column '%s' is missing", field->name);
            header->complete = false;
        }
    }
}

Header *header_find(const Grid *grid, const GPtrArray *fields, Faults *faults)
{
    int row = find_row(grid, fields);
    if (row < 0) {
        g_autofree char *hint = fields_hint(fields, "");
        faults_add(faults, grid->file, grid->rows->len ? grid_row(grid, 0)->line : 0,
                   "%s names the columns%s", grid->rows->len ? "no row" : "it is empty, so nothing",
                   hint);
        return NULL;
    }
    Origin origin = {grid->file, grid_row(grid, row)->line};
    Header *header = g_new(Header, 1);
    bool units = holds_units(grid, row + 1, fields);
    *header = (Header){.line = origin.line,
                       .next_row = row + 1 + units,
                       .count = grid_row(grid, row)->count,
                       .complete = true};
    header->columns = g_new(Column, (guint)header->count);
    for (int i = 0; i < header->count; i++) {
        const char *name = grid_cell(grid, row, i);
        const char *unit = units && *name ? grid_cell(grid, row + 1, i) : "";
        g_autofree char *heading = *unit ? g_strdup_printf("%s (%s)", name, unit) : g_strdup(name);
        header->columns[i] = read_heading(heading, fields, origin, faults);
    }
    match_fields(header, fields, origin, faults);
    return header;
}

void header_destroy(Header *header)
{
    if (header)
        g_free(header->columns);
    g_free(header);
}
