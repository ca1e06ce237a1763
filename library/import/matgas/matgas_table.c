#include "library/import/matgas/matgas_table.h"

#include <math.h>

struct MatgasTable {
    const char *name;
    const MTable *parts[2]; /* the table and its extension; either may be NULL */
    GStrv columns[2];
    GHashTable *read; /* the names of the columns that have been asked for */
    GHashTable *ids;
    Draft *draft;
    Faults *faults;
};

#define ENDS "id fr_junction to_junction "
#define PIPE ENDS "diameter length friction_factor p_min p_max status"
#define COMPRESSOR                                                                                 \
    ENDS "c_ratio_min c_ratio_max power_max flow_min flow_max inlet_p_min inlet_p_max "            \
         "outlet_p_min outlet_p_max status"
#define WITHDRAWAL                                                                                 \
    "id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status"

/* The format's order of columns, as far as they are more than labels. */
static const char *const layouts[][2] = {
    {"junction", "id p_min p_max p_nominal junction_type status pipeline_name edi_id lat lon"},
    {"pipe", PIPE " is_bidirectional"},
    {"ne_pipe", PIPE " construction_cost is_bidirectional"},
    {"compressor", COMPRESSOR " operating_cost directionality"},
    {"ne_compressor", COMPRESSOR " construction_cost operating_cost directionality"},
    {"short_pipe", ENDS "status is_bidirectional"},
    {"resistor", ENDS "drag diameter status is_bidirectional"},
    {"loss_resistor", ENDS "p_loss status is_bidirectional"},
    {"regulator", ENDS "reduction_factor_min reduction_factor_max flow_min flow_max status"},
    {"valve", ENDS "status"},
    {"receipt", "id junction_id injection_min injection_max injection_nominal is_dispatchable "
                "status offer_price"},
    {"delivery", WITHDRAWAL " bid_price"},
    {"transfer", WITHDRAWAL " bid_price offer_price"},
};

static int place_of(char *const *columns, const char *name)
{
    for (int i = 0; columns && columns[i]; i++)
        if (strcmp(columns[i], name) == 0)
            return i;
    return -1;
}

/* A plain comment names the columns only if it has all that are required: those up to status. */
static bool names_columns(char *const *heading, char *const *layout)
{
    for (int i = 0; i <= place_of(layout, "status"); i++)
        if (place_of(heading, layout[i]) < 0)
            return false;
    return strcmp(heading[0], "id") == 0;
}

static GStrv columns_of(const MTable *table)
{
    if (table->columns)
        return g_strdupv(table->columns);
    size_t kind = 0;
    while (strcmp(layouts[kind][0], table->name) != 0)
        kind++;
    g_auto(GStrv) layout = g_strsplit(layouts[kind][1], " ", -1);
    return g_strdupv(table->heading && names_columns(table->heading, layout) ? table->heading
                                                                             : layout);
}

static void join_extension(MatgasTable *table, const MTable *extension)
{
    Origin at = extension->origin;
    int rows = table->parts[0] ? table->parts[0]->count : 0;
    if (!extension->columns) {
        faults_add(table->faults, at.file, at.line, "%s needs a %%column_names%% line above it",
                   extension->name);
    } else if (extension->count != rows) {
        faults_add(table->faults, at.file, at.line, "%s has %d rows, but %s has %d",
                   extension->name, extension->count, table->name, rows);
    } else {
        table->parts[1] = extension;
        table->columns[1] = g_strdupv(extension->columns);
    }
}

MatgasTable *matgas_table_open(MFile *file, const char *name, Draft *draft, Faults *faults)
{
    MatgasTable *table = g_new(MatgasTable, 1);
    *table = (MatgasTable){.name = name,
                           .parts = {mfile_take(file, name)},
                           .read = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                           .ids = g_hash_table_new(g_str_hash, g_str_equal),
                           .draft = draft,
                           .faults = faults};
    if (table->parts[0])
        table->columns[0] = columns_of(table->parts[0]);
    g_autofree char *extension_name = g_strconcat(name, "_data", NULL);
    const MTable *extension = mfile_take(file, extension_name);
    if (extension)
        join_extension(table, extension);
    return table;
}

static bool has_cell(const MTable *part, int column)
{
    for (int i = 0; i < part->count; i++)
        if (column < part->rows[i].count)
            return true;
    return false;
}

static void list_unread(const MatgasTable *table, const MTable *part, char *const *columns)
{
    g_autoptr(GString) unread = g_string_new(NULL);
    int count = 0;
    for (; columns[count]; count++)
        if (!g_hash_table_contains(table->read, columns[count]) && has_cell(part, count))
            g_string_append_printf(unread, ", %s", columns[count]);
    if (has_cell(part, count))
        g_string_append_printf(unread, ", all after column %d", count);
    if (unread->len > 0)
        draft_omit(table->draft, part->origin, "columns of %s: %s", part->name, unread->str + 2);
}

void matgas_table_close(MatgasTable *table)
{
    for (int part = 0; part < 2; part++) {
        if (table->parts[part] && g_hash_table_size(table->ids) > 0)
            list_unread(table, table->parts[part], table->columns[part]);
        g_strfreev(table->columns[part]);
    }
    g_hash_table_unref(table->read);
    g_hash_table_unref(table->ids);
    g_free(table);
}

/* The row of the file that holds a cell, or NULL. An extension goes before its table. */
static const MRow *find_cell(const MatgasRow *row, const char *column, int *place)
{
    MatgasTable *table = row->table;
    if (!g_hash_table_contains(table->read, column))
        g_hash_table_add(table->read, g_strdup(column));
    for (int part = 1; part >= 0; part--) {
        *place = place_of(table->columns[part], column);
        if (*place >= 0 && *place < table->parts[part]->rows[row->index].count)
            return &table->parts[part]->rows[row->index];
    }
    return NULL;
}

static const MRow *require_cell(const MatgasRow *row, const char *column, int *place)
{
    const MRow *cells = find_cell(row, column, place);
    if (!cells)
        faults_add(row->table->faults, row->origin.file, row->origin.line, "%s: %s is missing",
                   row->table->name, column);
    return cells;
}

double matgas_number(const MatgasRow *row, const char *column)
{
    int place = 0;
    const MRow *cells = require_cell(row, column, &place);
    return cells ? mrow_number(cells, place, column, row->table->faults) : NAN;
}

const char *matgas_text(const MatgasRow *row, const char *column)
{
    int place = 0;
    const MRow *cells = require_cell(row, column, &place);
    return cells ? cells->cells[place].text : "";
}

double matgas_number_or(const MatgasRow *row, const char *column, double fallback)
{
    int place = 0;
    const MRow *cells = find_cell(row, column, &place);
    return cells ? mrow_number(cells, place, column, row->table->faults) : fallback;
}

int matgas_code(const MatgasRow *row, const char *column, int least, int most, int fallback)
{
    double value = matgas_number_or(row, column, fallback);
    if (value >= least && value <= most && value == floor(value))
        return (int)value;
    if (!isnan(value))
        faults_add(row->table->faults, row->origin.file, row->origin.line,
                   "%s is %g: it must be a whole number from %d to %d", column, value, least, most);
    return fallback;
}

bool matgas_next(MatgasRow *row)
{
    MatgasTable *table = row->table;
    while (table->parts[0] && ++row->index < table->parts[0]->count) {
        row->origin = table->parts[0]->rows[row->index].origin;
        row->id = matgas_text(row, "id");
        if (matgas_number(row, "status") == 0)
            draft_omit(table->draft, row->origin, "a %s that is out of service", table->name);
        else if (g_hash_table_add(table->ids, (void *)row->id))
            return true;
        else
            faults_add(table->faults, row->origin.file, row->origin.line, "%s: duplicate id '%s'",
                       table->name, row->id);
    }
    return false;
}
