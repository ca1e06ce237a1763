/* The words of a file in MATLAB syntax. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    TOKEN_END,
    TOKEN_WORD,     /* a name or a number */
    TOKEN_TEXT,     /* without its quotes; a quote inside it is still doubled */
    TOKEN_UNCLOSED, /* a quote that its line does not close */
    TOKEN_COMMENT,  /* without its first % */
    TOKEN_NEWLINE,
    TOKEN_SEMICOLON,
    TOKEN_COMMA,
    TOKEN_EQUALS,
    TOKEN_OPEN, /* [ or { */
    TOKEN_CLOSE,
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *start;
    size_t length;
    int line;
} Token;

/* Start it as {text, 1}. Every line of the text ends with "\n". */
typedef struct {
    const char *next;
    int line;
    bool mid_line;
} Tokenizer;

/* Passes over spaces, block comments, and line ends after "...". */
Token tokenizer_next(Tokenizer *tokenizer);
