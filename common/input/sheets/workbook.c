#include "common/input/sheets/workbook.h"

#include "common/input/sheets/sheet.h"
#include "common/input/units/unit_text.h"

struct Workbook {
    char *file;
    Archive *archive;
    GPtrArray *names;     /* of the sheets */
    GPtrArray *relations; /* for each sheet, its key in `parts` */
    GHashTable *parts;    /* a relation's id, or the last word of its type -> its part */
    GHashTable *formats;  /* a number format's id -> its CellStyle */
    char *base;           /* the folder in the archive that relations start from */
    SheetContext context;
};

static void note_relation(Workbook *workbook, const char **names, const char **values)
{
    const char *target = xml_attribute(names, values, "Target");
    g_autofree char *part = g_canonicalize_filename(target, workbook->base);
    g_hash_table_insert(workbook->parts, g_strdup(xml_attribute(names, values, "Id")),
                        g_strdup(part + 1));
    g_hash_table_insert(workbook->parts, g_path_get_basename(xml_attribute(names, values, "Type")),
                        g_strdup(part + 1));
}

/* Quoted, bracketed and escaped parts of a format's code are shown as they stand. */
static Shown shown_by_code(const char *code)
{
    bool date = false;
    bool time = false;
    bool month_or_minute = false;
    for (const char *c = code; *c && *c != ';' && g_ascii_strncasecmp(c, "General", 7) != 0; c++) {
        if (*c == '%')
            return SHOWN_PERCENT;
        /* "ge" and a lone "e" are the year of an East Asian era. */
        date |= strchr("dyDY", *c) || (*c == 'e' && c[1] != '+' && c[1] != '-');
        time |= strchr("hsHS", *c) || (*c == '[' && g_ascii_tolower(c[1]) == 'h');
        month_or_minute |= g_ascii_tolower(*c) == 'm';
        if (*c == '"' || *c == '[')
            c = strchrnul(c + 1, *c == '[' ? ']' : '"');
        else if (strchr("\\_*", *c))
            c++;
        if (!*c)
            break;
    }
    if (time)
        return date ? SHOWN_DATE_TIME : SHOWN_TIME;
    return date || month_or_minute ? SHOWN_DATE : SHOWN_PLAIN;
}

/* The "kW" of #,##0 "kW". A comma after the digits shows the number in thousands, so that the unit
 * is not the stored number's; and a currency says no more than a column's heading does. */
static char *unit_by_code(const char *code)
{
    size_t end = strcspn(code, ";");
    size_t start = strcspn(code, "\"\\");
    if (start == 0 || start >= end || !strchr("0#? l", code[start - 1]) ||
        g_regex_match_simple(", *[\"\\\\]", code, G_REGEX_RAW, 0))
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = start; i < end && code[i] != '_'; i++)
        if (code[i] != '"' && code[i] != '\\')
            g_string_append_c(text, code[i]);
    UnitText found = unit_text_parse(text->str, (UnitContext){.of_money = false});
    bool is_plain_money = found.unit.size == 1 && unit_measures(found.unit, DIMENSION_MONEY);
    return found.named && !is_plain_money ? g_strdup(text->str) : NULL;
}

static void style_destroy(void *style)
{
    g_free(((CellStyle *)style)->unit);
    g_free(style);
}

/* The built-in formats have fixed numbers. From 27 on they are East Asian, and from 59 on Thai. */
static Shown shown_by_id(const char *id)
{
    guint64 number = g_ascii_strtoull(id, NULL, 10);
    static const struct {
        guint64 first;
        guint64 last;
        Shown shown;
    } built_in[] = {
        {9, 10, SHOWN_PERCENT},    {14, 17, SHOWN_DATE}, {18, 21, SHOWN_TIME},
        {22, 22, SHOWN_DATE_TIME}, {27, 31, SHOWN_DATE}, {32, 33, SHOWN_TIME},
        {34, 36, SHOWN_DATE},      {45, 47, SHOWN_TIME}, {50, 58, SHOWN_DATE},
        {67, 68, SHOWN_PERCENT},   {71, 74, SHOWN_DATE}, {75, 76, SHOWN_TIME},
        {77, 77, SHOWN_DATE_TIME}, {78, 80, SHOWN_TIME}, {81, 81, SHOWN_DATE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++)
        if (number >= built_in[i].first && number <= built_in[i].last)
            return built_in[i].shown;
    return SHOWN_PLAIN;
}

static bool is_set(const char *flag)
{
    return g_str_equal(flag, "1") || g_str_equal(flag, "true");
}

static void open_contents(GMarkupParseContext *parse G_GNUC_UNUSED, const char *element,
                          const char **names, const char **values, void *data,
                          GError **error G_GNUC_UNUSED)
{
    Workbook *workbook = data;
    if (xml_is(element, "Relationship")) {
        note_relation(workbook, names, values);
    } else if (xml_is(element, "sheet")) {
        g_ptr_array_add(workbook->names, g_strdup(xml_attribute(names, values, "name")));
        g_ptr_array_add(workbook->relations, g_strdup(xml_attribute(names, values, "id")));
    } else if (xml_is(element, "workbookPr")) {
        workbook->context.from_1904 |= is_set(xml_attribute(names, values, "date1904"));
    } else if (xml_is(element, "calcPr")) {
        workbook->context.uncalculated = is_set(xml_attribute(names, values, "fullCalcOnLoad"));
    }
}

static void open_styles(GMarkupParseContext *parse, const char *element, const char **names,
                        const char **values, void *data, GError **error G_GNUC_UNUSED)
{
    Workbook *workbook = data;
    const GSList *above = g_markup_parse_context_get_element_stack(parse)->next;
    const char *parent = above ? above->data : "";
    const char *format = xml_attribute(names, values, "numFmtId");
    if (xml_is(element, "numFmt") && xml_is(parent, "numFmts") &&
        !g_hash_table_contains(workbook->formats, format)) {
        const char *code = xml_attribute(names, values, "formatCode");
        CellStyle style = {shown_by_code(code), unit_by_code(code)};
        g_hash_table_insert(workbook->formats, g_strdup(format), g_memdup2(&style, sizeof style));
    } else if (xml_is(element, "xf") && xml_is(parent, "cellXfs")) {
        const CellStyle *custom = g_hash_table_lookup(workbook->formats, format);
        CellStyle style = custom ? *custom : (CellStyle){shown_by_id(format), NULL};
        g_array_append_val(workbook->context.styles, style);
    }
}

static bool read_part(Workbook *workbook, const char *part, Faults *faults)
{
    static const GMarkupParser parser = {.start_element = open_contents};
    return archive_parse(workbook->archive, part, &parser, workbook, faults);
}

static bool read_contents(Workbook *workbook, Faults *faults)
{
    if (!read_part(workbook, "_rels/.rels", faults))
        return false;
    const char *named = g_hash_table_lookup(workbook->parts, "officeDocument");
    g_autofree char *main_part = g_strconcat("/", named ? named : "xl/workbook.xml", NULL);
    g_autofree char *name = g_path_get_basename(main_part);
    g_free(workbook->base);
    workbook->base = g_path_get_dirname(main_part);
    g_autofree char *list = g_strconcat(name, ".rels", NULL);
    g_autofree char *relations = g_build_filename(workbook->base, "_rels", list, NULL);
    return read_part(workbook, main_part + 1, faults) && read_part(workbook, relations + 1, faults);
}

Workbook *workbook_open(const char *file, Faults *faults)
{
    g_autoptr(Workbook) workbook = g_new0(Workbook, 1);
    workbook->file = g_strdup(file);
    workbook->names = g_ptr_array_new_with_free_func(g_free);
    workbook->relations = g_ptr_array_new_with_free_func(g_free);
    workbook->parts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    workbook->formats = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, style_destroy);
    workbook->base = g_strdup("/");
    workbook->context.strings = g_ptr_array_new_with_free_func(g_free);
    workbook->context.styles = g_array_new(FALSE, FALSE, sizeof(CellStyle));
    workbook->archive = archive_open(file, faults);
    return workbook->archive && read_contents(workbook, faults) ? g_steal_pointer(&workbook) : NULL;
}

void workbook_destroy(Workbook *workbook)
{
    if (!workbook)
        return;
    archive_destroy(workbook->archive);
    g_ptr_array_unref(workbook->names);
    g_ptr_array_unref(workbook->relations);
    g_hash_table_unref(workbook->parts);
    g_hash_table_unref(workbook->formats);
    g_ptr_array_unref(workbook->context.strings);
    g_array_unref(workbook->context.styles);
    g_free(workbook->base);
    g_free(workbook->file);
    g_free(workbook);
}

const GPtrArray *workbook_sheets(const Workbook *workbook)
{
    return workbook->names;
}

char *workbook_place(const Workbook *workbook, int sheet)
{
    return g_strdup_printf("%s[%s]", workbook->file, (const char *)workbook->names->pdata[sheet]);
}

Grid *workbook_read(Workbook *workbook, int sheet, Faults *faults)
{
    static const GMarkupParser styles_parser = {.start_element = open_styles};
    const char *styles = g_hash_table_lookup(workbook->parts, "styles");
    const char *strings = g_hash_table_lookup(workbook->parts, "sharedStrings");
    SheetContext *context = &workbook->context;
    context->calculated = g_hash_table_contains(workbook->parts, "calcChain");
    if (styles && context->styles->len == 0 &&
        !archive_parse(workbook->archive, styles, &styles_parser, workbook, faults))
        return NULL;
    if (strings && context->strings->len == 0 &&
        !sheet_read_strings(workbook->archive, strings, context, faults))
        return NULL;
    const char *part = g_hash_table_lookup(workbook->parts, workbook->relations->pdata[sheet]);
    g_autofree char *place = workbook_place(workbook, sheet);
    g_autoptr(Grid) grid = grid_new(place, 0);
    if (!sheet_read_cells(workbook->archive, part ? part : "a sheet", context, grid, faults))
        return NULL;
    return g_steal_pointer(&grid);
}
