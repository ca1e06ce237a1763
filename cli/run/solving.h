/* What the commands that solve a case have in common. */
#pragma once

#include "common/daemon/config.h"
#include "common/input/options.h"
#include "library/solve/solve.h"

/* The values of the shared options. */
typedef struct {
    char *out;
    int threads;
    double gap;
    double time_limit;  /* seconds; 0: none */
    double settle_time; /* seconds that a stop may take to reach a plan */
    gboolean quiet;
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

/* For a study, whose job supplies the monitor. The clock of the time limit starts now. */
SolveOptions solving_options(const Solving *solving);

/* Runs a study's job, which signals stop as in watch.h, and prints its error. */
ExitStatus solving_run_study(const Usage *usage, MonitoredJob *job, void *data);

/* Prints why a study's run into `folder` found no plan, if so. */
void solving_explain(const char *folder, const RunEnd *end);

/* Prints what a study found, and where its report is. */
void solving_print_findings(const Solving *solving, const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solving, solving_clear)
