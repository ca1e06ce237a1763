/* What the commands that solve a case in this process have in common. */
#pragma once

#include "common/daemon/config.h"
#include "common/input/options.h"
#include "common/methods/central.h"
#include "library/case/case.h"
#include "library/solve/ticker.h"

/* The values of the shared options. */
typedef struct {
    char *out;
    Method method;
    int threads;
    double gap;
    double time_limit;  /* seconds; 0: none */
    double settle_time; /* seconds that a stop may take to reach a plan */
    gboolean quiet;
    gint64 started; /* on the monotonic clock */
    Ticker *ticker; /* during solving_run */
} Solving;

Solving solving_new(void);
void solving_clear(Solving *solving);

/* Entries for a command's GOptionEntry list. */
/* clang-format off */
#define SOLVING_OPTIONS(solving)                                                                   \
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &(solving).out, "The folder for the results", "DIR"},     \
    {"threads", 0, 0, G_OPTION_ARG_INT, &(solving).threads,                                        \
     "Use this many cores (default: all)", "N"},                                                   \
    {"gap", 0, 0, G_OPTION_ARG_DOUBLE, &(solving).gap,                                             \
     "Stop once proven this near the optimum (default: 1e-6)", "FRACTION"},                        \
    {"time-limit", 0, 0, G_OPTION_ARG_DOUBLE, &(solving).time_limit,                               \
     "Stop with the best plan so far after this long", "SECONDS"},                                 \
    {"settle-time", 0, 0, G_OPTION_ARG_DOUBLE, &(solving).settle_time,                             \
     "Let a stop take this long to reach a plan (default: " G_STRINGIFY(SETTLE_SECONDS) ")",       \
     "SECONDS"},                                                                                   \
    {"quiet", 'q', 0, G_OPTION_ARG_NONE, &(solving).quiet, "Print nothing but errors", NULL}
/* clang-format on */

/* Parses and checks the command line, whose first operand is a case. Returns false once it has
 * printed the help or what is wrong; `arguments->status` then says which. */
bool solving_parse(const Usage *usage, int argc, char **argv, const Solving *solving,
                   Arguments *arguments);

/* Makes the results folder, so that a bad one is found before the solve and not after it. */
bool solving_prepare(const Solving *solving, GError **error);

/* Options under which the time limit, Ctrl-C and SIGTERM end the search with its best plan: after
 * the step that it is in, or in the middle of it once the settle time is over. */
CentralOptions solving_options(Solving *solving);

/* Whether a signal has stopped a search. */
bool solving_was_interrupted(void);

/* Solves, writes the results and prints them. `plans` may be NULL. */
ExitStatus solving_run(const Usage *usage, Solving *solving, const Case *whole,
                       GArray *const plans[OPERATOR_COUNT]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solving, solving_clear)
