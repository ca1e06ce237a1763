#include "common/input/field.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"

#include <math.h>

static const char *const YES[] = {"yes", "true", "1",    "1.0",       "y", "on",
                                  "x",   "wahr", "vrai", "verdadero", NULL};
static const char *const NO[] = {"no",  "false",  "0",    "0.0",   "n",
                                 "off", "falsch", "faux", "falso", NULL};
static const char *const UNLIMITED[] = {"inf", ".inf", "infinity", "unlimited", "\u221e", NULL};

GPtrArray *fields_join(const Field *fields, const Field *shared_fields)
{
    GPtrArray *all = g_ptr_array_new();
    for (const Field *field = fields; field && field->name; field++)
        g_ptr_array_add(all, (void *)field);
    for (const Field *field = shared_fields; field && field->name; field++)
        if (fields_find(all, field->name) < 0)
            g_ptr_array_insert(all, g_str_equal(field->name, "id") ? 0 : -1, (void *)field);
    return all;
}

int fields_find(const GPtrArray *fields, const char *name)
{
    for (guint i = 0; i < fields->len; i++)
        if (names_match(name, ((const Field *)fields->pdata[i])->name))
            return (int)i;
    return -1;
}

char *fields_hint(const GPtrArray *fields, const char *typed)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (guint i = 0; i < fields->len; i++)
        g_ptr_array_add(known, (void *)((const Field *)fields->pdata[i])->name);
    g_autofree char *folded = names_fold(typed);
    return names_hint_or_list(folded, known);
}

static void *member(const Field *field, const void *target)
{
    return (char *)target + field->offset;
}

static bool is_among(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (g_ascii_strcasecmp(text, *words) == 0)
            return true;
    return false;
}

bool field_is_unlimited(const char *text)
{
    return is_among(text, UNLIMITED);
}

/* A spreadsheet or YAML turns "yes" and "off" into TRUE and false, so these match each other. */
static int find_choice(const Field *field, const char *text)
{
    for (int i = 0; field->choices[i]; i++)
        if (*text != '-' && names_match(text, field->choices[i]))
            return i;
    for (int i = 0; field->choices[i]; i++)
        if ((is_among(text, YES) && is_among(field->choices[i], YES)) ||
            (is_among(text, NO) && is_among(field->choices[i], NO)))
            return i;
    return -1;
}

void field_preset(const Field *field, void *target)
{
    const char *text = field->fallback;
    void *place = member(field, target);
    switch (field->type) {
    case FIELD_TEXT:
        *(char **)place = g_strdup(text);
        break;
    case FIELD_NUMBER:
        *(double *)place = text ? g_ascii_strtod(text, NULL) : NAN;
        break;
    case FIELD_INTEGER:
        *(int *)place = text ? (int)g_ascii_strtoll(text, NULL, 10) : 0;
        break;
    case FIELD_FLAG:
        *(bool *)place = text && is_among(text, YES);
        break;
    case FIELD_CHOICE:
        *(int *)place = text ? find_choice(field, text) : 0;
        break;
    }
}

const char *field_range_text(FieldRange range)
{
    static const char *const texts[] = {
        [RANGE_NON_NEGATIVE] = "0 or more",      [RANGE_POSITIVE] = "above 0",
        [RANGE_NON_ZERO] = "other than 0",       [RANGE_FRACTION] = "from 0 to 1",
        [RANGE_BELOW_ONE] = "from 0 to below 1",
    };
    return texts[range];
}

static bool is_in_range(FieldRange range, double value)
{
    switch (range) {
    case RANGE_NON_NEGATIVE:
        return value >= 0;
    case RANGE_POSITIVE:
        return value > 0;
    case RANGE_NON_ZERO:
        return value != 0;
    case RANGE_FRACTION:
        return value >= 0 && value <= 1;
    case RANGE_BELOW_ONE:
        return value >= 0 && value < 1;
    default:
        return true;
    }
}

static bool is_fraction(const Field *field)
{
    return field->range == RANGE_FRACTION || field->range == RANGE_BELOW_ONE;
}

static bool takes_percent(const Field *field)
{
    return field->type == FIELD_NUMBER &&
           (is_fraction(field) || !field->unit || strstr(field->unit, "fraction") ||
            g_str_equal(field->unit, "p.u."));
}

/* Each of the functions below returns what is wrong, which the caller frees, or NULL. */

static char *judge_number(const Field *field, const char *text, Number number)
{
    if (number.state == NUMBER_INVALID)
        return g_strdup_printf("must be a number, not '%s'", text);
    if (number.state == NUMBER_AMBIGUOUS) {
        double scale = number.percent ? 100 : 1;
        const char *sign = number.percent ? "%" : "";
        return g_strdup_printf("'%s' is ambiguous: it may be %.10g%s or %.10g%s; write %.4f%s or "
                               "%.0f%s",
                               text, number.value * scale, sign, number.other * scale, sign,
                               number.value * scale, sign, number.other * scale, sign);
    }
    if (number.percent && !takes_percent(field))
        return g_strdup_printf("is an amount, so it cannot be the percentage '%s'", text);
    bool forgot_sign =
        is_fraction(field) && !number.percent && number.value > 1 && number.value < 100;
    if (forgot_sign)
        return g_strdup_printf("must be %s, not %s; for a percentage write %s%%",
                               field_range_text(field->range), text, text);
    if (!is_in_range(field->range, number.value))
        return g_strdup_printf("must be %s, not %s", field_range_text(field->range), text);
    double largest = field->type == FIELD_INTEGER ? G_MAXINT / 2 : LARGEST_NUMBER;
    if (fabs(number.value) > largest)
        return g_strdup_printf("%s is over the limit of %.4g", text, largest);
    if (field->type == FIELD_INTEGER && number.value != floor(number.value))
        return g_strdup_printf("must be a whole number, not %s", text);
    return NULL;
}

static char *parse_number(const Field *field, void *place, const char *text, DecimalMark mark)
{
    if (g_strcmp0(field->fallback, "inf") == 0 && is_among(text, UNLIMITED)) {
        *(double *)place = INFINITY;
        return NULL;
    }
    Number number = number_parse(text, mark);
    char *cause = judge_number(field, text, number);
    if (!cause && field->type == FIELD_INTEGER)
        *(int *)place = (int)number.value;
    else if (!cause)
        *(double *)place = number.value + 0.0; /* -0 becomes 0 */
    return cause;
}

static char *parse_choice(const Field *field, int *place, const char *text)
{
    int choice = find_choice(field, text);
    if (choice >= 0) {
        *place = choice;
        return NULL;
    }
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (const char *const *word = field->choices; *word; word++)
        g_ptr_array_add(known, (void *)*word);
    g_autofree char *hint = names_hint_or_list(text, known);
    return g_strdup_printf("cannot be '%s'%s", text, hint);
}

/* macOS stores an accent apart from its letter. Joining them takes quadratic time at worst. */
static char *compose(const char *text)
{
    enum { LONGEST_COMPOSED = 256 };
    bool wanted = !g_str_is_ascii(text) && strlen(text) <= LONGEST_COMPOSED;
    char *composed = wanted ? g_utf8_normalize(text, -1, G_NORMALIZE_NFC) : NULL;
    return composed ? composed : g_strdup(text);
}

static char *parse(const Field *field, void *place, const char *text, DecimalMark mark)
{
    switch (field->type) {
    case FIELD_TEXT:
        g_free(*(char **)place);
        *(char **)place = compose(text);
        return NULL;
    case FIELD_FLAG:
        if (!is_among(text, YES) && !is_among(text, NO))
            return g_strdup_printf("must be yes or no, not '%s'", text);
        *(bool *)place = is_among(text, YES);
        return NULL;
    case FIELD_CHOICE:
        return parse_choice(field, place, text);
    default:
        return parse_number(field, place, text, mark);
    }
}

bool field_parse(const Field *field, void *target, const char *text, DecimalMark mark,
                 Origin origin, Faults *faults)
{
    g_autofree char *cause = parse(field, member(field, target), text, mark);
    if (cause)
        faults_add(faults, origin.file, origin.line, "%s %s", field->name, cause);
    return !cause;
}

static char *format_member(const Field *field, const void *place)
{
    switch (field->type) {
    case FIELD_TEXT:
        return g_strdup(*(char *const *)place);
    case FIELD_NUMBER:
        return isnan(*(const double *)place) ? NULL : number_format(*(const double *)place);
    case FIELD_INTEGER:
        return g_strdup_printf("%d", *(const int *)place);
    case FIELD_FLAG:
        return g_strdup(*(const bool *)place ? "yes" : "no");
    default:
        return g_strdup(field->choices[*(const int *)place]);
    }
}

char *field_format(const Field *field, const void *target)
{
    union {
        char *text;
        double number;
    } blank = {0};
    Field alone = *field;
    alone.offset = 0;
    field_preset(&alone, &blank);
    g_autofree char *usual = format_member(field, &blank);
    field_clear(&alone, &blank);
    g_autofree char *text = format_member(field, member(field, target));
    return !field->required && g_strcmp0(text, usual) == 0 ? NULL : g_steal_pointer(&text);
}

void field_clear(const Field *field, void *target)
{
    if (field->type == FIELD_TEXT)
        g_clear_pointer((char **)member(field, target), g_free);
}
