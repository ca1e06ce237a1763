#include "common/input/sheets/sheet.h"

#include "common/input/input_limits.h"
#include "common/input/sheets/formula.h"

#include <math.h>

enum { LAST_DATE = 2958465, SECONDS_A_DAY = 86400 };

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
    CellStyle style;
    bool has_formula;
    bool in_formula;
    GString *formula;
    GArray *zeros;    /* Formula: those whose stored result is 0 */
    bool has_results; /* a formula has another result */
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

static void begin_cell(Scanner *scanner, const char **names, const char **values)
{
    GridPlace place;
    grid_place_parse(xml_attribute(names, values, "r"), &place);
    scanner->column = place.column >= 0 ? place.column : scanner->column + 1;
    const char *type = xml_attribute(names, values, "t");
    scanner->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
    const GArray *styles = scanner->context->styles;
    guint style = (guint)whole(xml_attribute(names, values, "s"), G_MAXINT);
    scanner->style = style < styles->len ? g_array_index(styles, CellStyle, style) : (CellStyle){0};
    scanner->has_formula = false;
    scanner->has_value = false;
    g_string_truncate(scanner->formula, 0);
    g_string_truncate(scanner->text, 0);
}

static void note_merge(Grid *grid, const char *range)
{
    GridPlace first;
    GridPlace last;
    const char *colon = grid_place_parse(range, &first);
    if (!colon || *colon != ':' || !grid_place_parse(colon + 1, &last))
        return;
    int row = grid_row_from(grid, first.line);
    if (row == (int)grid->rows->len || grid_row(grid, row)->line != first.line ||
        !*grid_cell(grid, row, first.column))
        return;
    GridMerge merge = {g_string_chunk_insert(grid->texts, range), row,
                       grid_row_from(grid, last.line + 1) - 1, first.column, last.column};
    g_array_append_val(grid->merges, merge);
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
        int line = whole(xml_attribute(names, values, "r"), MOST_SHEET_LINES);
        scanner->line = line > 0 ? line : scanner->line + 1;
        scanner->column = -1;
    } else if (xml_is(element, "f")) {
        scanner->has_formula = scanner->in_formula = true;
    } else if (xml_is(element, "rPh")) {
        scanner->in_phonetic = true;
    } else if (xml_is(element, "mergeCell") && scanner->grid) {
        note_merge(scanner->grid, xml_attribute(names, values, "ref"));
    }
}

static void take_text(GMarkupParseContext *parse G_GNUC_UNUSED, const char *text, gsize size,
                      void *data, GError **error G_GNUC_UNUSED)
{
    Scanner *scanner = data;
    if (scanner->in_text)
        g_string_append_len(scanner->text, text, (gssize)size);
    else if (scanner->in_formula)
        g_string_append_len(scanner->formula, text, (gssize)size);
}

/* A workbook writes a character that XML cannot hold as _x000D_. Line endings become "\n". */
static void unescape(GString *text)
{
    static const size_t length = sizeof "_x000D_" - 1;
    if (!strstr(text->str, "_x"))
        return;
    g_autofree char *escaped = g_strdup(text->str);
    g_string_truncate(text, 0);
    for (const char *c = escaped; *c;) {
        bool is_escape = c[0] == '_' && c[1] == 'x' &&
                         strspn(c + 2, "0123456789ABCDEFabcdef") == 4 && c[length - 1] == '_';
        gunichar code = is_escape ? (gunichar)g_ascii_strtoull(c + 2, NULL, 16) : 0;
        if (code == 0 || !g_unichar_validate(code)) {
            g_string_append_c(text, *c++);
            continue;
        }
        c += length;
        if (code != '\r' || *c != '\n')
            g_string_append_unichar(text, code == '\r' ? '\n' : code);
    }
}

/* "2030-01-31", "06:30" or both. A number below 1 is a time of day in any such format. */
static void show_moment(Scanner *scanner, double days)
{
    GString *text = scanner->text;
    gint64 seconds = llround(days * SECONDS_A_DAY);
    g_string_truncate(text, 0);
    if (scanner->style.shown != SHOWN_TIME && days >= 1) {
        GDate date = {0};
        g_date_set_dmy(&date, 30, G_DATE_DECEMBER, 1899);
        g_date_add_days(&date, (guint)(seconds / SECONDS_A_DAY) +
                                   (scanner->context->from_1904 ? 1462 : 0));
        g_string_printf(text, "%04d-%02d-%02d", g_date_get_year(&date), g_date_get_month(&date),
                        g_date_get_day(&date));
        seconds %= SECONDS_A_DAY;
        if (scanner->style.shown == SHOWN_DATE || seconds == 0)
            return;
        g_string_append_c(text, ' ');
    } else if (seconds > 2 * SECONDS_A_DAY) { /* a date that is shown by its time alone */
        seconds %= SECONDS_A_DAY;
    }
    g_string_append_printf(text, "%02d:%02d", (int)(seconds / 3600), (int)(seconds / 60 % 60));
    if (seconds % 60 != 0)
        g_string_append_printf(text, ":%02d", (int)(seconds % 60));
}

/* A spreadsheet keeps 15 digits; those that it stores beyond them are noise. */
static void show_number(Scanner *scanner)
{
    char *end = NULL;
    double value = g_ascii_strtod(scanner->text->str, &end);
    if (*end || !scanner->text->len)
        return;
    if (scanner->style.shown == SHOWN_PERCENT) {
        g_string_printf(scanner->text, "%.15g%%", 100 * value);
    } else if (scanner->style.shown != SHOWN_PLAIN && value >= 0 && value <= LAST_DATE) {
        show_moment(scanner, value);
    } else {
        g_string_printf(scanner->text, "%.15g %s", value,
                        scanner->style.unit ? scanner->style.unit : "");
    }
}

static char *uncalculated(Grid *grid, const char *formula)
{
    g_autofree char *text =
        g_strdup_printf("%s%s%.200s", UNCALCULATED_CELL, *formula ? " =" : "", formula);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_string_chunk_insert(grid->texts, valid);
}

static void note_result(Scanner *scanner)
{
    char *end = NULL;
    bool zero = g_ascii_strtod(scanner->text->str, &end) == 0 && !*end && scanner->text->len &&
                scanner->type != 'b' && scanner->type != 's';
    scanner->has_results |= !zero && scanner->text->len && scanner->type != 'b';
    if (!zero)
        return;
    Formula formula = {scanner->line, scanner->column, g_strdup(scanner->formula->str)};
    g_array_append_val(scanner->zeros, formula);
}

/* NULL for a shared text that does not exist. */
static const char *cell_text(Scanner *scanner)
{
    const char *stored = scanner->text->str;
    if (scanner->has_formula && (!scanner->has_value || (scanner->type == 'n' && !*stored)))
        return uncalculated(scanner->grid, scanner->formula->str);
    if (scanner->has_formula)
        note_result(scanner);
    if (scanner->type == 's' && *stored) {
        guint index = (guint)whole(stored, G_MAXINT);
        const GPtrArray *strings = scanner->context->strings;
        return index < strings->len ? strings->pdata[index] : NULL;
    }
    if (scanner->type == 'b' && *stored)
        return *stored == '0' ? "FALSE" : "TRUE";
    if (scanner->type == 'n')
        show_number(scanner);
    else
        unescape(scanner->text);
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
    while (scanner->type == 'n' && grid->is_number->len <= grid->cells->len)
        g_byte_array_append(grid->is_number, &(guint8){grid->is_number->len == grid->cells->len},
                            1);
    return grid_add_cell(grid, text, strlen(text), scanner->line, scanner->faults);
}

static void close_element(GMarkupParseContext *parse G_GNUC_UNUSED, const char *element, void *data,
                          GError **error)
{
    Scanner *scanner = data;
    scanner->in_text = scanner->in_formula = false;
    if (xml_is(element, "rPh")) {
        scanner->in_phonetic = false;
    } else if (!scanner->grid) {
        if (!xml_is(element, "si"))
            return;
        unescape(scanner->text);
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

/* Once one 0 is stale, so may be all that depend on it. */
static void doubt_zeros(const Scanner *scanner)
{
    Grid *grid = scanner->grid;
    const SheetContext *context = scanner->context;
    if (!context->uncalculated &&
        !formulas_are_stale(scanner->zeros, grid, context->calculated || scanner->has_results))
        return;
    for (guint i = 0; i < scanner->zeros->len; i++) {
        const Formula *formula = &g_array_index(scanner->zeros, Formula, i);
        int row = grid_row_from(grid, formula->line);
        if (row < (int)grid->rows->len && formula->column < grid_row(grid, row)->count)
            grid->cells->pdata[grid_row(grid, row)->first + formula->column] =
                uncalculated(grid, formula->text);
    }
}

static void formula_clear(void *formula)
{
    g_free(((Formula *)formula)->text);
}

bool sheet_read_cells(Archive *archive, const char *part, const SheetContext *context, Grid *grid,
                      Faults *faults)
{
    static const GMarkupParser parser = {
        .start_element = open_element, .end_element = close_element, .text = take_text};
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) formula = g_string_new(NULL);
    g_autoptr(GArray) zeros = g_array_new(FALSE, FALSE, sizeof(Formula));
    g_array_set_clear_func(zeros, formula_clear);
    Scanner scanner = {.context = context,
                       .grid = grid,
                       .faults = faults,
                       .text = text,
                       .formula = formula,
                       .zeros = zeros};
    if (!archive_parse(archive, part, &parser, &scanner, faults))
        return false;
    if (grid)
        doubt_zeros(&scanner);
    return true;
}

bool sheet_read_strings(Archive *archive, const char *part, SheetContext *context, Faults *faults)
{
    return sheet_read_cells(archive, part, context, NULL, faults);
}
