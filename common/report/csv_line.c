#include "common/report/csv_line.h"

#include "common/input/delimited.h"
#include "common/input/number.h"

#include <math.h>

void csv_line_text(GString *line, const char *text)
{
    delimited_append_text(line, text ? text : "");
    g_string_append_c(line, ',');
}

void csv_line_number(GString *line, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (value == 0)
        g_string_append_c(line, '0');
    else if (isfinite(value))
        g_string_append(line, g_ascii_formatd(text, sizeof text, "%.10g", value));
    g_string_append_c(line, ',');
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
