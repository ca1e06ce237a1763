#include "library/import/matlab/mtokens.h"

#include <glib.h>
#include <string.h>

static const char spaces[] = " \t\v\f";

static bool line_is(const char *line, const char *mark)
{
    line += strspn(line, spaces);
    if (strncmp(line, mark, strlen(mark)) != 0)
        return false;
    line += strlen(mark);
    line += strspn(line, spaces);
    return *line == '\n' || *line == '\0';
}

static void skip_line(Tokenizer *tokenizer)
{
    tokenizer->next += strcspn(tokenizer->next, "\n");
    if (*tokenizer->next) {
        tokenizer->next++;
        tokenizer->line++;
    }
}

/* %{ and %} each stand alone on a line, and may nest. */
static void skip_block_comments(Tokenizer *tokenizer)
{
    for (int depth = 0; *tokenizer->next && (depth > 0 || line_is(tokenizer->next, "%{"));) {
        depth += line_is(tokenizer->next, "%{") - line_is(tokenizer->next, "%}");
        skip_line(tokenizer);
    }
}

static bool is_continuation(const char *text)
{
    return strncmp(text, "...", 3) == 0;
}

static void skip_blanks(Tokenizer *tokenizer)
{
    static const char no_break_space[] = "\xC2\xA0";
    if (!tokenizer->mid_line)
        skip_block_comments(tokenizer);
    for (;;) {
        tokenizer->next += strspn(tokenizer->next, spaces);
        if (strncmp(tokenizer->next, no_break_space, 2) == 0)
            tokenizer->next += 2;
        else if (is_continuation(tokenizer->next))
            skip_line(tokenizer);
        else
            return;
    }
}

static Token take(Tokenizer *tokenizer, TokenKind kind, size_t length)
{
    Token token = {kind, tokenizer->next, length, tokenizer->line};
    tokenizer->next += length;
    tokenizer->line += kind == TOKEN_NEWLINE;
    tokenizer->mid_line = kind != TOKEN_NEWLINE;
    return token;
}

static Token take_text(Tokenizer *tokenizer)
{
    char quote = *tokenizer->next++;
    const char *text = tokenizer->next;
    size_t length = 0;
    while (text[length] && text[length] != '\n' &&
           (text[length] != quote || text[length + 1] == quote))
        length += text[length] == quote ? 2 : 1;
    if (text[length] != quote)
        return take(tokenizer, TOKEN_UNCLOSED, length);
    Token token = take(tokenizer, TOKEN_TEXT, length);
    tokenizer->next++;
    return token;
}

static size_t word_length(const char *text)
{
    size_t length = 1;
    while (!strchr(" \t\v\f\n;,=[]{}%\xC2", text[length]) && !is_continuation(text + length))
        length++;
    return length;
}

Token tokenizer_next(Tokenizer *tokenizer)
{
    skip_blanks(tokenizer);
    switch (*tokenizer->next) {
    case '\0':
        return take(tokenizer, TOKEN_END, 0);
    case '\n':
        return take(tokenizer, TOKEN_NEWLINE, 1);
    case ';':
        return take(tokenizer, TOKEN_SEMICOLON, 1);
    case ',':
        return take(tokenizer, TOKEN_COMMA, 1);
    case '=':
        return take(tokenizer, TOKEN_EQUALS, 1);
    case '[':
    case '{':
        return take(tokenizer, TOKEN_OPEN, 1);
    case ']':
    case '}':
        return take(tokenizer, TOKEN_CLOSE, 1);
    case '\'':
    case '"':
        return take_text(tokenizer);
    case '%':
    case '#':
        tokenizer->next++;
        return take(tokenizer, TOKEN_COMMENT, strcspn(tokenizer->next, "\n"));
    default:
        return take(tokenizer, TOKEN_WORD, word_length(tokenizer->next));
    }
}
