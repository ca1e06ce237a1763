/* Numbers as people type them: decimal commas, groups of thousands, percent signs, any digits. */
#pragma once

#include <stdbool.h>

/* The marks that a file is seen to put before decimals. With none or both, "1,500" is ambiguous. */
typedef enum { MARK_NONE = 0, MARK_POINT = 1, MARK_COMMA = 2, MARK_BOTH = 3 } DecimalMark;

typedef enum { NUMBER_INVALID, NUMBER_AMBIGUOUS, NUMBER_VALID } NumberState;

typedef struct {
    NumberState state;
    double value; /* if ambiguous, the reading with decimals */
    double other; /* if ambiguous, the reading with thousands */
    bool percent; /* the text had the sign; `value` is already a fraction */
} Number;

Number number_parse(const char *text, DecimalMark mark);

/* The mark without which `text` would be no number, or MARK_NONE. */
DecimalMark number_mark(const char *text);

/* The shortest text that reads back as `value`. The caller frees it. */
char *number_format(double value);

/* The number in "350 MW" or "USD 5 million", with the rest in `unit`. Without such a rest, the
 * whole text, and `unit` is NULL. The caller frees both. */
char *number_split(const char *text, char **unit);
