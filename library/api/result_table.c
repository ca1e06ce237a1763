/* A result's CSV file as a table of coplan.h. The reader of cases will not do: it wants declared
 * columns, and limits their size. */
#include "common/input/sheets/delimited.h"
#include "common/wire/failure.h"
#include "library/api/error.h"
#include "library/api/result.h"
#include "library/api/table.h"
#include "library/solve/c_locale.h"

#include <csv.h>
#include <math.h>

/* These hold names, even those that look like numbers. All others hold numbers. */
static const char *const TEXT_COLUMNS[] = {"table",        "id",    "block", "period",
                                           "day",          "state", "link",  "outage",
                                           "outage_table", "phase", NULL};

typedef struct {
    CoplanTable *table;
    GArray *numeric; /* bool, for each column */
    bool in_body;
    guint column;
    bool damaged;
} Reader;

static void take_cell(void *cell, G_GNUC_UNUSED size_t size, void *context)
{
    Reader *reader = context;
    const char *text = cell ? cell : "";
    guint column = reader->column++;
    if (!reader->in_body) {
        bool numeric = !g_strv_contains(TEXT_COLUMNS, text);
        g_array_append_val(reader->numeric, numeric);
        api_table_add_column(reader->table, text, numeric);
    } else if (column >= reader->numeric->len) {
        reader->damaged = true;
    } else if (g_array_index(reader->numeric, bool, column)) {
        char *end = NULL;
        double number = g_ascii_strtod(text, &end);
        reader->damaged |= *end != 0;
        api_table_add_number(reader->table, column, *text ? number : (double)NAN);
    } else {
        api_table_add_text(reader->table, column, delimited_unguard(text));
    }
}

static void end_row(G_GNUC_UNUSED int terminator, void *context)
{
    Reader *reader = context;
    reader->damaged |= reader->column != reader->numeric->len;
    reader->in_body = true;
    reader->column = 0;
}

static CoplanTable *read_table(const char *file, GError **error)
{
    g_autoptr(GMappedFile) mapped = g_mapped_file_new(file, FALSE, error);
    if (!mapped)
        return NULL;
    g_autoptr(CoplanTable) table = api_table_new();
    g_autoptr(GArray) numeric = g_array_new(FALSE, FALSE, sizeof(bool));
    Reader reader = {.table = table, .numeric = numeric};
    struct csv_parser parser;
    csv_init(&parser, CSV_APPEND_NULL);
    size_t size = g_mapped_file_get_length(mapped);
    size_t parsed =
        csv_parse(&parser, g_mapped_file_get_contents(mapped), size, take_cell, end_row, &reader);
    csv_fini(&parser, take_cell, end_row, &reader);
    csv_free(&parser);
    if (parsed == size && reader.in_body && !reader.damaged)
        return g_steal_pointer(&table);
    failure_set(error, EXIT_RUN_FAILED, "%s is not as the run wrote it", file);
    return NULL;
}

CoplanTable *coplan_result_table(const CoplanResult *result, const char *name, CoplanError **error)
{
    g_auto(CLocale) locale = c_locale_enter();
    if (!api_table_is_among(name, result->tables, error))
        return NULL;
    g_autofree char *path = g_strdelimit(g_strdup(name), ".", '/');
    g_autofree char *file = g_strconcat(result->folder, "/", path, ".csv", NULL);
    g_autoptr(GError) cause = NULL;
    CoplanTable *table = api_result_is_in_place(result, &cause) ? read_table(file, &cause) : NULL;
    if (!table)
        api_fail(error, cause);
    return table;
}
