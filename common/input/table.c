#include "common/input/table.h"

#include "common/input/delimited.h"
#include "common/input/folder.h"
#include "common/input/header.h"
#include "common/input/names.h"

static const char *const FAILED_FORMULAS[] = {
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", UNCALCULATED_CELL, NULL};

struct Table {
    const TableSpec *spec;
    GPtrArray *fields; /* const Field * */
    char *file;
    GArray *rows;
    GHashTable *indices; /* id -> row + 1 */
    GPtrArray *ids;
    bool unreadable; /* already reported, so ids that it lacks are no news */
};

typedef struct {
    Table *table;
    const Grid *grid;
    const Header *header;
    DecimalMark mark;
    int usual_width; /* the fewest cells of a row that is not shorter than the header */
    Faults *faults;
} Reader;

static const Field *field_in(const Reader *reader, int column)
{
    int index = column < reader->header->count ? reader->header->columns[column].field : -1;
    return index < 0 ? NULL : reader->table->fields->pdata[index];
}

static bool is_numeric(const Field *field)
{
    return field && (field->type == FIELD_NUMBER || field->type == FIELD_INTEGER);
}

/* The table's own numbers show which mark it puts before decimals. */
static void survey(Reader *reader)
{
    const Grid *grid = reader->grid;
    unsigned marks = MARK_NONE;
    reader->usual_width = G_MAXINT;
    for (int row = reader->header->row + 1; row < (int)grid->rows->len; row++) {
        int width = grid_row(grid, row)->count;
        if (width >= reader->header->count)
            reader->usual_width = MIN(reader->usual_width, width);
        for (int column = 0; column < width; column++)
            if (is_numeric(field_in(reader, column)))
                marks |= number_mark(grid_cell(grid, row, column));
    }
    reader->mark = (DecimalMark)marks;
}

/* Without other evidence a point is a decimal point, except between the semicolons and tabs that
 * spreadsheets write where it groups thousands. */
static DecimalMark mark_for(const Reader *reader, const char *cell)
{
    if (!reader->grid->delimiter) /* a sheet's numbers say nothing of how its texts are meant */
        return strchr(cell, ',') ? MARK_NONE : MARK_POINT;
    bool in_doubt = reader->grid->delimiter == ';' || reader->grid->delimiter == '\t';
    if (reader->mark == MARK_NONE && !in_doubt && !strchr(cell, ','))
        return MARK_POINT;
    return reader->mark;
}

/* An unquoted "1,500" makes a row one cell too wide, even if its last cell is blank. */
static bool has_split_number(const Reader *reader, int row)
{
    const Grid *grid = reader->grid;
    if (grid->delimiter != ',' || grid_row(grid, row)->count <= reader->usual_width)
        return false;
    for (int column = 0; column < reader->header->count; column++)
        if (is_numeric(field_in(reader, column)) && *grid_cell(grid, row, column) &&
            g_ascii_isdigit(*grid_cell(grid, row, column + 1)))
            return true;
    return false;
}

static bool fits_header(const Reader *reader, int row)
{
    const Grid *grid = reader->grid;
    const GridRow *cells = grid_row(grid, row);
    const char *advice = grid->delimiter == ',' ? "; a value with a comma needs quotes" : "";
    for (int column = 0; column < cells->count; column++) {
        const char *cell = grid_cell(grid, row, column);
        if (*cell && (column >= reader->header->count ||
                      reader->header->columns[column].field == COLUMN_UNNAMED)) {
            faults_add(reader->faults, grid->file, cells->line,
                       "'%s' is in column %d, which has no heading%s", cell, column + 1, advice);
            return false;
        }
    }
    if (!has_split_number(reader, row))
        return true;
    faults_add(reader->faults, grid->file, cells->line, "the row has %d cells and the header %d%s",
               cells->count, reader->header->count, advice);
    return false;
}

static void read_cell(const Reader *reader, int row, int column, Origin *target)
{
    const Field *field = field_in(reader, column);
    const char *cell = grid_cell(reader->grid, row, column);
    if (!*cell) {
        if (field->required)
            faults_add(reader->faults, target->file, target->line, "%s is blank", field->name);
        return;
    }
    if (*cell == '#' && g_strv_contains(FAILED_FORMULAS, cell)) {
        faults_add(reader->faults, target->file, target->line,
                   "%s is a formula without a result (%s); mend it in the spreadsheet, and save",
                   field->name, cell);
        return;
    }
    g_autofree char *signed_cell = NULL;
    if (reader->header->columns[column].percent && is_numeric(field) && !strchr(cell, '%'))
        cell = signed_cell = g_strconcat(cell, "%", NULL);
    if (field->type == FIELD_TEXT)
        cell = delimited_unguard(cell);
    field_parse(field, target, cell, mark_for(reader, cell), *target, reader->faults);
}

static Origin *row_at(const Table *table, guint index)
{
    return (Origin *)(void *)(table->rows->data + index * table->spec->row_size);
}

static void index_row(Table *table, const Field *field, Origin *row, Faults *faults)
{
    char *id = G_STRUCT_MEMBER(char *, row, field->offset);
    if (!id)
        return;
    int first = table_find(table, id);
    if (first >= 0) {
        if (!table->spec->repeats_ids)
            faults_add(faults, row->file, row->line, "duplicate id '%s': line %d has it too", id,
                       row_at(table, (guint)first)->line);
        return;
    }
    g_hash_table_insert(table->indices, id, GUINT_TO_POINTER(table->rows->len));
    g_ptr_array_add(table->ids, id);
}

static void read_row(const Reader *reader, int row)
{
    Table *table = reader->table;
    g_array_set_size(table->rows, table->rows->len + 1);
    Origin *target = row_at(table, table->rows->len - 1);
    *target = (Origin){table->file, grid_row(reader->grid, row)->line};
    for (guint i = 0; i < table->fields->len; i++)
        field_preset(table->fields->pdata[i], target);
    bool fits = fits_header(reader, row);
    for (int column = 0; column < reader->header->count; column++) {
        const Field *field = field_in(reader, column);
        if (field && (fits || field->type == FIELD_TEXT))
            read_cell(reader, row, column, target);
        if (field && field->type == FIELD_TEXT && g_str_equal(field->name, "id"))
            index_row(table, field, target, reader->faults);
    }
    /* Later checks may use a required text without testing it. */
    for (guint i = 0; i < table->fields->len; i++) {
        const Field *field = table->fields->pdata[i];
        if (field->required && field->type == FIELD_TEXT &&
            !G_STRUCT_MEMBER(char *, target, field->offset))
            G_STRUCT_MEMBER(char *, target, field->offset) = g_strdup("");
    }
}

/* `grid` is NULL for a table that is absent or, if `failed`, unreadable. */
static Table *table_new(const TableSpec *spec, const char *file, const Grid *grid, bool failed,
                        Faults *faults)
{
    Table *table = g_new0(Table, 1);
    table->spec = spec;
    table->fields = fields_join(spec->fields, spec->shared_fields);
    table->file = g_strdup(grid ? grid->file : file);
    table->rows = g_array_sized_new(FALSE, TRUE, (guint)spec->row_size, 1);
    table->indices = g_hash_table_new(g_str_hash, g_str_equal);
    table->ids = g_ptr_array_new();
    table->unreadable = failed;
    if (!grid || (spec->optional && grid->rows->len == 0))
        return table;
    g_autoptr(Header) header = header_find(grid, table->fields, faults);
    table->unreadable = !header || !header->complete;
    if (!header)
        return table;
    Reader reader = {.table = table, .grid = grid, .header = header, .faults = faults};
    survey(&reader);
    for (int row = header->row + 1; row < (int)grid->rows->len; row++)
        read_row(&reader, row);
    return table;
}

Table *table_read(const TableSpec *spec, const char *folder, Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(Grid) grid = folder_read_grid(spec, folder, faults);
    g_autofree char *file = table_path(spec, folder);
    return table_new(spec, file, grid, faults_count(faults) > before, faults);
}

Table *table_read_file(const TableSpec *spec, const char *file, Faults *faults)
{
    g_autoptr(Grid) grid = file_read_grid(spec, file, faults);
    return table_new(spec, file, grid, !grid, faults);
}

void table_destroy(Table *table)
{
    if (!table)
        return;
    for (guint row = 0; row < table->rows->len; row++)
        for (guint i = 0; i < table->fields->len; i++)
            field_clear(table->fields->pdata[i], row_at(table, row));
    g_ptr_array_unref(table->fields);
    g_array_unref(table->rows);
    g_hash_table_unref(table->indices);
    g_ptr_array_unref(table->ids);
    g_free(table->file);
    g_free(table);
}

int table_count(const Table *table)
{
    return (int)table->rows->len;
}

void *table_rows(const Table *table)
{
    return table->rows->data;
}

const char *table_file(const Table *table)
{
    return table->file;
}

int table_find(const Table *table, const char *id)
{
    return id ? GPOINTER_TO_INT(g_hash_table_lookup(table->indices, id)) - 1 : -1;
}

int table_resolve(const Table *table, const char *id, Origin origin, const char *column,
                  Faults *faults)
{
    int index = table_find(table, id);
    bool reported = table->unreadable || ((!id || !*id) && faults_count(faults) > 0);
    if (index >= 0 || reported)
        return index;
    id = id ? id : "";
    g_autofree char *hint = faults_are_full(faults) ? g_strdup("") : names_hint(id, table->ids);
    g_autofree char *name = g_path_get_basename(table->file);
    faults_add(faults, origin.file, origin.line, "%s: unknown id '%s', which is not in %s%s",
               column, id, name, hint);
    return -1;
}
