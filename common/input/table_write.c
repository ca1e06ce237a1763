#include "common/input/atomic_file.h"
#include "common/input/sheets/delimited.h"
#include "common/input/table.h"

char *table_path(const TableSpec *spec, const char *folder)
{
    g_autofree char *name = g_strconcat(spec->name, ".csv", NULL);
    return g_build_filename(folder, name, NULL);
}

static const void *row_at(const TableSpec *spec, const void *rows, int index)
{
    return (const char *)rows + (size_t)index * spec->row_size;
}

static GPtrArray *used_fields(const TableSpec *spec, const void *rows, int count)
{
    g_autoptr(GPtrArray) fields = fields_join(spec->fields, spec->shared_fields);
    GPtrArray *used = g_ptr_array_new();
    for (guint i = 0; i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        bool needed = field->required || i == 0;
        for (int row = 0; row < count && !needed; row++) {
            g_autofree char *cell = field_format(field, row_at(spec, rows, row));
            needed = cell != NULL;
        }
        if (needed)
            g_ptr_array_add(used, (void *)field);
    }
    return used;
}

bool table_write(const TableSpec *spec, const char *folder, const void *rows, int count,
                 GError **error)
{
    g_autoptr(GPtrArray) fields = used_fields(spec, rows, count);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int row = -1; row < count; row++) {
        for (guint i = 0; i < fields->len; i++) {
            const Field *field = fields->pdata[i];
            g_autofree char *cell =
                row < 0 ? g_strdup(field->name) : field_format(field, row_at(spec, rows, row));
            if (cell && field->type == FIELD_TEXT)
                delimited_append_text(text, cell);
            else if (cell)
                g_string_append(text, cell);
            g_string_append_c(text, i + 1 < fields->len ? ',' : '\n');
        }
    }
    g_autofree char *file = table_path(spec, folder);
    return atomic_file_write_text(file, text->str, error);
}
