#include "common/input/units/unit_text.h"

#include "common/input/names.h"
#include "common/input/text.h"

#include <math.h>

enum { DEEPEST = 8, FIRST_YEAR = 1900, LAST_YEAR = 2100 };

typedef struct {
    const char *next;
    UnitContext context;
    UnitText found;
    int signs[DEEPEST]; /* for each open bracket: -1 once it is past a "/" */
    int depth;
    bool awaits_divisor; /* nothing has followed the last "/" */
} Scanner;

static int sign_of(const Scanner *scanner)
{
    int sign = 1;
    for (int depth = 0; depth <= scanner->depth; depth++)
        sign *= scanner->signs[depth];
    return sign;
}

static void divide(Scanner *scanner)
{
    scanner->signs[scanner->depth] = -1;
    scanner->awaits_divisor = true;
}

static void multiply(Scanner *scanner, Measure unit, int power)
{
    UnitText *found = &scanner->found;
    power *= sign_of(scanner);
    scanner->awaits_divisor = false;
    found->named = true;
    found->unit = unit_times(found->unit, unit, power);
    if (power > 0 && !unit_measures(unit_times((Measure){.size = 1}, unit, -1), DIMENSION_TIME))
        found->numerator = unit_times(found->numerator, unit, power);
    else if (power < 0 && unit_measures(unit, DIMENSION_TIME))
        found->per_hours = unit.size;
}

static void give_up(Scanner *scanner, const char *word, size_t length)
{
    g_strlcpy(scanner->found.unknown, word, MIN(length + 1, LONGEST_UNIT));
}

/* Passes over a phrase if it comes next, and is no mere start of a word. */
static bool skip(Scanner *scanner, const char *phrase)
{
    size_t length = phrase ? strlen(phrase) : 0;
    if (length == 0 || g_ascii_strncasecmp(scanner->next, phrase, length) != 0 ||
        g_ascii_isalnum(scanner->next[length]))
        return false;
    scanner->next += length;
    return true;
}

/* "^2", "²" or "³"; 1 if there is none. */
static int take_exponent(Scanner *scanner)
{
    static const char *const raised[] = {[2] = "²", [3] = "³", [6] = "⁶", [9] = "⁹"};
    for (int power = 0; power < (int)G_N_ELEMENTS(raised); power++) {
        if (raised[power] && g_str_has_prefix(scanner->next, raised[power])) {
            scanner->next += strlen(raised[power]);
            return power;
        }
    }
    if (scanner->next[0] != '^' || !g_ascii_isdigit(scanner->next[1]))
        return 1;
    scanner->next += 2;
    return scanner->next[-1] - '0';
}

static bool take_phrase(Scanner *scanner)
{
    Measure unit = {.size = 1};
    if (skip(scanner, "MWh or gas unit") || skip(scanner, "MWh or gas units")) {
        unit.powers[scanner->context.demand_is_gas ? DIMENSION_GAS : DIMENSION_ENERGY] = 1;
    } else if (skip(scanner, "gas unit") || skip(scanner, "gas units") ||
               skip(scanner, scanner->context.gas_label)) {
        unit.powers[DIMENSION_GAS] = 1;
    } else if (skip(scanner, "fuel unit") || skip(scanner, "fuel units")) {
        unit.powers[DIMENSION_FUEL] = 1;
    } else if (skip(scanner, "pressure unit") || skip(scanner, "pressure units")) {
        unit.powers[DIMENSION_CASE_PRESSURE] = 1;
    } else if (skip(scanner, "kg/s·h")) { /* the gas unit of an imported case */
        unit = (Measure){3600, {[DIMENSION_MASS] = 1}};
    } else if (skip(scanner, "p.a")) {
        divide(scanner);
        unit = unit_word("year")->unit;
    } else if (skip(scanner, "p.u") || skip(scanner, "pu")) {
        scanner->next += strlen(scanner->next); /* what follows names its base */
    } else {
        return skip(scanner, "n/a") || skip(scanner, "0-1") || skip(scanner, "0..1");
    }
    multiply(scanner, unit, take_exponent(scanner));
    return true;
}

/* A power of ten, as in "1000 m3" and "'000s"; or the year of a price. */
static void take_number(Scanner *scanner)
{
    const char *start = scanner->next;
    char digits[LONGEST_UNIT] = "1";
    size_t count = *start == '0';
    for (; g_ascii_isdigit(*scanner->next) ||
           (*scanner->next && strchr("eE,. ", *scanner->next) &&
            (strchr("eE", *scanner->next) ? g_ascii_isdigit(scanner->next[1])
                                          : g_str_has_prefix(scanner->next + 1, "000")));
         scanner->next++)
        if (g_ascii_isalnum(*scanner->next))
            digits[count++] = *scanner->next;
    double value = pow(g_ascii_strtod(digits, NULL), take_exponent(scanner));
    if (value >= FIRST_YEAR && value <= LAST_YEAR && !scanner->awaits_divisor)
        return;
    if (!isfinite(value) || log10(value) != round(log10(value)) || (*start == '0' && value < 1e3))
        give_up(scanner, start, (size_t)(scanner->next - start));
    else if (value != 1)
        multiply(scanner, (Measure){.size = value}, 1);
    skip(scanner, "s");
}

static void take_known(Scanner *scanner, const UnitWord *word, int power)
{
    UnitText *found = &scanner->found;
    bool named = found->named;
    multiply(scanner, word->unit, power);
    if (word->per_hours > 0 && sign_of(scanner) > 0)
        found->per_hours = word->per_hours;
    if (word->convention == CONVENTION_HEATING_VALUE)
        found->named = named;
    if (found->choices[word->convention] &&
        g_strcmp0(found->choices[word->convention], word->choice) != 0 &&
        word->convention != CONVENTION_NONE)
        give_up(scanner, word->choice, strlen(word->choice));
    found->choices[word->convention] = word->choice;
}

/* "M", and "MUSD" or "kEUR". */
static bool take_scaled_money(Scanner *scanner, const char *word)
{
    if (!scanner->context.of_money || sign_of(scanner) < 0)
        return false;
    for (size_t length = 1; length <= MIN(2, strlen(word)); length++) {
        g_autofree char *prefix = g_strndup(word, length);
        double scale = unit_money_scale(prefix);
        const UnitWord *currency =
            scale > 0 && strlen(word + length) == 3 ? unit_word(word + length) : NULL;
        if (scale == 0 ||
            (word[length] && !(currency && unit_measures(currency->unit, DIMENSION_MONEY))))
            continue;
        multiply(scanner, (Measure){.size = scale}, 1);
        if (currency)
            take_known(scanner, currency, 1);
        return true;
    }
    return false;
}

/* "MWth", and the "th" of "MWh_th", which alone would be a therm. */
static bool take_thermal(Scanner *scanner, const char *word)
{
    if (!scanner->context.of_gas)
        return false;
    if (names_has_word("th thermal", word))
        return scanner->found.named && !scanner->awaits_divisor &&
               scanner->found.unit.powers[DIMENSION_ENERGY] != 0;
    g_autofree char *stem = g_str_has_suffix(word, "Wth") || g_str_has_suffix(word, "Whth")
                                ? g_strndup(word, strlen(word) - strlen("th"))
                                : NULL;
    const UnitWord *known = stem ? unit_word(stem) : NULL;
    if (known)
        take_known(scanner, known, 1);
    return known != NULL;
}

static bool take_grammar(Scanner *scanner, const char *word)
{
    bool first = !scanner->found.named && sign_of(scanner) > 0;
    if (g_ascii_strcasecmp(word, "per") == 0 || (g_str_equal(word, "a") && *scanner->next == ' '))
        divide(scanner);
    else if (g_ascii_strcasecmp(word, "percent") == 0 || g_ascii_strcasecmp(word, "pct") == 0)
        scanner->found.percent = true;
    else if (g_str_equal(word, "unit") || g_str_equal(word, "units"))
        scanner->found.asset_power = sign_of(scanner);
    else /* "in MW" is no inch */
        return g_str_equal(word, "in") && first && *scanner->next == ' ';
    return true;
}

/* A unit's symbol is short or has capitals inside. Any other word is a remark, as is whatever
 * follows a whole unit, unless it divides or is made of the stems of units and multiples. */
static bool reads_like_remark(const Scanner *scanner, const char *word)
{
    enum { SHORTEST_WORD = 4 };
    if (scanner->awaits_divisor || !g_unichar_isalpha(g_utf8_get_char(word)) || unit_has_stem(word))
        return false;
    g_autofree char *lower = g_utf8_strdown(g_utf8_next_char(word), -1);
    bool plain = g_utf8_strlen(word, -1) >= SHORTEST_WORD && g_str_has_suffix(word, lower);
    bool acronym = !word[strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] && strlen(word) > 2;
    return plain || (acronym && (scanner->found.named || scanner->context.of_money));
}

static void take_word(Scanner *scanner)
{
    const char *start = scanner->next;
    scanner->next = g_utf8_next_char(start);
    while (g_unichar_isalpha(g_utf8_get_char(start)) &&
           g_unichar_isalpha(g_utf8_get_char(scanner->next)))
        scanner->next = g_utf8_next_char(scanner->next);
    g_autofree char *word = g_strndup(start, (size_t)(scanner->next - start));
    int power = take_exponent(scanner);
    if (g_ascii_isalpha(*start) && (*scanner->next == '2' || *scanner->next == '3') &&
        !g_ascii_isdigit(scanner->next[1]))
        power = *scanner->next++ - '0';
    g_autofree char *whole = g_strdup_printf("%s%d", word, power);
    if (power == 1 && (take_grammar(scanner, word) || take_scaled_money(scanner, word) ||
                       take_thermal(scanner, word)))
        return;
    if (unit_word(whole))
        take_known(scanner, unit_word(whole), 1);
    else if (unit_word(word))
        take_known(scanner, unit_word(word), power);
    else if (unit_is_remark(power == 1 ? word : whole))
        return;
    else if (power != 1 || !reads_like_remark(scanner, word))
        give_up(scanner, start, (size_t)(scanner->next - start));
    else if (!*scanner->found.passed_over)
        g_strlcpy(scanner->found.passed_over, word, LONGEST_UNIT);
}

static bool take_sign(Scanner *scanner)
{
    gunichar c = g_utf8_get_char(scanner->next);
    if (c == '/')
        divide(scanner);
    else if (c == '%')
        scanner->found.percent = true;
    else if ((c == '(' || c == '[') && scanner->depth + 1 < DEEPEST)
        scanner->signs[++scanner->depth] = 1;
    else if (c == ')' || c == ']')
        scanner->depth = MAX(scanner->depth - 1, 0);
    else if (c == ',' || c == ';') /* a remark follows */
        scanner->signs[scanner->depth] = 1;
    else if (!g_unichar_isspace(c) && !g_utf8_strchr("-–—.*·×_'’", -1, c))
        return false;
    scanner->next = g_utf8_next_char(scanner->next);
    return true;
}

UnitText unit_text_parse(const char *typed, UnitContext context)
{
    g_autofree char *text = text_narrow(typed);
    Scanner scanner = {text, context, {.unit.size = 1, .numerator.size = 1}, {1}, 0, false};
    if (strlen(text) >= LONGEST_UNIT - 1 || !g_utf8_validate(text, -1, NULL))
        give_up(&scanner, text, strlen(text));
    while (!*scanner.found.unknown && *scanner.next) {
        if (take_phrase(&scanner) || take_sign(&scanner))
            continue;
        if (g_ascii_isdigit(*scanner.next))
            take_number(&scanner);
        else
            take_word(&scanner);
    }
    return scanner.found;
}
