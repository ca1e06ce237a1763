#include "library/import/psse/raw_file.h"

#include "common/input/input_limits.h"
#include "common/input/text.h"

#include <math.h>

enum { FIRST_VERSION = 33, LAST_VERSION = 35, TITLE_LINES = 2 };

static const char *const section_names[RAW_SECTION_COUNT] = {
    "bus",
    "load",
    "fixed shunt",
    "generator",
    "branch",
    "switching device",
    "transformer",
    "area",
    "two-terminal DC",
    "VSC DC",
    "impedance correction",
    "multi-terminal DC",
    "multi-section line",
    "zone",
    "inter-area transfer",
    "owner",
    "FACTS",
    "switched shunt",
    "GNE",
    "induction machine",
};

const char *raw_text(const RawLine *line, int field, const char *fallback)
{
    return field < line->count && *line->fields[field] ? line->fields[field] : fallback;
}

/* Fortran may write an exponent with a D. */
static double parse(const char *text)
{
    g_autofree char *plain = g_strdelimit(g_strdup(text), "Dd", 'e');
    char *end = NULL;
    double value = g_ascii_strtod(plain, &end);
    bool decimal = plain[strspn(plain, "0123456789+-.eE")] == '\0';
    return decimal && end > plain && !*end && fabs(value) <= LARGEST_NUMBER ? value : NAN;
}

double raw_number(const RawLine *line, int field, const char *name, double fallback)
{
    const char *text = raw_text(line, field, NULL);
    double value = text ? parse(text) : fallback;
    if (!isnan(value))
        return value;
    if (text)
        faults_add(line->faults, line->origin.file, line->origin.line,
                   "%s: '%s' is not a number of a size up to 1e18", name, text);
    else
        faults_add(line->faults, line->origin.file, line->origin.line, "%s: is needed", name);
    return 0;
}

int raw_code(const RawLine *line, int field, const char *name, int fallback, int low, int high)
{
    const char *text = raw_text(line, field, NULL);
    double value = text ? parse(text) : fallback;
    if (value >= low && value <= high && value == floor(value))
        return (int)value;
    faults_add(line->faults, line->origin.file, line->origin.line,
               "%s: '%s' is not a whole number from %d to %d", name, text ? text : "", low, high);
    return fallback;
}

/* Whether a quote before a space stands inside its text, as in '26' DROP', with a comma after that.
 * Else the next quote would open a text that never ends. */
static bool is_apostrophe(const char *quote)
{
    const char *next = strchr(quote + 1, *quote);
    size_t gap = strspn(quote + 1, " \t");
    if (!next || gap == 0 || strchr(",/", quote[1 + gap]) ||
        !strchr(",/", next[1 + strspn(next + 1, " \t")]))
        return false;
    bool odd = false;
    for (const char *c = quote + 1; *c && *c != '/'; c++)
        odd ^= *c == *quote;
    return odd;
}

/* A quote ends a text only before a separator, as in 'O'NEIL'. NULL if none does. */
static const char *closing_quote(const char *opening)
{
    const char *at = strchr(opening + 1, *opening);
    while (at && (!strchr(" \t,/", at[1]) || is_apostrophe(at)))
        at = strchr(at + 1, *opening);
    return at;
}

/* Commas or spaces part the fields, and a slash starts a comment. */
static RawLine split(const char *text, Origin origin, Faults *faults)
{
    GPtrArray *fields = g_ptr_array_new();
    for (text += strspn(text, " \t"); *text && *text != '/' && fields->len <= MOST_COLUMNS;) {
        const char *end = strchr("'\"", *text) ? closing_quote(text) : NULL;
        if (!end && strchr("'\"", *text))
            faults_add(faults, origin.file, origin.line, "a quote is not closed");
        size_t length = end ? (size_t)(end - text) - 1 : strcspn(text, " \t,/");
        g_ptr_array_add(fields, g_strstrip(g_strndup(text + (end != NULL), length)));
        text = end ? end + 1 : text + length;
        text += strspn(text, " \t");
        text += *text == ',';
        text += strspn(text, " \t");
    }
    if (fields->len > MOST_COLUMNS)
        faults_add(faults, origin.file, origin.line, "over the limit of %d fields in a line",
                   MOST_COLUMNS);
    int count = (int)fields->len;
    g_ptr_array_add(fields, NULL);
    return (RawLine){origin, faults, (char **)g_ptr_array_free(fields, FALSE), count};
}

static void clear_line(void *line)
{
    g_strfreev(((RawLine *)line)->fields);
}

static bool is_blank(const RawLine *line)
{
    for (int field = 0; field < line->count; field++)
        if (*line->fields[field])
            return false;
    return true;
}

/* Leaves out comments and the title, which is free text. */
static void split_lines(RawFile *file, char *text, const char *path, Faults *faults)
{
    int titles = 0;
    long fields = 0;
    for (char *space = text; (space = strstr(space, "\u00a0"));)
        memset(space, ' ', strlen("\u00a0"));
    for (int number = 1; text; number++) {
        const char *start = strsep(&text, "\n");
        start += strspn(start, " \t");
        if (g_str_has_prefix(start, "@!") || (file->lines->len == 0 && !*start) ||
            (file->lines->len == 1 && titles++ < TITLE_LINES))
            continue;
        RawLine line = split(start, (Origin){path, number}, faults);
        g_array_append_val(file->lines, line);
        fields += line.count;
        if (fields > MOST_CELLS || file->lines->len > MOST_ROWS) {
            faults_add(faults, path, number, "over the limit of %d lines or %d fields", MOST_ROWS,
                       MOST_CELLS);
            return;
        }
    }
}

static void read_header(RawFile *file, const RawLine *header)
{
    Origin at = header->origin;
    const char *version = raw_text(header, 2, "");
    double number = parse(version);
    if (!(number >= FIRST_VERSION && number < LAST_VERSION + 1)) {
        faults_add(header->faults, at.file, at.line,
                   "REV: RAW versions %d to %d are known, not '%s'; save the case as one of those",
                   FIRST_VERSION, LAST_VERSION, version);
        return;
    }
    file->version = (int)number;
    file->base_mva = raw_number(header, 1, "SBASE", 100);
    if (file->base_mva <= 0)
        faults_add(header->faults, at.file, at.line, "SBASE: must be above 0");
    if (raw_code(header, 0, "IC", 0, 0, 1) == 1)
        faults_add(header->faults, at.file, at.line,
                   "IC: the file holds changes to another case; save the whole case");
}

static int count_at(const RawLine *line, int field, const char *name)
{
    return raw_code(line, field, name, 0, 0, MOST_COLUMNS);
}

/* From version 34 on, a table of corrections runs over lines of six points, to a point of zeros. */
static int correction_lines(const RawLine *line, int left)
{
    enum { FULL_LINE = 18 };
    int count = 1;
    for (; count < left; count++, line++) {
        int first = count == 1;
        if (line->count < first + FULL_LINE || (parse(line->fields[first + FULL_LINE - 2]) == 0 &&
                                                parse(line->fields[first + FULL_LINE - 1]) == 0))
            break;
    }
    return count;
}

static int lines_of(const RawFile *file, RawSection section, const RawLine *first, int left)
{
    switch (section) {
    case RAW_TRANSFORMER:
        return parse(raw_text(first, 2, "0")) == 0 ? 4 : 5;
    case RAW_TWO_TERMINAL_DC:
    case RAW_VSC_DC:
        return 3;
    case RAW_CORRECTION:
        return file->version == FIRST_VERSION ? 1 : correction_lines(first, left);
    case RAW_MULTI_TERMINAL_DC:
        return 1 + count_at(first, 1, "NCONV") + count_at(first, 2, "NDCBS") +
               count_at(first, 3, "NDCLN");
    case RAW_GNE: {
        int at = 3 + count_at(first, 2, "NTERM");
        return 2 + (count_at(first, at, "NREAL") + 9) / 10 +
               (count_at(first, at + 1, "NINTG") + 9) / 10 +
               (count_at(first, at + 2, "NCHAR") + 9) / 10;
    }
    default:
        return 1;
    }
}

static bool starts_with(const RawLine *line, const char *field)
{
    return g_ascii_strcasecmp(raw_text(line, 0, ""), field) == 0;
}

static const RawLine *skip_blanks(const RawLine *line, const RawLine *end)
{
    while (line < end && is_blank(line))
        line++;
    return line;
}

/* Returns the line after the section's "0", or a "Q", which ends all sections. NULL with a fault.
 */
static const RawLine *read_section(RawFile *file, RawSection section, const RawLine *line,
                                   const RawLine *end)
{
    const RawLine *last = end - 1;
    line = skip_blanks(line, end);
    if (line == end && section > RAW_FACTS)
        return end;
    while (line < end && !starts_with(line, "0") && !starts_with(line, "Q")) {
        RawRecord record = {line, lines_of(file, section, line, (int)(end - line))};
        if (record.count > end - line)
            break;
        g_array_append_val(file->sections[section], record);
        line = skip_blanks(line + record.count, end);
    }
    if (line < end && (starts_with(line, "0") || starts_with(line, "Q")))
        return line + starts_with(line, "0");
    faults_add(last->faults, last->origin.file, last->origin.line,
               "the file ends in the %s data, without a line '0' or 'Q'; is it cut short?",
               section_names[section]);
    return NULL;
}

static void read_sections(RawFile *file)
{
    const RawLine *end = &g_array_index(file->lines, RawLine, 0) + file->lines->len;
    const RawLine *line = skip_blanks(&g_array_index(file->lines, RawLine, 0) + 1, end);
    /* The solver's settings, of which each starts with a word. */
    while (file->version > FIRST_VERSION && line < end && g_ascii_isalpha(*raw_text(line, 0, "")))
        line = skip_blanks(line + 1, end);
    line += file->version > FIRST_VERSION && line < end && starts_with(line, "0");
    for (RawSection section = 0; line && section < RAW_SECTION_COUNT; section++)
        if (section != RAW_SWITCH || file->version > FIRST_VERSION)
            line = read_section(file, section, line, end);
    line = line ? skip_blanks(line, end) : end;
    if (line < end && !starts_with(line, "0") && !starts_with(line, "Q"))
        file->rest = line->origin;
}

RawFile *raw_file_read(const char *path, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    g_autofree char *text = text_read(path, faults);
    if (!text)
        return NULL;
    g_autoptr(RawFile) file = g_new0(RawFile, 1);
    file->lines = g_array_new(FALSE, FALSE, sizeof(RawLine));
    g_array_set_clear_func(file->lines, clear_line);
    for (RawSection section = 0; section < RAW_SECTION_COUNT; section++)
        file->sections[section] = g_array_new(FALSE, FALSE, sizeof(RawRecord));
    split_lines(file, text, path, faults);
    if (file->lines->len == 0)
        faults_add(faults, path, 0, "the file is empty");
    else
        read_header(file, &g_array_index(file->lines, RawLine, 0));
    if (faults_count(faults) == earlier_faults)
        read_sections(file);
    return faults_count(faults) == earlier_faults ? g_steal_pointer(&file) : NULL;
}

void raw_file_destroy(RawFile *file)
{
    for (RawSection section = 0; section < RAW_SECTION_COUNT; section++)
        g_array_unref(file->sections[section]);
    g_array_unref(file->lines);
    g_free(file);
}
