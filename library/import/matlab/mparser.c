/* Turns the statements of a .m file into tables. */
#include "common/input/names.h"
#include "common/input/text.h"
#include "library/import/matlab/mfile.h"
#include "library/import/matlab/mscope.h"
#include "library/import/matlab/mtokens.h"

#include <math.h>

typedef struct {
    Tokenizer tokenizer;
    Token token;
    MFile *file;
    Faults *faults;
    GHashTable *assigned; /* a field's name to its MTable */
    MScope *scope;
    char **columns; /* for the next assignment */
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

static double number_in(const Parser *parser, const char *word)
{
    char *end = NULL;
    double number = g_ascii_strtod(word, &end);
    return *end == '\0' || mscope_evaluate(parser->scope, word, &number) ? number : NAN;
}

static MCell cell_here(const Parser *parser)
{
    char *text = keep(parser, parser->token);
    if (at(parser, TOKEN_WORD))
        return (MCell){text, number_in(parser, text)};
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
    return at(parser, TOKEN_WORD) &&
           (strchr("+-*/^", parser->token.start[parser->token.length - 1]) ||
            strchr("*/^", *parser->token.start));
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

/* A variable may be set again, or be what a field of the same name is worked out from. */
static void add_table(Parser *parser, const char *target, MTable *table)
{
    table->columns = g_steal_pointer(&parser->columns);
    table->heading = g_steal_pointer(&parser->heading);
    MTable *earlier = g_hash_table_lookup(parser->assigned, table->name);
    if (earlier && earlier->is_variable && earlier->is_single) {
        earlier->name = "";
        earlier->taken = true;
    } else if (earlier) {
        faults_add(parser->faults, table->origin.file, table->origin.line,
                   "'%s' was already set on line %d", table->name, earlier->origin.line);
    }
    g_hash_table_insert(parser->assigned, (char *)table->name, table);
    g_ptr_array_add(parser->file->tables, table);
    mscope_bind(parser->scope, target, table);
}

/* What is left of the statement, on one line. The caller frees it. */
static char *take_rest(Parser *parser)
{
    GString *text = g_string_new(NULL);
    int brackets = 0;
    int parentheses = 0;
    for (; !at(parser, TOKEN_END); advance(parser)) {
        if (brackets <= 0 &&
            (at_line_end(parser) || (parentheses <= 0 && at_statement_end(parser))))
            break;
        Token token = parser->token;
        brackets += at(parser, TOKEN_OPEN) - at(parser, TOKEN_CLOSE);
        for (size_t i = 0; at(parser, TOKEN_WORD) && i < token.length; i++)
            parentheses += (token.start[i] == '(') - (token.start[i] == ')');
        bool quoted = at(parser, TOKEN_TEXT) || at(parser, TOKEN_UNCLOSED);
        if (!at(parser, TOKEN_COMMENT))
            g_string_append_printf(text, "%s%s%.*s", text->len ? " " : "", quoted ? "'" : "",
                                   (int)token.length, token.start);
    }
    return g_string_free(text, FALSE);
}

static bool is_name(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!g_ascii_isalnum(*c) && *c != '_' && *c != '.')
            return false;
    return g_ascii_isalpha(*word);
}

/* A text, or the value of an expression. A field may hold a word without quotes. */
static bool read_single(Parser *parser, const MTable *table, GArray *rows)
{
    MCell cell = cell_here(parser);
    bool known = true;
    if (at(parser, TOKEN_TEXT)) {
        advance(parser);
    } else {
        g_autofree char *text = take_rest(parser);
        bool one_word = g_str_equal(text, cell.text);
        if (!one_word && !mscope_evaluate(parser->scope, text, &cell.number))
            cell.number = NAN;
        cell.text = g_string_chunk_insert(parser->file->texts, text);
        known = !isnan(cell.number) || names_has_word("struct struct()", text) ||
                (one_word && !table->is_variable && !strchr(text, '('));
    }
    MRow row = {table->origin, g_memdup2(&cell, sizeof cell), 1};
    g_array_append_val(rows, row);
    return known;
}

static void read_table(Parser *parser, const MTable *table, GArray *rows)
{
    read_rows(parser, table, rows);
    bool unclosed = at(parser, TOKEN_EQUALS);
    advance(parser);
    if (unclosed) /* what follows cannot be told from this table's rows */
        while (!at(parser, TOKEN_END))
            advance(parser);
}

static bool at_assignment(const Parser *parser)
{
    Tokenizer ahead = parser->tokenizer;
    g_autofree char *word = g_strndup(parser->token.start, parser->token.length);
    return at(parser, TOKEN_WORD) && is_name(word) && tokenizer_next(&ahead).kind == TOKEN_EQUALS;
}

/* NAME = VALUE. False if the value is not understood. */
static bool read_assignment(Parser *parser)
{
    Origin origin = {parser->file->path, parser->token.line};
    const char *target = keep(parser, parser->token);
    advance(parser);
    advance(parser);
    if (!at(parser, TOKEN_OPEN) && !at(parser, TOKEN_WORD) && !at(parser, TOKEN_TEXT))
        return false;
    const char *dot = strchr(target, '.');
    MTable *table = g_new(MTable, 1);
    *table = (MTable){origin, dot ? dot + 1 : target, !at(parser, TOKEN_OPEN), .is_variable = !dot};
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(MRow));
    bool known = !table->is_single || read_single(parser, table, rows);
    if (!table->is_single)
        read_table(parser, table, rows);
    table->count = (int)rows->len;
    table->rows = (MRow *)(void *)g_array_free(rows, FALSE);
    add_table(parser, target, table);
    return known && at_statement_end(parser);
}

/* Passes over the statements of an `if` whose condition is 0. False if it has an `else`. */
static bool skip_block(Parser *parser)
{
    for (int depth = 1; depth > 0; g_free(take_rest(parser))) {
        while (at_statement_end(parser) && !at(parser, TOKEN_END))
            advance(parser);
        g_autofree char *word = g_strndup(parser->token.start, parser->token.length);
        word[strcspn(word, "(")] = '\0';
        if (at(parser, TOKEN_END) || (depth == 1 && names_has_word("else elseif", word)))
            return false;
        depth += names_has_word("if for while switch try", word) -
                 names_has_word("end endif endfor endwhile endswitch", word);
    }
    return true;
}

/* False if the statement is not understood. */
static bool run_statement(Parser *parser)
{
    if (at_assignment(parser))
        return read_assignment(parser);
    g_autofree char *text = take_rest(parser);
    if (!g_str_has_prefix(text, "if ") && !g_str_has_prefix(text, "if("))
        return mscope_run(parser->scope, text);
    double condition = 0;
    return mscope_evaluate(parser->scope, text + strlen("if"), &condition) &&
           (condition != 0 || skip_block(parser));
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
        at_word(parser, "endif")) {
        advance(parser);
    } else if (at_word(parser, "return")) {
        while (!at(parser, TOKEN_END))
            advance(parser);
    } else if (at_word(parser, "function")) {
        read_function_line(parser);
    } else if (run_statement(parser)) {
        while (at(parser, TOKEN_SEMICOLON))
            advance(parser);
        if (at(parser, TOKEN_COMMENT)) /* it is about this statement, not the next */
            advance(parser);
    } else {
        faults_add(
            parser->faults, parser->file->path, first.line,
            "the statement that starts with '%s' is more than an assignment of a number, a text, a "
            "table or arithmetic on them; run the file in MATLAB or Octave and save the result",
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
    g_autoptr(MScope) scope = mscope_new();
    Parser parser = {
        {text, 1, false}, .file = file, .faults = faults, .assigned = assigned, .scope = scope};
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
