#include "common/input/table.h"

#include "common/input/cell_changes.h"
#include "common/input/folder.h"
#include "common/input/names.h"

#include <math.h>

enum { MOST_IDS_COMPARED = 20000 };

struct Table {
    const TableSpec *spec;
    GPtrArray *fields; /* const Field * */
    char *file;
    GArray *rows;
    GHashTable *indices;  /* id -> row + 1 */
    GHashTable *caseless; /* from fold_ids; NULL until it is needed */
    GPtrArray *ids;
    bool unreadable; /* already reported, so ids that it lacks are no news */
};

static Origin *row_at(const Table *table, guint index)
{
    return (Origin *)(void *)(table->rows->data + index * table->spec->row_size);
}

static int find_exactly(const Table *table, const char *id)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(table->indices, id)) - 1;
}

static void index_row(Table *table, const Field *field, Origin *row, Faults *faults)
{
    char *id = field->type == FIELD_TEXT ? G_STRUCT_MEMBER(char *, row, field->offset) : NULL;
    if (!id || !*id)
        return;
    int first = find_exactly(table, id);
    if (first >= 0) {
        if (!table->spec->repeats_ids)
            faults_add(faults, row->file, row->line, "duplicate id '%s': line %d has it too", id,
                       row_at(table, (guint)first)->line);
        return;
    }
    g_hash_table_insert(table->indices, id, GUINT_TO_POINTER(table->rows->len));
    g_ptr_array_add(table->ids, id);
}

static void clear_rows(Table *table)
{
    g_hash_table_remove_all(table->indices);
    g_ptr_array_set_size(table->ids, 0);
    for (guint row = 0; row < table->rows->len; row++)
        for (guint i = 0; i < table->fields->len; i++)
            field_clear(table->fields->pdata[i], row_at(table, row));
    g_array_set_size(table->rows, 0);
}

static void read_rows(Table *table, const Grid *grid, const Header *header, Notation *notation,
                      Faults *faults)
{
    Body body = body_of(grid, header, table->fields, notation, faults);
    int id = fields_find(table->fields, "id");
    for (int row = body.first_row; row < body.end_row; row++) {
        g_array_set_size(table->rows, table->rows->len + 1);
        Origin *target = row_at(table, table->rows->len - 1);
        *target = (Origin){table->file, grid_row(grid, row)->line};
        body_read_row(&body, row, target);
        if (id >= 0)
            index_row(table, table->fields->pdata[id], target, faults);
    }
    /* Rows that all lack a column would each fail later checks for that one cause. */
    if (!header->complete)
        clear_rows(table);
    else
        cell_changes_apply(table->spec->name, &body, table->rows);
}

/* `grid` is NULL for a table that is absent or, if `failed`, unreadable. */
static Table *table_new(const TableSpec *spec, const char *file, const Grid *grid, bool failed,
                        Notation *notation, Faults *faults)
{
    Table *table = g_new0(Table, 1);
    table->spec = spec;
    table->fields = fields_join(spec->fields, spec->shared_fields);
    table->file = g_strdup(grid ? grid->file : file);
    table->rows =
        g_array_sized_new(FALSE, TRUE, (guint)spec->row_size, grid ? grid->rows->len + 1 : 1);
    table->indices = g_hash_table_new(g_str_hash, g_str_equal);
    table->ids = g_ptr_array_new();
    table->unreadable = failed;
    Notation unstated = {0};
    notation = notation ? notation : &unstated;
    if (!grid || (spec->optional && grid->rows->len == 0)) {
        Body none = {.header = &(Header){0},
                     .fields = table->fields,
                     .notation = notation,
                     .faults = faults};
        if (!failed)
            cell_changes_apply(spec->name, &none, table->rows);
        return table;
    }
    g_autoptr(Header) header = header_find(grid, table->fields, notation, faults);
    table->unreadable = !header || !header->complete;
    if (header)
        read_rows(table, grid, header, notation, faults);
    return table;
}

Table *table_read(const TableSpec *spec, const char *folder, Notation *notation, Faults *faults)
{
    int before = faults_count(faults);
    g_autoptr(Grid) grid =
        folder_read_grid(spec, folder, notation ? notation->encoding : NULL, faults);
    g_autofree char *file = table_path(spec, folder);
    return table_new(spec, file, grid, faults_count(faults) > before, notation, faults);
}

Table *table_read_connections(const TableSpec *spec, const char *folder, const Table *sites,
                              Notation *notation, Faults *faults)
{
    if (table_count(sites) != 1 || table_exists(spec, folder))
        return table_read(spec, folder, notation, faults);
    g_autofree char *file = table_path(spec, folder);
    return table_new(spec, file, NULL, false, notation, faults);
}

Table *table_read_file(const TableSpec *spec, const char *file, Faults *faults)
{
    g_autoptr(Grid) grid = file_read_grid(spec, file, faults);
    return table_new(spec, file, grid, !grid, NULL, faults);
}

void table_check_changes(const TableSpec *const *specs, const Notation *notation, Faults *faults)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (; *specs; specs++)
        g_ptr_array_add(names, (char *)(*specs)->name);
    cell_changes_check(notation->changes, names, faults);
}

void table_destroy(Table *table)
{
    if (!table)
        return;
    clear_rows(table);
    g_ptr_array_unref(table->fields);
    g_array_unref(table->rows);
    g_hash_table_unref(table->indices);
    g_clear_pointer(&table->caseless, g_hash_table_unref);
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

/* Maps each id in one letter case to its row + 1, or to 0 if several rows have it. */
static GHashTable *fold_ids(const Table *table)
{
    GHashTable *rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < table->ids->len; i++) {
        char *folded = g_utf8_casefold(table->ids->pdata[i], -1);
        int row =
            g_hash_table_contains(rows, folded) ? -1 : find_exactly(table, table->ids->pdata[i]);
        g_hash_table_insert(rows, folded, GINT_TO_POINTER(row + 1));
    }
    return rows;
}

static int find_caseless(const Table *table, const char *id)
{
    static GMutex lock;
    g_mutex_lock(&lock);
    if (!table->caseless)
        ((Table *)table)->caseless = fold_ids(table);
    g_mutex_unlock(&lock);
    g_autofree char *folded = g_utf8_casefold(id, -1);
    return GPOINTER_TO_INT(g_hash_table_lookup(table->caseless, folded)) - 1;
}

/* Spreadsheets and data frames write the id 7 as 7.0 or 7E+00 in some columns and not in others. */
int table_find(const Table *table, const char *id)
{
    if (!id)
        return -1;
    int index = find_exactly(table, id);
    index = index >= 0 ? index : find_caseless(table, id);
    if (index >= 0 || strpbrk(id, "_ "))
        return index;
    Number number = number_parse(id, MARK_NONE);
    if (number.state != NUMBER_VALID || number.percent || number.value != floor(number.value) ||
        fabs(number.value) > G_MAXINT)
        return -1;
    g_autofree char *whole = g_strdup_printf("%.0f", number.value);
    g_autofree char *with_point = g_strconcat(whole, ".0", NULL);
    index = find_exactly(table, whole);
    return index >= 0 ? index : find_exactly(table, with_point);
}

int table_resolve(const Table *table, const char *id, Origin origin, const char *column,
                  Faults *faults)
{
    int index = table_find(table, id);
    bool reported = table->unreadable || ((!id || !*id) && faults_count(faults) > 0);
    if (index >= 0 || reported)
        return index;
    id = id ? id : "";
    bool worth_hint = !faults_are_full(faults) && table->ids->len <= MOST_IDS_COMPARED;
    g_autofree char *hint = worth_hint ? names_hint(id, table->ids) : g_strdup("");
    g_autofree char *name = g_path_get_basename(table->file);
    faults_add(faults, origin.file, origin.line, "%s: unknown id '%s', which is not in %s%s",
               column, id, name, hint);
    return -1;
}
