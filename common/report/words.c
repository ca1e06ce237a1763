#include "common/report/words.h"

#include <math.h>

static Words with_digits(double value, const char *format, const char *suffix)
{
    Words words;
    g_ascii_formatd(words.text, sizeof words.text, format, value + 0.0);
    g_strlcat(words.text, suffix, sizeof words.text);
    return words;
}

Words words_amount(double value)
{
    static const struct {
        double size;
        const char *name;
    } scales[] = {{1e12, " trillion"}, {1e9, " billion"}, {1e6, " million"}};
    if (!isfinite(value))
        return (Words){"–"};
    for (size_t i = 0; i < G_N_ELEMENTS(scales); i++)
        if (fabs(value) >= scales[i].size * (i + 1 < G_N_ELEMENTS(scales) ? 0.99995 : 0.9999995))
            return with_digits(value / scales[i].size, "%.4g", scales[i].name);
    if (fabs(value) < 999.95)
        return with_digits(fabs(value) < 1e-9 ? 0 : value, "%.4g", "");
    Words words;
    long whole = lround(value);
    g_snprintf(words.text, sizeof words.text, "%ld,%03ld", whole / 1000, labs(whole) % 1000);
    return words;
}

Words words_percent(double fraction)
{
    double percent = 100 * fraction;
    if (!isfinite(percent))
        return (Words){"–"};
    if (fabs(percent) < 1e-4)
        return with_digits(0, "%.0f", "%");
    return with_digits(percent,
                       fabs(percent) >= 999  ? "%.0f"
                       : fabs(percent) >= 99 ? "%.5g"
                                             : "%.3g",
                       "%");
}

Words words_stage(const char *stage, double gap)
{
    Words words;
    if (isfinite(gap))
        g_snprintf(words.text, sizeof words.text, "%s, gap %s", stage,
                   words_percent(fmax(gap, 0)).text);
    else
        g_strlcpy(words.text, stage, sizeof words.text);
    return words;
}

const char *words_role(Role role)
{
    static const char *const names[] = {"Electricity", "Gas", "Coordinator"};
    return names[role];
}

char *words_kind(const char *table)
{
    GString *kind = g_string_new(table);
    if (g_str_has_suffix(table, "ies"))
        g_string_append_c(g_string_truncate(kind, kind->len - 3), 'y');
    else if (g_str_has_suffix(table, "s") && !g_str_has_suffix(table, "gas"))
        g_string_truncate(kind, kind->len - 1);
    return g_strdelimit(g_string_free(kind, FALSE), "_", ' ');
}

const char *words_before_unit(const char *unit)
{
    return g_ascii_isdigit(*unit) ? " x " : " ";
}

char *words_printable(const char *text)
{
    GString *safe = g_string_new("");
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar letter = g_utf8_get_char(text);
        g_string_append_unichar(safe, g_unichar_iscntrl(letter) ? '?' : letter);
    }
    return g_string_free(safe, FALSE);
}

char *words_isolated(const char *text)
{
    g_autofree char *printable = words_printable(text);
    GString *quoted = g_string_new(printable);
    if (g_str_is_ascii(printable))
        return g_string_free(quoted, FALSE);
    g_string_prepend_unichar(quoted, 0x2068);
    return g_string_free(g_string_append_unichar(quoted, 0x2069), FALSE);
}
