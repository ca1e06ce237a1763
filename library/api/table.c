#include "library/api/table.h"

#include "common/input/names.h"
#include "library/api/error.h"

typedef struct {
    bool numeric;
    GArray *cells; /* double or const char * */
} TableColumn;

struct CoplanTable {
    GArray *names;   /* const char *; ends with NULL */
    GArray *columns; /* TableColumn */
    GStringChunk *texts;
};

static TableColumn *column_at(const CoplanTable *table, guint index)
{
    return &g_array_index(table->columns, TableColumn, index);
}

CoplanTable *api_table_new(void)
{
    CoplanTable *table = g_new(CoplanTable, 1);
    *table =
        (CoplanTable){g_array_new(TRUE, FALSE, sizeof(char *)),
                      g_array_new(FALSE, FALSE, sizeof(TableColumn)), g_string_chunk_new(BUFSIZ)};
    return table;
}

void coplan_table_destroy(CoplanTable *table)
{
    if (!table)
        return;
    for (guint i = 0; i < table->columns->len; i++)
        g_array_unref(column_at(table, i)->cells);
    g_array_unref(table->columns);
    g_array_unref(table->names);
    g_string_chunk_free(table->texts);
    g_free(table);
}

/* The cells are zero-terminated so that a column without rows has an address too. */
void api_table_add_column(CoplanTable *table, const char *name, bool numeric)
{
    const char *copy = g_string_chunk_insert_const(table->texts, name);
    TableColumn column = {numeric,
                          g_array_new(TRUE, FALSE, numeric ? sizeof(double) : sizeof(char *))};
    g_array_append_val(table->names, copy);
    g_array_append_val(table->columns, column);
}

void api_table_add_number(CoplanTable *table, guint column, double number)
{
    g_array_append_val(column_at(table, column)->cells, number);
}

void api_table_add_text(CoplanTable *table, guint column, const char *text)
{
    const char *copy = g_string_chunk_insert_const(table->texts, text);
    g_array_append_val(column_at(table, column)->cells, copy);
}

bool api_table_is_among(const char *name, const GPtrArray *names, CoplanError **error)
{
    if (g_strv_contains((const char *const *)names->pdata, name))
        return true;
    g_autofree char *hint = names_hint_or_list(name, names);
    return api_refuse(error, "unknown table '%s'%s", name, hint);
}

size_t coplan_table_rows(const CoplanTable *table)
{
    return table->columns->len > 0 ? column_at(table, 0)->cells->len : 0;
}

const char *const *coplan_table_columns(const CoplanTable *table)
{
    return &g_array_index(table->names, const char *, 0);
}

static const void *find_cells(const CoplanTable *table, const char *name, bool numeric)
{
    for (guint i = 0; i < table->columns->len; i++)
        if (column_at(table, i)->numeric == numeric &&
            g_str_equal(coplan_table_columns(table)[i], name))
            return column_at(table, i)->cells->data;
    return NULL;
}

const double *coplan_table_numbers(const CoplanTable *table, const char *column)
{
    return find_cells(table, column, true);
}

const char *const *coplan_table_texts(const CoplanTable *table, const char *column)
{
    return find_cells(table, column, false);
}
