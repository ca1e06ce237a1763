/* Turns the statements of a .m file into tables. */
#include "cli/import/mfile.h"
#include "cli/import/mtokens.h"
#include "common/input/text.h"

#include <math.h>

typedef struct {
    Tokenizer tokenizer;
    Token token;
    MFile *file;
    Faults *faults;
    GHashTable *assigned; /* a field's name to its MTable */
    char **columns;       /* for the next assignment */
    char **heading;
} Parser;

static void advance(Parser *parser)
{
    parser->token = tokenizer_next(&parser->tokenizer);
}

static bool at(const Parser *parser, TokenKind kind)
{
    return parser->token.kind == kind;
}

static bool at_word(const Parser *parser, const char *word)
{
    return at(parser, TOKEN_WORD) && parser->token.length == strlen(word) &&
           strncmp(parser->token.start, word, parser->token.length) == 0;
}

static bool at_line_end(const Parser *parser)
{
    return at(parser, TOKEN_END) || at(parser, TOKEN_NEWLINE) || at(parser, TOKEN_COMMENT);
}

static bool at_statement_end(const Parser *parser)
{
    return at_line_end(parser) || at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_COMMA);
}

static char *keep(const Parser *parser, Token token)
{
    return g_string_chunk_insert_len(parser->file->texts, token.start, (gssize)token.length);
}

static double number_in(const char *word)
{
    char *end = NULL;
    double number = g_ascii_strtod(word, &end);
    return *end == '\0' ? number : NAN;
}

static MCell cell_here(const Parser *parser)
{
    char *text = keep(parser, parser->token);
    if (at(parser, TOKEN_WORD))
        return (MCell){text, number_in(text)};
    char quote = parser->token.start[-1];
    char *kept = text;
    for (const char *c = text; *c; c += *c == quote ? 2 : 1)
        *kept++ = *c;
    *kept = '\0';
    return (MCell){text, NAN};
}

static char **words_of(const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, " \t,", -1);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (char **part = parts; *part; part++)
        if (**part)
            g_strv_builder_add(words, *part);
    return g_strv_builder_end(words);
}

static void note_comment(Parser *parser)
{
    static const char mark[] = "column_names%";
    g_autofree char *text = g_strndup(parser->token.start, parser->token.length);
    bool names = g_str_has_prefix(text, mark);
    char ***target = names ? &parser->columns : &parser->heading;
    g_strfreev(*target);
    *target = words_of(text + (names ? strlen(mark) : strspn(text, "%")));
}

static void end_row(GArray *rows, GArray *cells, Origin origin)
{
    if (cells->len == 0)
        return;
    MRow row = {origin, g_memdup2(cells->data, cells->len * sizeof(MCell)), (int)cells->len};
    g_array_append_val(rows, row);
    g_array_set_size(cells, 0);
}

/* In "1 - 2" the sign would become a cell and move all that follow it. */
static bool at_operator(const Parser *parser)
{
    return at(parser, TOKEN_WORD) && strchr("+-*/^", parser->token.start[parser->token.length - 1]);
}

/* Reads to the closing bracket. */
static void read_rows(Parser *parser, const MTable *table, GArray *rows)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(MCell));
    Origin origin = table->origin;
    for (advance(parser); !at(parser, TOKEN_CLOSE); advance(parser)) {
        if (at(parser, TOKEN_END) || at(parser, TOKEN_EQUALS)) {
            faults_add(parser->faults, origin.file, table->origin.line,
                       "the table '%s' has no closing bracket", table->name);
            break;
        }
        if (at(parser, TOKEN_UNCLOSED)) {
            faults_add(parser->faults, origin.file, parser->token.line, "a quote is not closed");
        } else if (at(parser, TOKEN_OPEN) || at_operator(parser)) {
            faults_add(parser->faults, origin.file, parser->token.line,
                       "'%s': a table may hold only plain numbers and texts",
                       keep(parser, parser->token));
        } else if (at(parser, TOKEN_WORD) || at(parser, TOKEN_TEXT)) {
            origin.line = cells->len == 0 ? parser->token.line : origin.line;
            MCell cell = cell_here(parser);
            g_array_append_val(cells, cell);
        } else if (!at(parser, TOKEN_COMMA)) {
            end_row(rows, cells, origin);
        }
    }
    end_row(rows, cells, origin);
}

static MTable *add_table(Parser *parser, const char *target, int line)
{
    const char *dot = strchr(target, '.');
    MTable *table = g_new0(MTable, 1);
    table->origin = (Origin){parser->file->path, line};
    table->name = dot ? dot + 1 : target;
    table->columns = g_steal_pointer(&parser->columns);
    table->heading = g_steal_pointer(&parser->heading);
    const MTable *earlier = g_hash_table_lookup(parser->assigned, table->name);
    if (earlier)
        faults_add(parser->faults, table->origin.file, line, "'%s' was already set on line %d",
                   table->name, earlier->origin.line);
    g_hash_table_insert(parser->assigned, (char *)table->name, table);
    g_ptr_array_add(parser->file->tables, table);
    return table;
}

static bool is_name(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!g_ascii_isalnum(*c) && *c != '_' && *c != '.')
            return false;
    return g_ascii_isalpha(*word);
}

/* False if the statement is anything but NAME = VALUE. */
static bool read_assignment(Parser *parser)
{
    int line = parser->token.line;
    const char *target = keep(parser, parser->token);
    if (!at(parser, TOKEN_WORD) || !is_name(target))
        return false;
    advance(parser);
    if (!at(parser, TOKEN_EQUALS))
        return false;
    advance(parser);
    if (!at(parser, TOKEN_OPEN) && !at(parser, TOKEN_WORD) && !at(parser, TOKEN_TEXT))
        return false;

    MTable *table = add_table(parser, target, line);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(MRow));
    table->is_single = !at(parser, TOKEN_OPEN);
    if (table->is_single) {
        MCell cell = cell_here(parser);
        MRow row = {table->origin, g_memdup2(&cell, sizeof cell), 1};
        g_array_append_val(rows, row);
    } else {
        read_rows(parser, table, rows);
    }
    table->count = (int)rows->len;
    table->rows = (MRow *)(void *)g_array_free(rows, FALSE);
    bool unclosed = at(parser, TOKEN_EQUALS);
    advance(parser);
    if (unclosed) /* what follows cannot be told from this table's rows */
        while (!at(parser, TOKEN_END))
            advance(parser);
    return at_statement_end(parser);
}

static void read_function_line(Parser *parser)
{
    for (bool named = false; !at_line_end(parser); advance(parser)) {
        if (named && at(parser, TOKEN_WORD) && !parser->file->name) {
            char *name = keep(parser, parser->token);
            name[strcspn(name, "(")] = '\0';
            parser->file->name = name;
        }
        named = at(parser, TOKEN_EQUALS);
    }
}

static void read_statement(Parser *parser)
{
    Token first = parser->token;
    if (at(parser, TOKEN_COMMENT))
        note_comment(parser);
    if (at_statement_end(parser) || at_word(parser, "end") || at_word(parser, "endfunction") ||
        at_word(parser, "return")) {
        advance(parser);
    } else if (at_word(parser, "function")) {
        read_function_line(parser);
    } else if (read_assignment(parser)) {
        while (at(parser, TOKEN_SEMICOLON))
            advance(parser);
        if (at(parser, TOKEN_COMMENT)) /* it is about this statement, not the next */
            advance(parser);
    } else {
        faults_add(parser->faults, parser->file->path, first.line,
                   "the statement that starts with '%s' is not a plain assignment of a number, a "
                   "text or a table; run the file in MATLAB or Octave and save the result",
                   keep(parser, first));
        while (!at_line_end(parser))
            advance(parser);
    }
}

static void table_free(void *data)
{
    MTable *table = data;
    for (int i = 0; i < table->count; i++)
        g_free(table->rows[i].cells);
    g_free(table->rows);
    g_strfreev(table->columns);
    g_strfreev(table->heading);
    g_free(table);
}

MFile *mfile_parse(const char *text, const char *path, Faults *faults)
{
    int earlier_faults = faults_count(faults);
    g_autoptr(MFile) file = g_new0(MFile, 1);
    file->texts = g_string_chunk_new(4096);
    file->path = g_string_chunk_insert(file->texts, path);
    file->tables = g_ptr_array_new_with_free_func(table_free);
    g_autoptr(GHashTable) assigned = g_hash_table_new(g_str_hash, g_str_equal);
    Parser parser = {{text, 1, false}, .file = file, .faults = faults, .assigned = assigned};
    for (advance(&parser); !at(&parser, TOKEN_END);)
        read_statement(&parser);
    g_strfreev(parser.columns);
    g_strfreev(parser.heading);
    return faults_count(faults) > earlier_faults ? NULL : g_steal_pointer(&file);
}

MFile *mfile_read(const char *path, Faults *faults)
{
    g_autofree char *text = text_read(path, faults);
    return text ? mfile_parse(text, path, faults) : NULL;
}
