#include "common/input/number.h"

#include <glib.h>
#include <math.h>

enum { LONGEST = 96 };

/* A number in ASCII, with a space for each group separator that cannot be a decimal mark. */
typedef struct {
    char text[LONGEST];
    bool percent;
} Plain;

/* The ASCII form of a character: 0 to drop it, '?' if no number has it. */
static char plain_character(gunichar c)
{
    if (c >= 0xff01 && c <= 0xff5e) /* full-width forms */
        c -= 0xfee0;
    if (g_unichar_isdigit(c))
        return (char)('0' + g_unichar_digit_value(c));
    if (c == 0x2212 || c == 0x2013)
        return '-';
    if (c == 0x066b)
        return '.';
    if (c == 0x066a)
        return '%';
    if (c == '\'' || c == '_' || c == 0x2019 || c == 0x066c || g_unichar_isspace(c))
        return ' ';
    if (g_unichar_type(c) == G_UNICODE_CURRENCY_SYMBOL || g_unichar_type(c) == G_UNICODE_FORMAT)
        return c == 0xa2 ? '?' : '\0'; /* cents are another unit */
    return (char)(c < 0x80 ? g_ascii_tolower((char)c) : '?');
}

static bool simplify(const char *text, Plain *plain)
{
    size_t length = 0;
    *plain = (Plain){0};
    if (!g_utf8_validate(text, -1, NULL))
        return false;
    for (; *text; text = g_utf8_next_char(text)) {
        if (length == LONGEST - 1)
            return false;
        char c = plain_character(g_utf8_get_char(text));
        if (c)
            plain->text[length++] = c;
    }
    length = strlen(g_strstrip(plain->text));
    plain->percent = length > 0 && plain->text[length - 1] == '%';
    if (plain->percent)
        plain->text[length - 1] = '\0';
    g_strchomp(plain->text);
    return true;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Where the digits before the decimals end, or NULL if they are grouped wrongly. Groups have three
 * digits, or two before the last as in India. */
static const char *skip_whole_part(const char *start, char decimal)
{
    size_t first = count_digits(start);
    const char *c = start + first;
    char separator = *c;
    if (!separator || separator == decimal || !strchr("., ", separator))
        return c;
    if (first == 0 || first > 3 || *start == '0')
        return NULL;
    size_t group = 0;
    while (*c == separator) {
        size_t next = count_digits(c + 1);
        if (next != 3 && (next != 2 || separator != ',' || group == 3))
            return NULL;
        group = next;
        c += group + 1;
    }
    return group == 3 ? c : NULL;
}

/* The value if `decimal` comes before the decimals, or NAN. */
static double read_with(const Plain *plain, char decimal)
{
    const char *start = plain->text + (plain->text[0] == '-' || plain->text[0] == '+');
    const char *rest = skip_whole_part(start, decimal);
    if (!rest)
        return NAN;
    char bare[LONGEST + sizeof "e-2"] = {plain->text[0] == '-' ? '-' : '+'};
    size_t length = 1;
    bool grouped = start + count_digits(start) != rest;
    for (; start < rest; start++)
        if (g_ascii_isdigit(*start))
            bare[length++] = *start;
    if (*rest == decimal) {
        bare[length++] = '.';
        for (rest++; g_ascii_isdigit(*rest); rest++)
            bare[length++] = *rest;
    }
    if (*rest && (*rest != 'e' || grouped))
        return NAN;
    /* Shifting the exponent gives exactly the number that the fraction would. */
    g_strlcat(bare, *rest || !plain->percent ? rest : "e-2", sizeof bare);
    char *end = NULL;
    double value = g_ascii_strtod(bare, &end);
    if (*end || !isfinite(value))
        return NAN;
    return *rest && plain->percent ? value / 100 : value;
}

/* Whether it is digits, a point and digits, which cannot be a group of thousands. Nearly all cells
 * of a large table are. */
static bool is_plain_decimal(const char *text)
{
    size_t whole = count_digits(text);
    if (whole == 0 || text[whole] != '.')
        return false;
    size_t decimals = count_digits(text + whole + 1);
    size_t length = whole + 1 + decimals;
    return decimals > 0 && decimals != 3 && !text[length] && length < LONGEST;
}

Number number_parse(const char *text, DecimalMark mark)
{
    if (is_plain_decimal(text))
        return (Number){.state = NUMBER_VALID, .value = g_ascii_strtod(text, NULL)};
    Plain plain;
    if (!simplify(text, &plain))
        return (Number){.state = NUMBER_INVALID};
    double point = read_with(&plain, '.');
    double comma = strpbrk(plain.text, ".,") ? read_with(&plain, ',') : point;
    Number number = {.state = NUMBER_VALID, .percent = plain.percent};
    if (isnan(point) && isnan(comma))
        number.state = NUMBER_INVALID;
    else if (isnan(point) || isnan(comma) || point == comma)
        number.value = isnan(point) ? comma : point;
    else if (mark == MARK_POINT || mark == MARK_COMMA)
        number.value = mark == MARK_POINT ? point : comma;
    else if (fabs(point) < fabs(comma))
        number = (Number){NUMBER_AMBIGUOUS, point, comma, plain.percent};
    else
        number = (Number){NUMBER_AMBIGUOUS, comma, point, plain.percent};
    return number;
}

DecimalMark number_mark(const char *text)
{
    if (is_plain_decimal(text))
        return MARK_POINT;
    Plain plain;
    if (!simplify(text, &plain) || !strpbrk(plain.text, ".,"))
        return MARK_NONE;
    bool point = !isnan(read_with(&plain, '.'));
    bool comma = !isnan(read_with(&plain, ','));
    if (point == comma)
        return MARK_NONE;
    return point ? MARK_POINT : MARK_COMMA;
}

static bool is_digit_at(const char *text)
{
    return g_unichar_isdigit(g_utf8_get_char(text));
}

/* Where the digits end, with the marks between them, an exponent and a percent sign. */
static const char *end_of_number(const char *start)
{
    const char *end = start;
    for (const char *c = start; *c; c = g_utf8_next_char(c)) {
        char plain = plain_character(g_utf8_get_char(c));
        if (g_ascii_isdigit(plain) || plain == '%')
            end = g_utf8_next_char(c);
        else if (c == end && (*c == 'e' || *c == 'E') && c[1] &&
                 g_ascii_isdigit(c[1 + (c[1] == '+' || c[1] == '-')]))
            c += !g_ascii_isdigit(c[1]);
        else if (!plain || !strchr("., ", plain))
            break;
    }
    return end;
}

char *number_split(const char *text, char **unit)
{
    *unit = NULL;
    if (!text[strspn(text, "0123456789.,+-")] || !g_utf8_validate(text, -1, NULL) ||
        number_parse(text, MARK_NONE).state != NUMBER_INVALID)
        return g_strdup(text);
    const char *start = text; /* past the currency, which alone may stand first */
    while (g_ascii_isupper(*start) && start - text < 3)
        start++;
    const char *digits = start;
    while (*digits && !is_digit_at(digits))
        digits = g_utf8_next_char(digits);
    const char *end = end_of_number(digits);
    char *number = g_strndup(start, (size_t)(end - start));
    if (*end == '-' || number_parse(number, MARK_NONE).state == NUMBER_INVALID) {
        g_free(number);
        return g_strdup(text);
    }
    *unit = g_strstrip(g_strdup_printf("%.*s %s", (int)(start - text), text, end));
    return number;
}

char *number_format(double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strtod(g_ascii_formatd(text, sizeof text, formats[i], value), NULL) == value)
            break;
    return g_strdup(text);
}
