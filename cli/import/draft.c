#include "cli/import/draft_parts.h"
#include "common/input/delimited.h"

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
        .links = g_ptr_array_new_with_free_func(g_free),
        .sheets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, sheet_free),
        .omissions = g_ptr_array_new_with_free_func(g_free),
        .omitted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    draft_key(draft, "study", "format", "1");
    return draft;
}

void import_draft_destroy(Draft *draft)
{
    if (!draft)
        return;
    json_decref(draft->settings);
    g_ptr_array_unref(draft->links);
    g_hash_table_unref(draft->sheets);
    g_ptr_array_unref(draft->omissions);
    g_hash_table_unref(draft->omitted);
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

void draft_omit(Draft *draft, Origin source, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    char *key = g_strconcat(text, "\n", source.file, NULL);
    Omission *omission = g_hash_table_lookup(draft->omitted, key);
    if (!omission) {
        omission = g_malloc0(sizeof *omission + strlen(text) + 1);
        omission->source = source;
        for (size_t i = 0; text[i]; i++)
            omission->text[i] = (char)(g_ascii_iscntrl(text[i]) ? ' ' : text[i]);
        g_ptr_array_add(draft->omissions, omission);
    }
    g_hash_table_insert(draft->omitted, key, omission);
    omission->count++;
}

void draft_omit_rest(Draft *draft, const MFile *file)
{
    for (guint i = 0; i < file->tables->len; i++) {
        const MTable *table = file->tables->pdata[i];
        if (!table->taken && table->is_single)
            draft_omit(draft, table->origin, "the value '%s'", table->name);
        else if (!table->taken && table->count > 0)
            draft_omit(draft, table->origin, "the table '%s', of %d row%s", table->name,
                       table->count, table->count == 1 ? "" : "s");
    }
}

char *draft_omissions(const Draft *draft)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < draft->omissions->len; i++) {
        const Omission *omission = draft->omissions->pdata[i];
        g_string_append(text, omission->source.file);
        if (omission->source.line > 0)
            g_string_append_printf(text, ":%d", omission->source.line);
        g_string_append_printf(text, ": %s", omission->text);
        if (omission->count > 1)
            g_string_append_printf(text, " (and %d more)", omission->count - 1);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

Origin draft_source(const Draft *draft, const char *table, int line)
{
    const Sheet *sheet = g_hash_table_lookup(draft->sheets, table);
    if (!sheet || line < 2 || (guint)line - 2 >= sheet->rows->len)
        return (Origin){0};
    return ((const DraftRow *)sheet->rows->pdata[line - 2])->source;
}
