#include "common/input/sheets/delimited.h"

#include "common/input/header.h"
#include "common/input/input_limits.h"

#include <csv.h>

typedef struct {
    Grid *grid;
    Faults *faults;
    int row_line; /* where the unfinished row began; 0 between rows */
    bool failed;
} Splitter;

static void take_cell(void *text, size_t size, void *data)
{
    Splitter *splitter = data;
    splitter->failed = splitter->failed || !grid_add_cell(splitter->grid, text, size,
                                                          splitter->row_line, splitter->faults);
}

static void take_row(int terminator, void *data)
{
    (void)terminator;
    Splitter *splitter = data;
    splitter->failed =
        splitter->failed || !grid_end_row(splitter->grid, splitter->row_line, splitter->faults);
    splitter->row_line = 0;
}

/* A comment starts with "# ", so an id may be "#1". A fence comes with a copy from Markdown. */
static bool is_comment(const char *line)
{
    if (strncmp(line, "```", 3) == 0)
        return true;
    return line[0] == '#' && (line[1] == ' ' || line[1] == '#' || line[1] == '\n' || !line[1]);
}

/* Only the header can tell a comment from a row whose id starts like one. A comment may hold any
 * quotes and be of any length, so nothing in it is a fault here. */
static void keep_comment(Grid *grid, const char *text, size_t length, int line)
{
    if (!memchr(text, grid->delimiter, length))
        return;
    if (!grid->comments)
        grid->comments = grid_new(grid->file, grid->delimiter);
    g_autoptr(Faults) ignored = faults_new();
    Splitter splitter = {.grid = grid->comments, .faults = ignored, .row_line = line};
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)grid->delimiter);
    csv_set_blk_size(&parser, length + 1);
    csv_parse(&parser, text, length, take_cell, NULL, &splitter);
    csv_fini(&parser, take_cell, NULL, &splitter);
    csv_free(&parser);
    grid_end_row(grid->comments, line, ignored);
}

/* Quotes are strict, or a stray one would swallow the rows below it. */
static Grid *split(const char *text, const char *file, char delimiter, bool long_cells,
                   Faults *faults)
{
    enum { BLOCK = 1 << 16 };
    g_autoptr(Grid) grid = grid_new(file, delimiter);
    grid->keeps_long_cells = long_cells;
    Splitter splitter = {.grid = grid, .faults = faults};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_blk_size(&parser, BLOCK);
    for (int line = 1; *text && !splitter.failed; line++) {
        size_t length = (size_t)(strchrnul(text, '\n') - text);
        length += text[length] == '\n';
        if (length > MOST_LINE_BYTES) {
            faults_add(faults, file, line, "over the limit of %d MiB in a line",
                       MOST_LINE_BYTES >> 20);
            splitter.failed = true;
            break;
        }
        if (!splitter.row_line && is_comment(text))
            keep_comment(grid, text, length, line);
        else if (!splitter.row_line)
            splitter.row_line = line;
        if (splitter.row_line &&
            csv_parse(&parser, text, length, take_cell, take_row, &splitter) < length)
            break;
        text += length;
    }
    if (!splitter.failed && (*text || csv_fini(&parser, take_cell, take_row, &splitter) != 0)) {
        faults_add(faults, file, splitter.row_line,
                   "a quote is not closed, or stands inside a cell; write a\"b as \"a\"\"b\"");
        splitter.failed = true;
    }
    csv_free(&parser);
    return splitter.failed ? NULL : g_steal_pointer(&grid);
}

Grid *delimited_split(const char *text, const char *file, char delimiter, Faults *faults)
{
    return split(text, file, delimiter, false, faults);
}

Grid *delimited_split_long(const char *text, const char *file, char delimiter, Faults *faults)
{
    return split(text, file, delimiter, true, faults);
}

static char find_delimiter(const char *text, const GPtrArray *fields)
{
    enum { SAMPLE_BYTES = 1 << 16 };
    g_autofree char *sample = g_strndup(text, SAMPLE_BYTES);
    g_auto(GStrv) lines = g_strsplit(sample, "\n", -1);
    char best = ',';
    int most = 0;
    for (int i = 0; lines[i] && i < MOST_TITLE_ROWS; i++) {
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
            g_auto(GStrv) cells = g_strsplit_set(lines[i], (char[]){*delimiter, '"', 0}, -1);
            int known = 0;
            for (char **cell = cells; *cell && strchr(lines[i], *delimiter); cell++)
                known += header_field(fields, *cell) >= 0;
            if (known > most) {
                most = known;
                best = *delimiter;
            }
        }
    }
    return best;
}

Grid *delimited_parse(const char *text, const char *file, const GPtrArray *fields, Faults *faults)
{
    return delimited_split(text, file, find_delimiter(text, fields), faults);
}

static bool needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text);
}

void delimited_append_text(GString *line, const char *text)
{
    bool quoted = strpbrk(text, ",;\t|\"\r\n") || *text == '#';
    if (!quoted && !needs_guard(text)) {
        g_string_append(line, text);
        return;
    }
    g_string_append(line, quoted ? "\"" : "");
    g_string_append(line, needs_guard(text) ? "'" : "");
    for (; *text; text++)
        g_string_append_len(line, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    g_string_append(line, quoted ? "\"" : "");
}

const char *delimited_unguard(const char *cell)
{
    return cell + (*cell == '\'' && needs_guard(cell));
}
