#include "common/input/sheet.h"

#include "common/input/input_limits.h"

enum { LETTERS = 26, LAST_SHEET_ROW = 1 << 20, LAST_DATE = 2958465 };

typedef struct {
    const SheetContext *context;
    Grid *grid; /* NULL while the shared texts are read */
    Faults *faults;
    GString *text;
    bool in_text;
    bool in_phonetic; /* a reading aid for Japanese, which is no part of the text */
    int line;
    int column;
    char type; /* 's' shared text, 'b' flag, 'n' number, else text */
    Shown shown;
    bool has_formula;
    bool has_value;
} Scanner;

static void stop(GError **error, const char *cause)
{
    g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, cause);
}

static int whole(const char *text, int most)
{
    return (int)MIN(g_ascii_strtoull(text, NULL, 10), (guint64)most);
}

/* The row of a reference such as "AB12". */
static int row_of(const char *reference)
{
    return whole(reference + strcspn(reference, "0123456789"), LAST_SHEET_ROW);
}

static void begin_cell(Scanner *scanner, const char **names, const char **values)
{
    int column = 0;
    for (const char *c = xml_attribute(names, values, "r"); g_ascii_isupper(*c); c++)
        column = MIN(column * LETTERS + *c - 'A' + 1, MOST_COLUMNS + 1);
    scanner->column = column > 0 ? column - 1 : scanner->column + 1;
    const char *type = xml_attribute(names, values, "t");
    scanner->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
    const GByteArray *styles = scanner->context->styles;
    guint style = (guint)whole(xml_attribute(names, values, "s"), G_MAXINT);
    scanner->shown = style < styles->len ? (Shown)styles->data[style] : SHOWN_PLAIN;
    scanner->has_formula = false;
    scanner->has_value = false;
    g_string_truncate(scanner->text, 0);
}

/* Only the first of merged cells has the value, so the rows below would read as blank. */
static void check_merge(const Scanner *scanner, const char *range)
{
    const GArray *rows = scanner->grid->rows;
    int first = row_of(range);
    int last = row_of(strchrnul(range, ':'));
    guint low = 0;
    for (guint high = rows->len; low < high;) {
        guint middle = (low + high) / 2;
        if (grid_row(scanner->grid, (int)middle)->line > first)
            high = middle;
        else
            low = middle + 1;
    }
    if (low < rows->len && grid_row(scanner->grid, (int)low)->line <= last)
        faults_add(scanner->faults, scanner->grid->file, first,
                   "the cells %s are merged over several rows; give each row its own value", range);
}

static void open_element(GMarkupParseContext *parse G_GNUC_UNUSED, const char *element,
                         const char **names, const char **values, void *data,
                         GError **error G_GNUC_UNUSED)
{
    Scanner *scanner = data;
    if (xml_is(element, "v") || xml_is(element, "t")) {
        scanner->in_text = !scanner->in_phonetic;
        scanner->has_value = true;
    } else if (xml_is(element, "c")) {
        begin_cell(scanner, names, values);
    } else if (xml_is(element, "row")) {
        int line = whole(xml_attribute(names, values, "r"), LAST_SHEET_ROW);
        scanner->line = line > 0 ? line : scanner->line + 1;
        scanner->column = -1;
    } else if (xml_is(element, "f")) {
        scanner->has_formula = true;
    } else if (xml_is(element, "rPh")) {
        scanner->in_phonetic = true;
    } else if (xml_is(element, "mergeCell") && scanner->grid) {
        check_merge(scanner, xml_attribute(names, values, "ref"));
    }
}

static void take_text(GMarkupParseContext *parse G_GNUC_UNUSED, const char *text, gsize size,
                      void *data, GError **error G_GNUC_UNUSED)
{
    Scanner *scanner = data;
    if (scanner->in_text)
        g_string_append_len(scanner->text, text, (gssize)size);
}

/* A spreadsheet keeps 15 digits; those that it stores beyond them are noise. */
static void show_number(Scanner *scanner)
{
    char *end = NULL;
    double value = g_ascii_strtod(scanner->text->str, &end);
    if (*end || !scanner->text->len)
        return;
    if (scanner->shown == SHOWN_PERCENT) {
        g_string_printf(scanner->text, "%.15g%%", 100 * value);
    } else if (scanner->shown == SHOWN_DATE && value >= 0 && value <= LAST_DATE) {
        GDate date = {0};
        g_date_set_dmy(&date, 30, G_DATE_DECEMBER, 1899);
        g_date_add_days(&date, (guint)value + (scanner->context->from_1904 ? 1462 : 0));
        g_string_printf(scanner->text, "%04d-%02d-%02d", g_date_get_year(&date),
                        g_date_get_month(&date), g_date_get_day(&date));
    } else {
        g_string_printf(scanner->text, "%.15g", value);
    }
}

/* NULL for a shared text that does not exist. */
static const char *cell_text(Scanner *scanner)
{
    const char *stored = scanner->text->str;
    bool no_result = !scanner->has_value || (scanner->type == 'n' && !*stored) ||
                     (scanner->context->uncalculated && g_str_equal(stored, "0"));
    if (scanner->has_formula && no_result)
        return UNCALCULATED_CELL;
    if (scanner->type == 's' && *stored) {
        guint index = (guint)whole(stored, G_MAXINT);
        const GPtrArray *strings = scanner->context->strings;
        return index < strings->len ? strings->pdata[index] : NULL;
    }
    if (scanner->type == 'b' && *stored)
        return *stored == '0' ? "FALSE" : "TRUE";
    if (scanner->type == 'n')
        show_number(scanner);
    return scanner->text->str;
}

static bool end_cell(Scanner *scanner)
{
    Grid *grid = scanner->grid;
    const char *text = cell_text(scanner);
    int filled = (int)grid->cells->len - grid->row_start;
    if (!text || scanner->column < filled)
        return false;
    if (!*text)
        return true;
    for (; filled < scanner->column; filled++)
        if (!grid_add_cell(grid, "", 0, scanner->line, scanner->faults))
            return false;
    return grid_add_cell(grid, text, strlen(text), scanner->line, scanner->faults);
}

static void close_element(GMarkupParseContext *parse G_GNUC_UNUSED, const char *element, void *data,
                          GError **error)
{
    Scanner *scanner = data;
    scanner->in_text = false;
    if (xml_is(element, "rPh")) {
        scanner->in_phonetic = false;
    } else if (!scanner->grid) {
        if (!xml_is(element, "si"))
            return;
        g_ptr_array_add(scanner->context->strings, g_strdup(scanner->text->str));
        g_string_truncate(scanner->text, 0);
        if (scanner->context->strings->len > MOST_SHARED_TEXTS)
            stop(error, "it is over the limit of different texts");
    } else if (xml_is(element, "c") && !end_cell(scanner)) {
        stop(error, "a cell is out of order or has no text");
    } else if (xml_is(element, "row") &&
               !grid_end_row(scanner->grid, scanner->line, scanner->faults)) {
        stop(error, "too many rows");
    }
}

bool sheet_read_cells(Archive *archive, const char *part, const SheetContext *context, Grid *grid,
                      Faults *faults)
{
    static const GMarkupParser parser = {
        .start_element = open_element, .end_element = close_element, .text = take_text};
    g_autoptr(GString) text = g_string_new(NULL);
    Scanner scanner = {.context = context, .grid = grid, .faults = faults, .text = text};
    return archive_parse(archive, part, &parser, &scanner, faults);
}

bool sheet_read_strings(Archive *archive, const char *part, SheetContext *context, Faults *faults)
{
    return sheet_read_cells(archive, part, context, NULL, faults);
}
