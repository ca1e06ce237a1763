#include "common/report/tables/csv_line.h"

#include "common/input/number.h"
#include "common/input/sheets/delimited.h"

#include <math.h>
#include <stdint.h>

enum { DIGITS = 10, MOST_DECIMALS = DIGITS + 3 };

void csv_line_text(GString *line, const char *text)
{
    delimited_append_text(line, text ? text : "");
    g_string_append_c(line, ',');
}

/* What "%.10g" prints without an exponent, many times faster; a large study has tens of millions of
 * numbers. NULL for those that need an exponent, or lie too near a tie to be rounded in doubles. */
static char *put_decimal(char *out, double size)
{
    static const double powers[MOST_DECIMALS + 1] = {1,   1e1, 1e2, 1e3,  1e4,  1e5,  1e6,
                                                     1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13};
    int decimals = 0;
    while (decimals < MOST_DECIMALS && size * powers[decimals] < powers[DIGITS - 1])
        decimals++;
    /* The powers are exact, so this is off by at most 1e-6. */
    double scaled = size * powers[decimals];
    if (scaled < powers[DIGITS - 1] || scaled >= powers[DIGITS] - 1)
        return NULL;
    uint64_t digits = (uint64_t)scaled;
    double rest = scaled - (double)digits;
    if (fabs(rest - 0.5) < 1e-5)
        return NULL;
    digits += rest > 0.5;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char text[CSV_NUMBER_ROOM];
    char *start = text + sizeof text;
    for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0)
            *--start = '.';
        *--start = (char)('0' + digits % 10);
    }
    return mempcpy(out, start, (size_t)(text + sizeof text - start));
}

char *csv_put_number(char *out, double value)
{
    if (value == 0) {
        *out++ = '0';
    } else if (isfinite(value)) {
        if (value < 0)
            *out++ = '-';
        char *end = put_decimal(out, fabs(value));
        out =
            end ? end : strchr(g_ascii_formatd(out, CSV_NUMBER_ROOM - 1, "%.10g", fabs(value)), 0);
    }
    *out++ = ',';
    return out;
}

void csv_line_number(GString *line, double value)
{
    char text[CSV_NUMBER_ROOM];
    g_string_append_len(line, text, csv_put_number(text, value) - text);
}

void csv_line_exact(GString *line, double value)
{
    g_autofree char *text = number_format(value);
    g_string_append_printf(line, "%s,", text);
}

void csv_line_end(GString *line, FILE *out)
{
    line->str[line->len - 1] = '\n';
    fputs(line->str, out);
    g_string_truncate(line, 0);
}
