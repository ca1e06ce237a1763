#include "library/import/pypsa/pypsa_table.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"
#include "common/input/sheets/delimited.h"
#include "common/input/text.h"

#include <math.h>

struct Components {
    Folder *folder;
    const char *name;
    const char *file;
    Grid *grid; /* NULL without rows */
    DecimalMark mark;
    GHashTable *columns; /* a heading to its place, plus 1 */
    GHashTable *rows;    /* a name to its row, plus 1 */
    bool *taken;         /* for each column */
    bool is_series;
    int key; /* the column of the names */
};

struct Folder {
    const char *path;
    Draft *draft;
    Faults *faults;
    GHashTable *present; /* the name of each CSV file, without its ending, to its path */
    GHashTable *tables;  /* of those that were asked for: Components */
    GPtrArray *values;
};

static void components_free(void *data)
{
    Components *table = data;
    grid_destroy(table->grid);
    g_hash_table_unref(table->columns);
    g_hash_table_unref(table->rows);
    g_free(table->taken);
    g_free(table);
}

Folder *pypsa_folder_open(const char *path, Draft *draft, Faults *faults)
{
    g_autoptr(GDir) entries = g_dir_open(path, 0, NULL);
    if (!entries) {
        faults_add(faults, path, 0,
                   "is no folder that can be read; PyPSA's export_to_csv_folder writes one");
        return NULL;
    }
    Folder *folder = g_new(Folder, 1);
    *folder = (Folder){draft_path(draft, path),
                       draft,
                       faults,
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, components_free),
                       g_ptr_array_new_with_free_func(g_free)};
    for (const char *file = NULL; (file = g_dir_read_name(entries));) {
        char *name = g_ascii_strdown(file, -1);
        bool is_table = g_str_has_suffix(name, ".csv") && !strchr(".~", *name);
        if (!is_table) {
            g_free(name);
            continue;
        }
        name[strlen(name) - strlen(".csv")] = '\0';
        if (!g_hash_table_insert(folder->present, name, g_build_filename(path, file, NULL)))
            faults_add(faults, path, 0, "two files are named %s, but for letter case", file);
    }
    return folder;
}

void pypsa_folder_destroy(Folder *folder)
{
    g_hash_table_unref(folder->tables);
    g_hash_table_unref(folder->present);
    g_ptr_array_unref(folder->values);
    g_free(folder);
}

/* PyPSA writes commas, and a spreadsheet may have saved the file with something else. */
static char delimiter_of(const char *text)
{
    bool quoted = false;
    for (const char *c = text + strspn(text, " \n"); *c && *c != '\n'; c++) {
        quoted ^= *c == '"';
        if (!quoted && strchr(",;\t|", *c))
            return *c;
    }
    return ',';
}

static int column_of(const Components *table, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(table->columns, name)) - 1;
}

/* A heading such as "P Nom" also goes by PyPSA's spelling, unless another column has that. */
static void add_spellings(Components *table)
{
    for (int column = 0; column < grid_row(table->grid, 0)->count; column++) {
        g_autofree char *folded = names_fold(grid_cell(table->grid, 0, column));
        if (*folded && column_of(table, folded) < 0)
            g_hash_table_insert(table->columns, g_string_chunk_insert(table->grid->texts, folded),
                                GINT_TO_POINTER(column + 1));
    }
    table->key = MAX(column_of(table, "name"), 0);
    table->taken[table->key] = true;
}

/* Only what is read has a limit: a geometry, for one, is often longer. */
static bool cell_fits(const Components *table, int row, int column)
{
    if (strnlen(grid_cell(table->grid, row, column), MOST_CELL_BYTES + 1) <= MOST_CELL_BYTES)
        return true;
    faults_add(table->folder->faults, table->file, grid_row(table->grid, row)->line,
               "over the limit of %d bytes in a cell", MOST_CELL_BYTES);
    return false;
}

static bool index_columns(Components *table)
{
    const Grid *grid = table->grid;
    Faults *faults = table->folder->faults;
    int earlier_faults = faults_count(faults);
    const GridRow *header = grid_row(grid, 0);
    table->taken = g_new0(bool, (gsize)header->count + 1);
    for (int column = 0; column < header->count; column++) {
        const char *name = grid_cell(grid, 0, column);
        if (!cell_fits(table, 0, column))
            return false;
        if (*name && (column > 0 || !table->is_series) &&
            !g_hash_table_insert(table->columns, (char *)name, GINT_TO_POINTER(column + 1)))
            faults_add(faults, table->file, header->line, "two columns are named '%s'", name);
    }
    for (int row = 1; row < (int)grid->rows->len; row++) {
        for (int column = 1; column < grid_row(grid, row)->count; column++) {
            const char *cell = grid_cell(grid, row, column);
            if (*cell && !*grid_cell(grid, 0, column)) {
                if (cell_fits(table, row, column))
                    faults_add(faults, table->file, grid_row(grid, row)->line,
                               "the cell '%s' has no heading", cell);
                break;
            }
            table->mark |= number_mark(cell);
        }
    }
    if (!table->is_series)
        add_spellings(table);
    for (int row = 1; row < (int)grid->rows->len; row++)
        cell_fits(table, row, table->key);
    if (grid->comments && grid->comments->rows->len > 0)
        faults_warn(faults, table->file, grid_row(grid->comments, 0)->line,
                    "this line is read as a comment; put a name that starts with '# ' in quotes");
    return faults_count(faults) == earlier_faults;
}

static void index_rows(Components *table)
{
    Faults *faults = table->folder->faults;
    for (int row = 0; row < pypsa_count(table); row++) {
        Item item = pypsa_item(table, row);
        if (!*item.id)
            faults_add(faults, table->file, item.origin.line, "the row has no name");
        else if (!g_hash_table_insert(table->rows, (char *)item.id, GINT_TO_POINTER(row + 1)))
            faults_add(faults, table->file, item.origin.line, "two rows are named '%s'", item.id);
    }
}

static Components *load(Folder *folder, const char *name, bool is_series)
{
    const char *file = g_hash_table_lookup(folder->present, name);
    char *key = g_strdup(name);
    Components *table = g_new(Components, 1);
    *table = (Components){.folder = folder,
                          .name = key,
                          .file = file ? draft_path(folder->draft, file) : folder->path,
                          .columns = g_hash_table_new(g_str_hash, g_str_equal),
                          .rows = g_hash_table_new(g_str_hash, g_str_equal),
                          .is_series = is_series};
    g_hash_table_insert(folder->tables, key, table);
    g_autofree char *text = file ? text_read(file, folder->faults) : NULL;
    /* Excel's line "sep=;" becomes a blank one. */
    if (text && g_str_has_prefix(text, "sep=") && text[4] && text[5] == '\n')
        memset(text, ' ', 5);
    table->grid =
        text ? delimited_split_long(text, file, delimiter_of(text), folder->faults) : NULL;
    if (table->grid && table->grid->rows->len == 0)
        faults_add(folder->faults, file, 0, "the file is empty");
    if (table->grid && (table->grid->rows->len == 0 || !index_columns(table))) {
        g_hash_table_remove_all(table->columns);
        g_clear_pointer(&table->grid, grid_destroy);
    }
    return table;
}

Components *pypsa_components(Folder *folder, const char *name)
{
    Components *table = g_hash_table_lookup(folder->tables, name);
    if (table)
        return table;
    table = load(folder, name, false);
    if (pypsa_has_column(table, "scenario"))
        faults_add(folder->faults, table->file, 1,
                   "the network has scenarios; export one of them, from get_scenario");
    else if (strcmp(name, "network") != 0 && strcmp(name, "snapshots") != 0)
        index_rows(table);
    return table;
}

int pypsa_snapshot_count(Folder *folder)
{
    return MAX(pypsa_count(pypsa_components(folder, "snapshots")), 1);
}

int pypsa_count(const Components *table)
{
    return table->grid ? (int)table->grid->rows->len - 1 : 0;
}

Item pypsa_item(Components *table, int row)
{
    return (Item){table,
                  row,
                  {table->file, grid_row(table->grid, row + 1)->line},
                  grid_cell(table->grid, row + 1, table->key)};
}

int pypsa_find(const Components *table, const char *id)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(table->rows, id)) - 1;
}

bool pypsa_has_column(const Components *table, const char *name)
{
    return column_of(table, name) >= 0;
}

bool pypsa_has_series(const Components *table, const char *name)
{
    g_autofree char *file = g_strconcat(table->name, "-", name, NULL);
    return g_hash_table_contains(table->folder->present, file);
}

static const char *take_cell(Components *table, int row, int column)
{
    if (column < 0)
        return "";
    table->taken[column] = true;
    return cell_fits(table, row + 1, column) ? grid_cell(table->grid, row + 1, column) : "";
}

const char *pypsa_text(Item item, const char *name, const char *fallback)
{
    const char *text = take_cell(item.table, item.row, column_of(item.table, name));
    return *text ? text : fallback;
}

static double parse(const Components *table, int row, const char *name, const char *text,
                    double fallback)
{
    if (!*text || g_ascii_strcasecmp(text, "nan") == 0)
        return fallback;
    if (field_is_unlimited(text + (*text == '-')))
        return *text == '-' ? -INFINITY : INFINITY;
    /* PyPSA writes commas between cells and points in numbers, whatever a name looks like. */
    bool as_written = table->grid && table->grid->delimiter == ',' && !strchr(text, ',');
    Number number = number_parse(text, as_written ? MARK_POINT : table->mark);
    if (number.state == NUMBER_VALID && fabs(number.value) <= LARGEST_NUMBER)
        return number.value;
    faults_add(table->folder->faults, table->file, grid_row(table->grid, row + 1)->line,
               "%s: '%s' %s", name, text,
               number.state == NUMBER_AMBIGUOUS ? "may have decimals or thousands"
               : number.state == NUMBER_VALID   ? "is over the limit of 1e18"
                                                : "is not a number");
    return isnan(fallback) ? 0 : fallback;
}

/* Infinity has a meaning only where it is the default, as for p_nom_max. */
static double parse_finite(const Components *table, int row, const char *name, const char *text,
                           double fallback)
{
    double value = parse(table, row, name, text, fallback);
    if (!isinf(value) || value == fallback)
        return value;
    faults_add(table->folder->faults, table->file, grid_row(table->grid, row + 1)->line,
               "%s: must be finite", name);
    return isnan(fallback) ? 0 : fallback;
}

double pypsa_number(Item item, const char *name, double fallback)
{
    return parse_finite(item.table, item.row, name, pypsa_text(item, name, ""), fallback);
}

bool pypsa_flag(Item item, const char *name, bool fallback)
{
    const char *text = pypsa_text(item, name, fallback ? "true" : "false");
    Number number = number_parse(text, item.table->mark);
    if (number.state == NUMBER_VALID && (number.value == 0 || number.value == 1))
        return number.value == 1;
    const Field field = {name, FIELD_FLAG, 0, .required = true};
    field_parse(&field, &fallback, text, &(CellContext){.origin = item.origin},
                item.table->folder->faults);
    return fallback;
}

static Components *series_file(const Components *owner, const char *attribute)
{
    Folder *folder = owner->folder;
    g_autofree char *name = g_strconcat(owner->name, "-", attribute, NULL);
    Components *table = g_hash_table_lookup(folder->tables, name);
    if (table)
        return table;
    table = load(folder, name, true);
    if (!table->grid)
        return table;
    for (int column = 1; column < grid_row(table->grid, 0)->count; column++) {
        const char *id = grid_cell(table->grid, 0, column);
        if (*id && pypsa_find(owner, id) < 0)
            faults_add(folder->faults, table->file, grid_row(table->grid, 0)->line,
                       "the column '%s' names no row of %s.csv", id, owner->name);
    }
    if (pypsa_count(table) != pypsa_snapshot_count(folder)) {
        faults_add(folder->faults, table->file, 0, "it has %d rows, and there are %d snapshots",
                   pypsa_count(table), pypsa_snapshot_count(folder));
        g_hash_table_remove_all(table->columns);
    }
    return table;
}

Values pypsa_keep_values(Folder *folder, double *each)
{
    Values values = {each, NAN, NAN};
    bool has_blank = false;
    for (int i = pypsa_snapshot_count(folder); i-- > 0;) {
        values.low = fmin(values.low, each[i]);
        values.high = fmax(values.high, each[i]);
        has_blank |= isnan(each[i]);
    }
    if (isnan(values.low) || (values.low == values.high && !has_blank)) {
        g_free(each);
        values.each = NULL;
    } else {
        g_ptr_array_add(folder->values, each);
    }
    return values;
}

static Values read_series(Item item, const char *name, bool may_be_blank, double otherwise)
{
    Components *table = series_file(item.table, name);
    int column = column_of(table, item.id);
    if (column < 0)
        return (Values){NULL, otherwise, otherwise};
    double *each = g_new0(double, (gsize)pypsa_count(table));
    for (int row = 0; row < pypsa_count(table); row++) {
        each[row] = parse_finite(table, row, item.id, take_cell(table, row, column), NAN);
        if (isnan(each[row]) && !may_be_blank) {
            faults_add(table->folder->faults, table->file, grid_row(table->grid, row + 1)->line,
                       "%s: a number is needed", item.id);
            each[row] = 0;
        }
    }
    return pypsa_keep_values(table->folder, each);
}

Values pypsa_values(Item item, const char *name, double fallback)
{
    return read_series(item, name, isnan(fallback), pypsa_number(item, name, fallback));
}

Values pypsa_series(Item item, const char *name)
{
    return read_series(item, name, true, NAN);
}

static void omit_columns(const Components *table)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (int column = 1; pypsa_count(table) > 0 && column < grid_row(table->grid, 0)->count;
         column++) {
        bool filled = false;
        for (int row = 0; row < pypsa_count(table) && !filled; row++)
            filled = *grid_cell(table->grid, row + 1, column);
        if (filled && !table->taken[column])
            g_string_append_printf(names, "%s%s", names->len ? ", " : "",
                                   grid_cell(table->grid, 0, column));
    }
    if (names->len > 0)
        draft_omit(table->folder->draft, (Origin){table->file, 1},
                   "columns that have no bearing on this optimum: %s", names->str);
}

/* Results, what only a power flow reads, and attributes that count only along with others. */
static bool has_no_bearing(const char *attribute)
{
    return g_regex_match_simple(
        "^([pq][0-9]*|e|mu_.*|.*_opt|status|start_up|shut_down|state_of_charge|spill|p_dispatch|"
        "p_store|v_mag_pu.*|v_ang|marginal_price|q_set|loss|maintenance(_start)?|efficiency|"
        "stand_by_cost)$",
        attribute, G_REGEX_RAW, 0);
}

void pypsa_omit_rest(const Folder *folder)
{
    g_autoptr(GList) names =
        g_list_sort(g_hash_table_get_keys(folder->present), (GCompareFunc)strcmp);
    for (const GList *entry = names; entry; entry = entry->next) {
        const char *name = entry->data;
        const Components *table = g_hash_table_lookup(folder->tables, name);
        Origin at = {draft_path(folder->draft, g_hash_table_lookup(folder->present, name)), 0};
        const char *dash = strchr(name, '-');
        g_autofree char *kind = g_strndup(name, dash ? (gsize)(dash - name) : 0);
        const Components *owner = g_hash_table_lookup(folder->tables, kind);
        if (table && !table->is_series)
            omit_columns(table);
        else if (!table && owner && pypsa_count(owner) > 0 && !has_no_bearing(dash + 1))
            draft_lose(folder->draft, at, "the file of '%s'", dash + 1);
        else if (!table)
            draft_omit(folder->draft, at, "the file, which has no bearing on the optimum");
    }
}
