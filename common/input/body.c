#include "common/input/body.h"

#include "common/input/delimited.h"
#include "common/input/names.h"

#include <math.h>

static const char *const TOTALS[] = {"total", "total:", "totals", "grand total", "sum", NULL};
static const char *const FAILED_FORMULAS[] = {
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", UNCALCULATED_CELL, NULL};

static const Field *field_in(const Body *body, int column)
{
    int index = column < body->header->count ? body->header->columns[column].field : -1;
    return index < 0 ? NULL : body->fields->pdata[index];
}

static bool is_numeric(const Field *field)
{
    return field && (field->type == FIELD_NUMBER || field->type == FIELD_INTEGER);
}

/* The table's own numbers show which mark it puts before decimals. */
static void survey(Body *body)
{
    const Grid *grid = body->grid;
    unsigned marks = MARK_NONE;
    body->usual_width = G_MAXINT;
    for (int row = body->first_row; row < body->end_row; row++) {
        int width = grid_row(grid, row)->count;
        if (width >= body->header->count)
            body->usual_width = MIN(body->usual_width, width);
        for (int column = 0; column < width; column++)
            if (is_numeric(field_in(body, column)))
                marks |= number_mark(grid_cell(grid, row, column));
    }
    body->mark = (DecimalMark)marks;
}

/* Without other evidence a point is a decimal point, except between the semicolons and tabs that
 * spreadsheets write where it groups thousands. */
static DecimalMark mark_for(const Body *body, const char *cell)
{
    if (!body->grid->delimiter) /* a sheet's numbers say nothing of how its texts are meant */
        return strchr(cell, ',') ? MARK_NONE : MARK_POINT;
    bool in_doubt = body->grid->delimiter == ';' || body->grid->delimiter == '\t';
    if (body->mark == MARK_NONE && !in_doubt && !strchr(cell, ','))
        return MARK_POINT;
    return body->mark;
}

/* An unquoted "1,500" makes a row one cell too wide, even if its last cell is blank. */
static bool has_split_number(const Body *body, int row)
{
    const Grid *grid = body->grid;
    if (grid->delimiter != ',' || grid_row(grid, row)->count <= body->usual_width)
        return false;
    for (int column = 0; column < body->header->count; column++)
        if (is_numeric(field_in(body, column)) && *grid_cell(grid, row, column) &&
            g_ascii_isdigit(*grid_cell(grid, row, column + 1)))
            return true;
    return false;
}

static bool fits_header(const Body *body, int row)
{
    const Grid *grid = body->grid;
    const GridRow *cells = grid_row(grid, row);
    const char *advice = grid->delimiter == ',' ? "; a value with a comma needs quotes" : "";
    for (int column = 0; column < cells->count; column++) {
        const char *cell = grid_cell(grid, row, column);
        if (*cell && (column >= body->header->count ||
                      body->header->columns[column].field == COLUMN_UNNAMED)) {
            faults_add(body->faults, grid->file, cells->line,
                       "'%s' is in column %d, which has no heading%s", cell, column + 1, advice);
            return false;
        }
    }
    if (!has_split_number(body, row))
        return true;
    faults_add(body->faults, grid->file, cells->line, "the row has %d cells and the header %d%s",
               cells->count, body->header->count, advice);
    return false;
}

static void read_cell(const Body *body, int row, int column, Origin *target)
{
    const Field *field = field_in(body, column);
    const char *cell = grid_cell(body->grid, row, column);
    if (!*cell) {
        if (field->required)
            faults_add(body->faults, target->file, target->line, "%s is blank", field->name);
        return;
    }
    if (*cell == '#' && g_strv_contains(FAILED_FORMULAS, cell)) {
        faults_add(body->faults, target->file, target->line,
                   "%s is a formula without a result (%s); mend it in the spreadsheet, and save",
                   field->name, cell);
        return;
    }
    g_autofree char *signed_cell = NULL;
    if (body->header->columns[column].percent && is_numeric(field) && !strchr(cell, '%'))
        signed_cell = g_strconcat(cell, "%", NULL);
    cell = signed_cell ? signed_cell : cell;
    if (field->type == FIELD_TEXT)
        cell = delimited_unguard(cell);
    field_parse(field, target, cell, mark_for(body, cell), *target, body->faults);
}

static double number_at(const Body *body, int row, int column)
{
    Number number = number_parse(grid_cell(body->grid, row, column), body->mark);
    return number.state == NUMBER_INVALID ? 0 : number.value;
}

static bool says_total(const Body *body, int row)
{
    for (int column = 0; column < body->header->count; column++) {
        const char *cell = grid_cell(body->grid, row, column);
        for (const char *const *word = TOTALS; *word; word++)
            if (names_match(cell, *word))
                return true;
    }
    return false;
}

/* A site may be called Total, so the row must also sum a column, give or take rounding. */
static bool is_total(const Body *body, int last)
{
    if (last <= body->first_row || !says_total(body, last))
        return false;
    for (int column = 0; column < body->header->count; column++) {
        double sum = 0;
        for (int row = body->first_row; row < last && is_numeric(field_in(body, column)); row++)
            sum += number_at(body, row, column);
        if (sum != 0 && fabs(number_at(body, last, column) - sum) <= 0.01 * fabs(sum))
            return true;
    }
    return false;
}

/* People leave off a row's last blanks, but then they do so in most rows. A lone short row may have
 * lost a cell, or the file its end. */
static void doubt_rows(const Body *body)
{
    const Grid *grid = body->grid;
    int named = body->header->count;
    while (named > 0 && !field_in(body, named - 1))
        named--;
    int short_rows = 0;
    const GridRow *first_short = NULL;
    for (int row = body->first_row; row < body->end_row; row++) {
        const GridRow *cells = grid_row(grid, row);
        if (cells->count < named && short_rows++ == 0)
            first_short = cells;
        const char *start = grid_cell(grid, row, 0);
        if (start[0] == '#' && g_ascii_islower(start[1]))
            faults_warn(body->faults, grid->file, cells->line,
                        "'%s' is read as data; a comment starts with '# '", start);
    }
    if (grid->delimiter && first_short && 2 * short_rows < body->end_row - body->first_row)
        faults_warn(body->faults, grid->file, first_short->line,
                    "the row has %d cells and the header %d, so the last are read as blank",
                    first_short->count, named);
}

Body body_of(const Grid *grid, const Header *header, const GPtrArray *fields, Faults *faults)
{
    Body body = {.grid = grid,
                 .header = header,
                 .fields = fields,
                 .faults = faults,
                 .first_row = header->next_row,
                 .end_row = (int)grid->rows->len};
    survey(&body);
    if (is_total(&body, body.end_row - 1))
        faults_warn(faults, grid->file, grid_row(grid, --body.end_row)->line,
                    "this row is a total of those above it, so it is not read");
    doubt_rows(&body);
    return body;
}

void body_read_row(const Body *body, int row, Origin *target)
{
    for (guint i = 0; i < body->fields->len; i++)
        field_preset(body->fields->pdata[i], target);
    bool fits = fits_header(body, row);
    for (int column = 0; column < body->header->count; column++) {
        const Field *field = field_in(body, column);
        if (field && (fits || field->type == FIELD_TEXT))
            read_cell(body, row, column, target);
    }
    for (guint i = 0; i < body->fields->len; i++) {
        const Field *field = body->fields->pdata[i];
        if (field->required && field->type == FIELD_TEXT &&
            !G_STRUCT_MEMBER(char *, target, field->offset))
            G_STRUCT_MEMBER(char *, target, field->offset) = g_strdup("");
    }
}
