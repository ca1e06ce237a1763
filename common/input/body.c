#include "common/input/body.h"

#include "common/input/sheets/delimited.h"
#include "common/input/totals.h"

const Field *body_field(const Body *body, int column)
{
    int index = column < body->header->count ? body->header->columns[column].field : -1;
    return index < 0 ? NULL : body->fields->pdata[index];
}

static DecimalMark mark_in(const char *cell)
{
    if (!cell[strspn(cell, "0123456789.,-")])
        return number_mark(cell);
    g_autofree char *unit = NULL;
    g_autofree char *digits = number_split(cell, &unit);
    return number_mark(digits);
}

/* The table's own numbers show which mark it puts before decimals; in a sheet, those typed as text.
 */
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
            if (field_is_numeric(body_field(body, column)) && !grid_is_number(grid, row, column))
                marks |= mark_in(grid_cell(grid, row, column));
    }
    body->mark = (DecimalMark)marks;
}

/* An unquoted "1,500" makes a row one cell too wide, even if its last cell is blank. */
static bool has_split_number(const Body *body, int row)
{
    const Grid *grid = body->grid;
    if (grid->delimiter != ',' || grid_row(grid, row)->count <= body->usual_width)
        return false;
    for (int column = 0; column < body->header->count; column++)
        if (field_is_numeric(body_field(body, column)) && *grid_cell(grid, row, column) &&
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
        if (!field_is_blank(NULL, cell) &&
            (column >= body->header->count ||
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
    const Field *field = body_field(body, column);
    const char *cell = grid_cell(body->grid, row, column);
    if (field_is_blank(field, cell)) {
        if (field->required)
            faults_add(body->faults, target->file, target->line, "%s is blank", field->name);
        return;
    }
    if (grid_is_error(cell)) {
        faults_add(body->faults, target->file, target->line,
                   "%s is a formula without a result (%s); recalculate or mend it in the "
                   "spreadsheet and save, or type its value",
                   field->name, cell);
        return;
    }
    CellContext context = {*target,
                           grid_mark(body->grid, row, column, body->mark),
                           body->notation,
                           body->header->columns[column].conversion,
                           body->header->capacity,
                           false};
    field_parse(field, target, field->type == FIELD_TEXT ? delimited_unguard(cell) : cell, &context,
                body->faults);
}

/* Only the first of merged cells has the value, so the others would read as blank. */
static void refuse_merges(const Body *body)
{
    const Grid *grid = body->grid;
    for (guint i = 0; i < grid->merges->len; i++) {
        const GridMerge *merge = &g_array_index(grid->merges, GridMerge, i);
        if (merge->last_row < body->first_row || merge->first_row >= body->end_row)
            continue;
        int columns = 0;
        for (int column = merge->first_column;
             column <= merge->last_column && column < body->header->count && columns < 2; column++)
            columns += body_field(body, column) != NULL;
        bool tall = merge->last_row > merge->first_row;
        if (columns > 1 || (columns == 1 && (tall || !body_field(body, merge->first_column))))
            faults_add(body->faults, grid->file, grid_row(grid, merge->first_row)->line,
                       "the cells %s are merged; give each its own value", merge->name);
    }
}

/* Among prices, a blank is more often one that is missing than a 0. */
static void doubt_blanks(const Body *body, int column)
{
    const Field *field = body_field(body, column);
    int first = 0;
    int blanks = 0;
    bool priced = false;
    for (int row = body->first_row; field && field->rarely_blank && row < body->end_row; row++) {
        const char *cell = grid_cell(body->grid, row, column);
        if (field_is_blank(field, cell) && blanks++ == 0)
            first = grid_row(body->grid, row)->line;
        priced |= strpbrk(cell, "123456789") != NULL;
    }
    if (blanks > 0 && priced)
        faults_warn(
            body->faults, body->grid->file, first,
            "%s is blank in %d row%s from here on, and counts as 0; write 0 if that is meant",
            field->name, blanks, blanks == 1 ? "" : "s");
}

/* A number where one belongs, or else all that a row needs and nothing that reads like prose. */
static bool looks_like_data(const Body *body, const Grid *comments, int row)
{
    bool filled = false;
    bool fits = true;
    bool full_width = grid_row(comments, row)->count == body->header->count;
    for (int column = 1; column < body->header->count; column++) {
        const Field *field = body_field(body, column);
        const char *cell = grid_cell(comments, row, column);
        if (!field)
            continue;
        if (field_is_numeric(field) && number_parse(cell, body->mark).state != NUMBER_INVALID)
            return true;
        filled |= *cell != 0;
        if (!*cell)
            fits &= !field->required;
        else if (field_is_numeric(field))
            fits &= field_is_unlimited(cell);
        else
            fits &= full_width || !strchr(cell, ' ');
    }
    return filled && fits;
}

/* Such a line is as likely a row that was switched off as one whose id starts with "# ". */
static void doubt_comments(const Body *body)
{
    const Grid *comments = body->grid->comments;
    for (int row = 0; comments && row < (int)comments->rows->len; row++) {
        int line = grid_row(comments, row)->line;
        if (line > body->header->line && looks_like_data(body, comments, row))
            faults_add(body->faults, comments->file, line,
                       "'%s' starts like a comment, but the line holds a row of data; to read it, "
                       "put that cell in quotes, and to leave it out, move it above the header",
                       grid_cell(comments, row, 0));
    }
}

/* People leave off a row's last blanks, but then they do so in most rows. A lone short row may have
 * lost a cell, or the file its end. */
static void doubt_rows(const Body *body)
{
    const Grid *grid = body->grid;
    int named = body->header->count;
    while (named > 0 && !body_field(body, named - 1))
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

Body body_of(const Grid *grid, const Header *header, const GPtrArray *fields, Notation *notation,
             Faults *faults)
{
    Body body = {.grid = grid,
                 .header = header,
                 .fields = fields,
                 .notation = notation,
                 .faults = faults,
                 .first_row = header->next_row,
                 .end_row = (int)grid->rows->len};
    survey(&body);
    totals_find(&body);
    refuse_merges(&body);
    for (int column = 0; column < header->count; column++)
        doubt_blanks(&body, column);
    doubt_comments(&body);
    doubt_rows(&body);
    return body;
}

void body_read_row(const Body *body, int row, Origin *target)
{
    for (guint i = 0; i < body->fields->len; i++)
        field_preset(body->fields->pdata[i], target);
    bool fits = fits_header(body, row);
    /* The capacity comes first, as other cells may be in terms of it. */
    for (int pass = 0; pass < 2; pass++) {
        for (int column = 0; column < body->header->count; column++) {
            const Field *field = body_field(body, column);
            if (field && (fits || field->type == FIELD_TEXT) &&
                (field == body->header->capacity) == (pass == 0))
                read_cell(body, row, column, target);
        }
    }
    for (guint i = 0; i < body->fields->len; i++) {
        const Field *field = body->fields->pdata[i];
        if (field->required && field->type == FIELD_TEXT &&
            !G_STRUCT_MEMBER(char *, target, field->offset))
            G_STRUCT_MEMBER(char *, target, field->offset) = g_strdup("");
    }
}

void body_follow_capacity(const Body *body, int row, Origin *target)
{
    for (int column = 0; column < body->header->count; column++) {
        const Field *field = body_field(body, column);
        if (field_is_numeric(field) && field != body->header->capacity)
            read_cell(body, row, column, target);
    }
}
