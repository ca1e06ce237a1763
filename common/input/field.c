#include "common/input/field.h"

#include "common/input/input_limits.h"
#include "common/input/names.h"

#include <math.h>

static const char *const YES[] = {"yes", "true", "1",    "1.0",       "y", "on",
                                  "x",   "wahr", "vrai", "verdadero", NULL};
static const char *const NO[] = {"no",  "false",  "0",    "0.0",   "n",
                                 "off", "falsch", "faux", "falso", NULL};
static const char *const UNLIMITED[] = {"inf", ".inf", "infinity", "unlimited", "\u221e", NULL};
static const char *const BLANK[] = {"",       "-",   "--",   "\u2013", "\u2014",
                                    "\u2212", "n/a", "n.a.", NULL};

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

bool field_is_numeric(const Field *field)
{
    return field && (field->type == FIELD_NUMBER || field->type == FIELD_INTEGER);
}

double field_number(const Field *field, const void *target)
{
    const void *place = member(field, target);
    return field->type == FIELD_INTEGER ? *(const int *)place : *(const double *)place;
}

/* A required text is an id, which may be anything; and "NA" may name a place. */
bool field_is_blank(const Field *field, const char *text)
{
    bool is_text = field && field->type == FIELD_TEXT;
    if (!*text || g_ascii_isdigit(*text) || (is_text && field->required))
        return !*text;
    return is_among(text, BLANK) || (!is_text && g_ascii_strcasecmp(text, "NA") == 0);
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
           (is_fraction(field) || !field->unit || g_str_equal(field->unit, "p.u."));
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
    if (number.percent && field->multiplies && *text == '+')
        return g_strdup_printf(
            "multiplies, so '%s' is ambiguous; write %.10g for a rise by so much", text,
            1 + number.value);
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

bool field_convert(const Field *field, const char *unit, const char *place,
                   const CellContext *context, Conversion *conversion, Faults *faults)
{
    Origin at = context->origin;
    bool assumed = notation_assumes_gas(context->notation);
    g_autofree char *cause =
        units_convert(context->notation, unit, field->unit,
                      context->capacity_field ? context->capacity_field->unit : NULL, conversion);
    if (!cause && conversion->doubtful && !context->in_heading)
        cause = g_strdup_printf("'%s' is no unit with one known meaning", unit);
    if (cause)
        faults_add(faults, at.file, at.line, "%s: %s", place, cause);
    else if (conversion->doubtful)
        faults_warn(faults, at.file, at.line,
                    "%s has a word that is no known unit; its numbers are read as %s", place,
                    field->unit ? field->unit : "they stand");
    else if (!assumed && notation_assumes_gas(context->notation))
        faults_warn(faults, at.file, at.line,
                    "%s is not converted, as study.yaml states no gas_unit that is known", place);
    return !cause;
}

/* Rounds to 15 digits, so that 60000 kW are exactly 60 MW. */
static char *apply(Conversion conversion, double capacity, const char *text, Number *number)
{
    if (conversion.factor == 0 || number->state != NUMBER_VALID || number->value == 0 ||
        (conversion.factor == 1 && conversion.capacity_power == 0))
        return NULL;
    double value = number->value * conversion.factor * pow(capacity, conversion.capacity_power);
    if (!isfinite(value) || (conversion.capacity_power != 0 && !isfinite(capacity)))
        return g_strdup_printf("'%s' is in terms of capacity, so the row needs a capacity", text);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    number->value = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.15g", value), NULL);
    return NULL;
}

static char *store_number(const Field *field, void *target, const char *text, Number number,
                          Conversion conversion, const CellContext *context)
{
    const Field *sized_by = context->capacity_field;
    char *cause =
        apply(conversion, sized_by ? *(double *)member(sized_by, target) : NAN, text, &number);
    cause = cause ? cause : judge_number(field, text, number);
    if (!cause && field->type == FIELD_INTEGER)
        *(int *)member(field, target) = (int)number.value;
    else if (!cause)
        *(double *)member(field, target) = number.value + 0.0; /* -0 becomes 0 */
    return cause;
}

static bool is_same(Conversion a, Conversion b)
{
    return fabs(a.factor - b.factor) <= 1e-12 * a.factor && a.capacity_power == b.capacity_power;
}

static char *parse_number(const Field *field, void *target, const char *text,
                          const CellContext *context, Faults *faults)
{
    if (g_strcmp0(field->fallback, "inf") == 0 && is_among(text, UNLIMITED)) {
        *(double *)member(field, target) = INFINITY;
        return NULL;
    }
    g_autofree char *unit = NULL;
    g_autofree char *digits = number_split(text, &unit);
    g_autofree char *mixed = notation_note_currency(context->notation, digits);
    if (mixed)
        return g_strdup_printf("'%s': %s", text, mixed);
    Conversion conversion = context->heading;
    if (unit) {
        g_autofree char *place = g_strdup_printf("%s '%s'", field->name, text);
        if (!field_convert(field, unit, place, context, &conversion, faults))
            return NULL;
        if (conversion.factor == 0 && !conversion.percent)
            return g_strdup_printf("must be a number, not '%s'", text);
        bool plain_heading =
            context->heading.factor == 0 || is_same(context->heading, (Conversion){.factor = 1});
        if (!plain_heading && !is_same(context->heading, conversion))
            return g_strdup_printf("'%s' is in another unit than its heading", text);
    }
    g_autofree char *percentage =
        conversion.percent && !strchr(digits, '%') ? g_strconcat(digits, "%", NULL) : NULL;
    Number number = number_parse(percentage ? percentage : digits, context->mark);
    char *cause =
        store_number(field, target, percentage ? percentage : text, number, conversion, context);
    if (!cause && number.value > 0 && number.value < field->usual_least)
        faults_warn(faults, context->origin.file, context->origin.line,
                    "%s %s multiplies by %.10g; for a rise by so much, write %.10g", field->name,
                    text, number.value, 1 + number.value);
    return cause;
}

static char *parse(const Field *field, void *target, const char *text, const CellContext *context,
                   Faults *faults)
{
    void *place = member(field, target);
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
        return parse_number(field, target, text, context, faults);
    }
}

bool field_parse(const Field *field, void *target, const char *text, const CellContext *context,
                 Faults *faults)
{
    int before = faults_count(faults);
    g_autofree char *cause = parse(field, target, text, context, faults);
    if (cause)
        faults_add(faults, context->origin.file, context->origin.line, "%s %s", field->name, cause);
    return faults_count(faults) == before;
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
    return !field->required && !field->rarely_blank && g_strcmp0(text, usual) == 0
               ? NULL
               : g_steal_pointer(&text);
}

void field_clear(const Field *field, void *target)
{
    if (field->type == FIELD_TEXT)
        g_clear_pointer((char **)member(field, target), g_free);
}
