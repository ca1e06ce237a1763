#include "library/api/options.h"

#include "common/input/names.h"
#include "library/api/error.h"

#include <math.h>

typedef enum { TAKES_TEXT, TAKES_COUNT, TAKES_FRACTION, TAKES_SECONDS, TAKES_FLAG } OptionType;

enum {
    IN_CENTRAL = 1 << RUN_CENTRAL,
    IN_SIMULATE = 1 << RUN_SIMULATE,
    IN_ALL = IN_CENTRAL | IN_SIMULATE | 1 << RUN_EVALUATE
};

static const struct {
    const char *name;
    OptionType type;
    int runs;
} specs[OPTION_COUNT] = {
    [OPTION_OUT] = {"out", TAKES_TEXT, IN_ALL},
    [OPTION_METHOD] = {"method", TAKES_TEXT, IN_CENTRAL | IN_SIMULATE},
    [OPTION_THREADS] = {"threads", TAKES_COUNT, IN_ALL},
    [OPTION_GAP] = {"gap", TAKES_FRACTION, IN_ALL},
    [OPTION_TIME_LIMIT] = {"time_limit", TAKES_SECONDS, IN_ALL},
    [OPTION_SETTLE_TIME] = {"settle_time", TAKES_SECONDS, IN_ALL},
    [OPTION_MAX_ROUNDS] = {"max_rounds", TAKES_COUNT, IN_SIMULATE},
    [OPTION_DISCLOSURE] = {"disclosure", TAKES_TEXT, IN_SIMULATE},
    [OPTION_COMPARE] = {"compare", TAKES_FLAG, IN_SIMULATE},
    [OPTION_SIDE_PAYMENT] = {"side_payment", TAKES_FLAG, IN_SIMULATE},
    [OPTION_PUBLISH] = {"publish", TAKES_TEXT, IN_SIMULATE},
    [OPTION_WARM_START] = {"warm_start", TAKES_TEXT, IN_SIMULATE},
    [OPTION_RESUME] = {"resume", TAKES_FLAG, IN_SIMULATE},
    [OPTION_SALVAGE] = {"salvage", TAKES_FLAG, IN_SIMULATE},
    [OPTION_DAEMONS] = {"daemons", TAKES_TEXT, IN_SIMULATE},
    [OPTION_EXPLAIN] = {"explain", TAKES_COUNT, IN_CENTRAL},
};

static const char *const type_texts[] = {
    [TAKES_TEXT] = "a text",
    [TAKES_COUNT] = "a whole number, 0 or more",
    [TAKES_FRACTION] = "a fraction from 0 to below 1",
    [TAKES_SECONDS] = "a number of seconds, 0 or more",
    [TAKES_FLAG] = "the number 0 or 1",
};

CoplanOptions *coplan_options_new(void)
{
    CoplanOptions *options = g_new0(CoplanOptions, 1);
    for (int option = 0; option < OPTION_COUNT; option++)
        options->numbers[option] = NAN;
    return options;
}

void coplan_options_destroy(CoplanOptions *options)
{
    for (int option = 0; options && option < OPTION_COUNT; option++)
        g_free(options->texts[option]);
    g_free(options);
}

/* -1, with an error, if there is none. */
static int find_option(const char *name, CoplanError **error)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (int option = 0; option < OPTION_COUNT; option++) {
        if (names_match(name, specs[option].name))
            return option;
        g_ptr_array_add(known, (char *)specs[option].name);
    }
    g_autofree char *hint = names_hint_or_list(name, known);
    api_refuse(error, "unknown option '%s'%s", name, hint);
    return -1;
}

static bool refuse_value(int option, CoplanError **error)
{
    return api_refuse(error, "%s must be %s", specs[option].name, type_texts[specs[option].type]);
}

bool coplan_options_set_text(CoplanOptions *options, const char *name, const char *value,
                             CoplanError **error)
{
    int option = find_option(name, error);
    if (option < 0)
        return false;
    if (specs[option].type != TAKES_TEXT)
        return refuse_value(option, error);
    g_free(options->texts[option]);
    options->texts[option] = g_strdup(value);
    return true;
}

static bool is_of_type(double value, OptionType type)
{
    switch (type) {
    case TAKES_COUNT:
        return value >= 0 && value <= G_MAXINT && value == floor(value);
    case TAKES_FRACTION:
        return value >= 0 && value < 1;
    case TAKES_SECONDS:
        return value >= 0;
    case TAKES_FLAG:
        return value == 0 || value == 1;
    default:
        return false;
    }
}

bool coplan_options_set_number(CoplanOptions *options, const char *name, double value,
                               CoplanError **error)
{
    int option = find_option(name, error);
    if (option < 0)
        return false;
    if (!is_of_type(value, specs[option].type))
        return refuse_value(option, error);
    options->numbers[option] = value;
    return true;
}

void coplan_options_set_progress(CoplanOptions *options, CoplanCallback *callback, void *context)
{
    options->callback = callback;
    options->context = context;
}

/* Each number that only some runs take is 0 by default. */
bool api_options_suit(const CoplanOptions *options, RunKind kind, CoplanError **error)
{
    static const char *const runs[] = {
        [RUN_CENTRAL] = "central", [RUN_SIMULATE] = "simulate", [RUN_EVALUATE] = "evaluate"};
    for (int option = 0; option < OPTION_COUNT; option++)
        if ((options->texts[option] || options->numbers[option] > 0) &&
            !(specs[option].runs & 1 << kind))
            return api_refuse(error, "the option %s has no meaning in %s", specs[option].name,
                              runs[kind]);
    return true;
}

double api_options_number(const CoplanOptions *options, Option option, double fallback)
{
    return isnan(options->numbers[option]) ? fallback : options->numbers[option];
}

int api_options_choice(const CoplanOptions *options, Option option, const char *const *choices,
                       CoplanError **error)
{
    const char *given = options->texts[option];
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (int i = 0; choices[i]; i++) {
        if (!given || g_str_equal(given, choices[i]))
            return i;
        g_ptr_array_add(known, (char *)choices[i]);
    }
    g_autofree char *hint = names_hint_or_list(given, known);
    api_refuse(error, "%s cannot be '%s'%s", specs[option].name, given, hint);
    return -1;
}
