#include "common/report/readings.h"

#include "common/report/csv_line.h"
#include "common/report/slot_tables.h"

/* Values below this are what is left of a zero after a solve. */
static const double NOISE = 1e-9;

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

typedef struct {
    const char *name;
    GPtrArray *columns;
} Layout;

double slot_hours(const Study *study, int slot)
{
    const Period *period = &study->periods[study->slots[slot].period];
    return study->slots[slot].weight / period->discount * period->years;
}

static bool same_text(const char *left, const char *right)
{
    return left == right || g_strcmp0(left, right) == 0;
}

static guint column_index(const Layout *layout, const char *column)
{
    guint index = 0;
    while (index < layout->columns->len && !same_text(layout->columns->pdata[index], column))
        index++;
    return index;
}

static void note_column(GArray *layouts, const char *sheet, const char *column)
{
    guint index = 0;
    while (index < layouts->len && !same_text(g_array_index(layouts, Layout, index).name, sheet))
        index++;
    if (index == layouts->len)
        g_array_append_vals(layouts, &(Layout){sheet, g_ptr_array_new()}, 1);
    Layout *layout = &g_array_index(layouts, Layout, index);
    if (column_index(layout, column) == layout->columns->len)
        g_ptr_array_add(layout->columns, (char *)column);
}

static void layout_clear(void *layout)
{
    g_ptr_array_unref(((Layout *)layout)->columns);
}

static GArray *layouts_of(const OperatorResult *result)
{
    GArray *layouts = g_array_new(FALSE, FALSE, sizeof(Layout));
    g_array_set_clear_func(layouts, layout_clear);
    for (size_t i = 0; i < G_N_ELEMENTS(standard); i++)
        if (standard[i].role == result->owner->role)
            note_column(layouts, standard[i].sheet, standard[i].column);
    for (int slot = 0; slot < result->owner->study->slot_count; slot++) {
        for (guint i = 0; i < result->readings[slot]->len; i++) {
            const Reading *reading = &g_array_index(result->readings[slot], Reading, i);
            note_column(layouts, reading->sheet, reading->column);
        }
    }
    return layouts;
}

static guint hash_row(const void *key)
{
    const Reading *reading = key;
    return g_str_hash(reading->id) * 31 + (reading->block ? g_str_hash(reading->block) : 0);
}

static gboolean same_row(const void *left, const void *right)
{
    const Reading *a = left;
    const Reading *b = right;
    return same_text(a->id, b->id) && same_text(a->block, b->block);
}

typedef struct {
    const Reading *first;
    double cells[];
} TableRow;

/* One slot's TableRows, in the order in which they were first read. */
static GPtrArray *gather_rows(const Layout *layout, const GArray *readings)
{
    GPtrArray *rows = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) known = g_hash_table_new(hash_row, same_row);
    for (guint i = 0; i < readings->len; i++) {
        Reading *reading = &g_array_index(readings, Reading, i);
        if (!same_text(reading->sheet, layout->name))
            continue;
        TableRow *row = g_hash_table_lookup(known, reading);
        if (!row) {
            row = g_malloc(sizeof *row + layout->columns->len * sizeof(double));
            row->first = reading;
            for (guint column = 0; column < layout->columns->len; column++)
                row->cells[column] = NAN;
            g_hash_table_insert(known, reading, row);
            g_ptr_array_add(rows, row);
        }
        double *cell = &row->cells[column_index(layout, reading->column)];
        *cell = (isnan(*cell) ? 0 : *cell) + reading->value;
    }
    return rows;
}

static void start_line(GString *line, const Operator *owner, int slot)
{
    const Asset *asset = operator_asset_out(owner, owner->study->slots[slot].state);
    slot_cells(line, owner->study, slot);
    csv_line_text(line, asset ? asset->id : NULL);
}

static void write_table(FILE *file, const Layout *layout, const OperatorResult *result)
{
    const Study *study = result->owner->study;
    g_autoptr(GString) line = g_string_new(SLOT_HEADER ",outage,block,id,");
    for (guint column = 0; column < layout->columns->len; column++)
        csv_line_text(line, layout->columns->pdata[column]);
    csv_line_end(line, file);
    for (int slot = 0; slot < study->slot_count; slot++) {
        g_autoptr(GString) start = g_string_new("");
        start_line(start, result->owner, slot);
        g_autoptr(GPtrArray) rows = gather_rows(layout, result->readings[slot]);
        for (guint i = 0; i < rows->len; i++) {
            const TableRow *row = rows->pdata[i];
            g_string_append(line, start->str);
            csv_line_text(line, row->first->block);
            csv_line_text(line, row->first->id);
            for (guint column = 0; column < layout->columns->len; column++)
                csv_line_number(line, fabs(row->cells[column]) < NOISE ? 0 : row->cells[column]);
            csv_line_end(line, file);
        }
    }
}

static void write_slots(FILE *file, const OperatorResult *result)
{
    const Study *study = result->owner->study;
    fputs(SLOT_HEADER ",outage,outage_table,weight,hours,hourly_cost\n", file);
    g_autoptr(GString) line = g_string_new("");
    for (int slot = 0; slot < study->slot_count; slot++) {
        const Asset *asset = operator_asset_out(result->owner, study->slots[slot].state);
        start_line(line, result->owner, slot);
        csv_line_text(line, asset ? asset->table : NULL);
        csv_line_number(line, study->slots[slot].weight);
        csv_line_number(line, slot_hours(study, slot));
        csv_line_number(line, result->hourly_cost[slot]);
        csv_line_end(line, file);
    }
}

bool readings_add(const OperatorResult *result, Batch *batch, GError **error)
{
    g_autoptr(GArray) layouts = layouts_of(result);
    for (guint i = 0; i < layouts->len; i++) {
        const Layout *layout = &g_array_index(layouts, Layout, i);
        g_autofree char *name = g_strconcat(layout->name, ".csv", NULL);
        FILE *file = batch_add(batch, name, error);
        if (!file)
            return false;
        write_table(file, layout, result);
    }
    FILE *file = batch_add(batch, "slots.csv", error);
    if (file)
        write_slots(file, result);
    return file != NULL;
}
