/* The options of coplan.h. */
#pragma once

#include "library/coplan.h"

#include <glib.h>

typedef enum {
    OPTION_OUT,
    OPTION_METHOD,
    OPTION_THREADS,
    OPTION_GAP,
    OPTION_TIME_LIMIT,
    OPTION_SETTLE_TIME,
    OPTION_MAX_ROUNDS,
    OPTION_DISCLOSURE,
    OPTION_COMPARE,
    OPTION_SIDE_PAYMENT,
    OPTION_PUBLISH,
    OPTION_WARM_START,
    OPTION_RESUME,
    OPTION_SALVAGE,
    OPTION_DAEMONS,
    OPTION_EXPLAIN,
    OPTION_COUNT
} Option;

typedef enum { RUN_CENTRAL, RUN_SIMULATE, RUN_EVALUATE } RunKind;

struct CoplanOptions {
    char *texts[OPTION_COUNT];    /* NULL unless it is set */
    double numbers[OPTION_COUNT]; /* NAN unless it is set */
    CoplanCallback *callback;
    void *context;
};

/* Fails if an option is set that this kind of run would ignore. */
bool api_options_suit(const CoplanOptions *options, RunKind kind, CoplanError **error);

double api_options_number(const CoplanOptions *options, Option option, double fallback);

/* The place of an option's text among `choices`, which end with NULL; 0 if it is not set. -1, with
 * an error, if it is none of them. */
int api_options_choice(const CoplanOptions *options, Option option, const char *const *choices,
                       CoplanError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CoplanOptions, coplan_options_destroy)
