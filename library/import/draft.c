#include "common/input/sheets/delimited.h"
#include "library/import/draft_parts.h"

#include <math.h>

static void row_free(void *data)
{
    DraftRow *row = data;
    g_ptr_array_unref(row->cells);
    g_free(row);
}

static void sheet_free(void *data)
{
    Sheet *sheet = data;
    g_ptr_array_unref(sheet->columns);
    g_ptr_array_unref(sheet->rows);
    g_free(sheet);
}

Draft *import_draft_new(void)
{
    Draft *draft = g_new(Draft, 1);
    *draft = (Draft){
        .settings = json_object(),
        .days = g_string_new(NULL),
        .paths = g_string_chunk_new(1 << 10),
        .links = g_ptr_array_new_with_free_func(g_free),
        .sheets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, sheet_free),
        .remarks = g_ptr_array_new_with_free_func(g_free),
        .remarked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    draft_key(draft, "study", "format", "1");
    return draft;
}

void import_draft_destroy(Draft *draft)
{
    if (!draft)
        return;
    json_decref(draft->settings);
    g_string_free(draft->days, TRUE);
    g_string_chunk_free(draft->paths);
    g_ptr_array_unref(draft->links);
    g_hash_table_unref(draft->sheets);
    g_ptr_array_unref(draft->remarks);
    g_hash_table_unref(draft->remarked);
    g_free(draft);
}

void draft_key(Draft *draft, const char *file, const char *key, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *bytes = g_strdup_vprintf(format, values);
    va_end(values);
    g_autofree char *text = g_utf8_make_valid(bytes, -1);
    if (!json_object_get(draft->settings, file))
        json_object_set_new(draft->settings, file, json_object());
    json_object_set_new(json_object_get(draft->settings, file), key, json_string(text));
}

const char *draft_path(Draft *draft, const char *path)
{
    return g_string_chunk_insert_const(draft->paths, path);
}

void draft_day(Draft *draft, const char *id, double count)
{
    g_string_append_printf(draft->days, "  - {id: %s, count: %.17g}\n", id, count);
}

void draft_hour_profile(Draft *draft, Origin source)
{
    DraftRow *block = draft_row(draft, "electricity/profile", source);
    draft_text(block, "day", DRAFT_DAY);
    draft_text(block, "block", "all");
    draft_number(block, "hours", 24);
    draft_number(block, "factor", 1);
}

void draft_link(Draft *draft, const char *id)
{
    g_ptr_array_add(draft->links, g_strdup(id));
}

static Sheet *sheet_named(Draft *draft, const char *table)
{
    Sheet *sheet = g_hash_table_lookup(draft->sheets, table);
    if (sheet)
        return sheet;
    sheet = g_new(Sheet, 1);
    *sheet =
        (Sheet){g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(row_free)};
    g_hash_table_insert(draft->sheets, g_strdup(table), sheet);
    return sheet;
}

static guint column_named(Sheet *sheet, const char *name)
{
    guint column = sheet->columns->len;
    if (!g_ptr_array_find_with_equal_func(sheet->columns, name, g_str_equal, &column))
        g_ptr_array_add(sheet->columns, g_strdup(name));
    return column;
}

void draft_table(Draft *draft, const char *table, const char *columns)
{
    g_auto(GStrv) names = g_strsplit(columns, ",", -1);
    for (char **name = names; *name; name++)
        column_named(sheet_named(draft, table), *name);
}

DraftRow *draft_row(Draft *draft, const char *table, Origin source)
{
    DraftRow *row = g_new(DraftRow, 1);
    *row = (DraftRow){sheet_named(draft, table), source, g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(row->sheet->rows, row);
    return row;
}

static void set_cell(DraftRow *row, const char *column, const char *cell)
{
    guint place = column_named(row->sheet, column);
    if (place >= row->cells->len)
        g_ptr_array_set_size(row->cells, (int)place + 1);
    g_free(row->cells->pdata[place]);
    row->cells->pdata[place] = g_strdup(cell);
}

void draft_text(DraftRow *row, const char *column, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    g_autoptr(GString) cell = g_string_new(NULL);
    delimited_append_text(cell, text);
    set_cell(row, column, cell->str);
}

void draft_number(DraftRow *row, const char *column, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (isfinite(value))
        set_cell(row, column, g_ascii_formatd(text, sizeof text, "%.15g", value + 0.0));
}

Origin draft_source(const Draft *draft, const char *table, int line)
{
    const Sheet *sheet = g_hash_table_lookup(draft->sheets, table);
    if (!sheet || line < 2 || (guint)line - 2 >= sheet->rows->len)
        return (Origin){0};
    return ((const DraftRow *)sheet->rows->pdata[line - 2])->source;
}
