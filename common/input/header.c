#include "common/input/header.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"
#include "common/input/text.h"

/* Columns for the user's own remarks. */
static const char *const REMARKS[] = {"note", "notes", "comment", "comments", "remarks", NULL};

static char *heading_name(const char *heading)
{
    char *name = text_narrow(heading);
    name[strcspn(name, "([")] = '\0';
    return g_strstrip(name);
}

int header_field(const GPtrArray *fields, const char *heading)
{
    g_autofree char *name = heading_name(heading);
    return *name ? fields_find(fields, name) : -1;
}

/* The rows in which the header and its units may stand. */
typedef struct {
    const Grid *grid;
    const GridMerge **merges; /* [row * MOST_COLUMNS + column]; NULL if the sheet has none */
} Top;

enum { TOP_ROWS = MOST_TITLE_ROWS + 1 };

static const GridMerge **lay_merges(const Grid *grid)
{
    const GridMerge **cells =
        grid->merges->len ? g_new0(const GridMerge *, TOP_ROWS *MOST_COLUMNS) : NULL;
    for (guint i = 0; i < grid->merges->len; i++) {
        const GridMerge *merge = &g_array_index(grid->merges, GridMerge, i);
        for (int row = merge->first_row; row <= merge->last_row && row < TOP_ROWS; row++)
            for (int column = merge->first_column;
                 column <= merge->last_column && column < MOST_COLUMNS &&
                 !cells[row * MOST_COLUMNS + column];
                 column++)
                cells[row * MOST_COLUMNS + column] = merge;
    }
    return cells;
}

static const GridMerge *merge_at(Top top, int row, int column)
{
    return top.merges && row >= 0 ? top.merges[row * MOST_COLUMNS + column] : NULL;
}

/* A heading that is merged over several rows stands in each, and in its first column only. */
static const char *heading_at(Top top, int row, int column)
{
    const GridMerge *merge = merge_at(top, row, column);
    if (merge && merge->first_column != column)
        return "";
    return grid_cell(top.grid, merge ? merge->first_row : row, column);
}

/* A unit that is merged over several columns holds for each. */
static const char *unit_at(Top top, int row, int column)
{
    const GridMerge *merge = merge_at(top, row, column);
    if (merge && merge->first_row != row)
        return "";
    return grid_cell(top.grid, row, merge ? merge->first_column : column);
}

static int width_of(Top top, int row)
{
    int width = top.merges ? MOST_COLUMNS : 0;
    while (width > 0 && !*heading_at(top, row, width - 1))
        width--;
    return MAX(width, grid_row(top.grid, row)->count);
}

/* The first of the rows that name the most fields. */
static int find_row(Top top, const GPtrArray *fields)
{
    int best = -1;
    int most = 0;
    for (int row = 0; row < MIN((int)top.grid->rows->len, MOST_TITLE_ROWS); row++) {
        int known = 0;
        for (int column = width_of(top, row); column-- > 0;)
            known += header_field(fields, heading_at(top, row, column)) >= 0;
        if (known > most) {
            most = known;
            best = row;
        }
    }
    return best;
}

static Column read_heading(const char *heading, const GPtrArray *fields, const CellContext *context,
                           Faults *faults)
{
    if (!*heading)
        return (Column){.field = COLUMN_UNNAMED};
    Origin origin = context->origin;
    g_autofree char *name = heading_name(heading);
    Column column = {.field = header_field(fields, heading)};
    if (column.field >= 0) {
        const Field *field = fields->pdata[column.field];
        const char *unit = heading + strcspn(heading, "([");
        g_autofree char *place = g_strdup_printf("column '%s'", heading);
        if (*unit && field_is_numeric(field) &&
            !field_convert(field, unit, place, context, &column.conversion, faults))
            column.conversion = (Conversion){0};
        return column;
    }
    if (grid_is_error(name) || grid_is_error(heading)) {
        faults_add(faults, origin.file, origin.line,
                   "the heading '%s' is a formula without a result; type the column's name",
                   heading);
        return (Column){.field = COLUMN_IGNORED};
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
    return field_is_blank(&(Field){.type = FIELD_TEXT}, cell) || *cell == '(' || *cell == '[' ||
           names_match(cell, "unit") || names_match(cell, "units");
}

/* A row of units has no id, and no number in any column of numbers. */
static bool holds_units(Top top, int row, const GPtrArray *fields)
{
    bool has_unit = false;
    bool lacks_text = false;
    for (int i = row < (int)top.grid->rows->len ? width_of(top, row - 1) : 0; i-- > 0;) {
        int index = header_field(fields, heading_at(top, row - 1, i));
        const Field *field = index < 0 ? NULL : fields->pdata[index];
        const char *cell = unit_at(top, row, i);
        if (field && field->type == FIELD_TEXT && field->required) {
            if (!is_placeholder(cell) || cell[strcspn(cell, "0123456789")])
                return false;
            lacks_text = true;
        } else if (field_is_numeric(field) && *cell) {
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

/* With its unit: its own, one in the row below, or else one in a heading that is merged over it and
 * some of its neighbours, as in "Costs (k$)". */
static char *full_heading(Top top, int row, int column, bool units_below, const GPtrArray *fields)
{
    const char *name = heading_at(top, row, column);
    const char *unit = units_below && *name ? unit_at(top, row + 1, column) : "";
    if (*unit)
        return g_strdup_printf("%s (%s)", name, unit);
    const GridMerge *group = merge_at(top, row - 1, column);
    g_autofree char *own = text_narrow(name);
    if (!group || group->first_column == 0 || group->last_row >= row || strpbrk(own, "([") ||
        header_field(fields, name) < 0)
        return g_strdup(name);
    g_autofree char *title =
        text_narrow(grid_cell(top.grid, group->first_row, group->first_column));
    return g_strchomp(g_strjoin(" ", name, title + strcspn(title, "(["), NULL));
}

/* A compressor's cost in money per MW is by its power, not by the gas that it carries. */
static const Field *capacity_among(const GPtrArray *fields)
{
    int index = fields_find(fields, "capacity");
    return index >= 0 && fields_find(fields, "power_max") < 0 ? fields->pdata[index] : NULL;
}

Header *header_find(const Grid *grid, const GPtrArray *fields, Notation *notation, Faults *faults)
{
    g_autofree const GridMerge **merges = lay_merges(grid);
    Top top = {grid, merges};
    int row = find_row(top, fields);
    if (row < 0) {
        g_autofree char *hint = fields_hint(fields, "");
        faults_add(faults, grid->file, grid->rows->len ? grid_row(grid, 0)->line : 0,
                   "%s names the columns%s", grid->rows->len ? "no row" : "it is empty, so nothing",
                   hint);
        return NULL;
    }
    Origin origin = {grid->file, grid_row(grid, row)->line};
    Header *header = g_new(Header, 1);
    bool units = holds_units(top, row + 1, fields);
    *header = (Header){.line = origin.line,
                       .next_row = row + 1 + units,
                       .count = width_of(top, row),
                       .complete = true,
                       .capacity = capacity_among(fields)};
    CellContext context = {origin, .notation = notation, .capacity_field = header->capacity,
                           .in_heading = true};
    header->columns = g_new(Column, (guint)header->count);
    for (int i = 0; i < header->count; i++) {
        g_autofree char *heading = full_heading(top, row, i, units, fields);
        g_autofree char *narrow = text_narrow(heading);
        header->columns[i] = read_heading(narrow, fields, &context, faults);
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
