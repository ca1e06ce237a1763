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

static bool is_total_word(const char *cell)
{
    for (const char *const *word = TOTALS; *word; word++)
        if (names_match(cell, *word))
            return true;
    return false;
}

/* What a last row holds besides a word such as "Total". */
typedef struct {
    int labels;
    int texts;
    int sums; /* numbers that sum their column, give or take rounding */
    int other_numbers;
    bool incomplete; /* it lacks a cell that a row of data must have */
} LastRow;

static void weigh_number(const Body *body, int last, int column, LastRow *found)
{
    double sum = 0;
    for (int row = body->first_row; row < last; row++)
        sum += number_at(body, row, column);
    if (fabs(number_at(body, last, column) - sum) > 0.01 * fabs(sum))
        found->other_numbers++;
    else
        found->sums += sum != 0;
}

static LastRow weigh_last_row(const Body *body, int last)
{
    LastRow found = {0};
    for (int column = 0; column < body->header->count; column++)
        found.labels += is_total_word(grid_cell(body->grid, last, column));
    for (int column = 0; found.labels > 0 && column < body->header->count; column++) {
        const Field *field = field_in(body, column);
        const char *cell = grid_cell(body->grid, last, column);
        if (!field || is_total_word(cell))
            continue;
        if (!*cell || g_str_equal(cell, "-"))
            found.incomplete |= field->required;
        else if (is_numeric(field))
            weigh_number(body, last, column, &found);
        else
            found.texts++;
    }
    return found;
}

/* A site may be called Total, so a row is left out only if nothing in it speaks of data. */
static void drop_total(Body *body)
{
    int last = body->end_row - 1;
    LastRow found = last > body->first_row ? weigh_last_row(body, last) : (LastRow){0};
    if (found.sums == 0)
        return;
    const char *file = body->grid->file;
    int line = grid_row(body->grid, last)->line;
    if (found.incomplete || found.texts + found.other_numbers == 0) {
        faults_warn(body->faults, file, line,
                    "this row is a total of those above it, so it is not read");
        body->end_row--;
    } else if (found.texts > 0) {
        faults_warn(body->faults, file, line,
                    "this row is read as data; if it is a total of those above it, delete it");
    } else {
        faults_add(body->faults, file, line,
                   "only some of this row's numbers are totals of those above it; if it is data, "
                   "move it up, and if it is a total, delete it");
    }
}

/* A number where one belongs, or else all that a row needs and nothing that reads like prose. */
static bool looks_like_data(const Body *body, const Grid *comments, int row)
{
    bool filled = false;
    bool fits = true;
    bool full_width = grid_row(comments, row)->count == body->header->count;
    for (int column = 1; column < body->header->count; column++) {
        const Field *field = field_in(body, column);
        const char *cell = grid_cell(comments, row, column);
        if (!field)
            continue;
        if (is_numeric(field) && number_parse(cell, body->mark).state != NUMBER_INVALID)
            return true;
        filled |= *cell != 0;
        if (!*cell)
            fits &= !field->required;
        else if (is_numeric(field))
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
    drop_total(&body);
    doubt_comments(&body);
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
