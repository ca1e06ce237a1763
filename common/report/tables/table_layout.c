#include "common/report/tables/table_layout.h"

#include "common/report/tables/csv_line.h"

/* These are written even when they have no rows, so that scripts can rely on them. */
static const struct {
    Role role;
    const char *sheet;
    const char *column;
} standard[] = {
    {ROLE_ELECTRICITY, "dispatch", "output"},
    {ROLE_ELECTRICITY, "flows", "flow"},
    {ROLE_ELECTRICITY, "prices", "price"},
    {ROLE_ELECTRICITY, "unserved", "unserved"},
    {ROLE_GAS, "flows", "flow"},
    {ROLE_GAS, "pressures", "pressure"},
    {ROLE_GAS, "prices", "price"},
    {ROLE_GAS, "unserved", "unserved"},
};

/* This and the next two functions add what they do not find. */
static guint sheet_index(TableLayout *layout, const char *name)
{
    for (guint i = 0; i < layout->sheets->len; i++)
        if (g_str_equal(g_array_index(layout->sheets, Sheet, i).name, name))
            return i;
    return g_array_append_vals(layout->sheets, &(Sheet){name, g_ptr_array_new()}, 1)->len - 1;
}

static guint column_index(TableLayout *layout, guint sheet, const char *name)
{
    GPtrArray *columns = g_array_index(layout->sheets, Sheet, sheet).columns;
    guint index = 0;
    if (g_ptr_array_find_with_equal_func(columns, name, g_str_equal, &index))
        return index;
    g_ptr_array_add(columns, (char *)name);
    return columns->len - 1;
}

static guint row_index(TableLayout *layout, GHashTable *known, guint sheet, const Cell *cell)
{
    g_autoptr(GString) label = g_string_sized_new(0);
    csv_line_text(label, cell->block);
    csv_line_text(label, cell->id);
    g_autofree char *key = g_strconcat(cell->sheet, ",", label->str, NULL);
    void *index = NULL;
    if (g_hash_table_lookup_extended(known, key, NULL, &index))
        return GPOINTER_TO_UINT(index);
    g_hash_table_insert(known, g_steal_pointer(&key), GUINT_TO_POINTER(layout->rows->len));
    SheetRow row = {sheet, g_steal_pointer(&label)};
    return g_array_append_val(layout->rows, row)->len - 1;
}

TableLayout table_layout_of(const OperatorResult *result)
{
    int unplaced = cells_count(result->cells);
    TableLayout layout = {g_array_new(FALSE, FALSE, sizeof(Sheet)),
                          g_array_new(FALSE, FALSE, sizeof(SheetRow)),
                          g_new0(CellPlace, (gsize)unplaced + 1)};
    for (size_t i = 0; i < G_N_ELEMENTS(standard); i++)
        if (standard[i].role == result->owner->role)
            column_index(&layout, sheet_index(&layout, standard[i].sheet), standard[i].column);
    g_autofree bool *placed = g_new0(bool, (gsize)unplaced + 1);
    g_autoptr(GHashTable) rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    for (int slot = 0; unplaced > 0 && slot < result->owner->study->slot_count; slot++) {
        cells_get(result->cells, slot, values);
        for (guint i = 0; i < values->len; i++) {
            int number = g_array_index(values, CellValue, i).cell;
            if (placed[number])
                continue;
            const Cell *cell = cells_at(result->cells, number);
            guint sheet = sheet_index(&layout, cell->sheet);
            layout.places[number] = (CellPlace){row_index(&layout, rows, sheet, cell),
                                                column_index(&layout, sheet, cell->column)};
            placed[number] = true;
            unplaced--;
        }
    }
    return layout;
}

void table_layout_clear(TableLayout *layout)
{
    for (guint i = 0; i < layout->sheets->len; i++)
        g_ptr_array_unref(g_array_index(layout->sheets, Sheet, i).columns);
    for (guint i = 0; i < layout->rows->len; i++)
        g_string_free(g_array_index(layout->rows, SheetRow, i).label, TRUE);
    g_array_unref(layout->sheets);
    g_array_unref(layout->rows);
    g_free(layout->places);
}
