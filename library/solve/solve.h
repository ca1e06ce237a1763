/* Solving a case in this process, into a results folder. */
#pragma once

#include "common/exit_status.h"
#include "common/methods/central.h"
#include "library/case/case.h"
#include "library/solve/monitor.h"

#define SOLVE_DEFAULT_GAP CENTRAL_DEFAULT_GAP

/* The name of each Method. Ends with NULL. */
extern const char *const solve_methods[];

typedef struct {
    const char *out;
    Method method;
    int threads;
    double gap;
    double time_limit;  /* seconds; 0: none */
    double settle_time; /* seconds that a stop may take to reach a plan */
    gint64 started;     /* on the monotonic clock; the time limit counts from here */
    Monitor *monitor;
    int explained; /* how many builds, and as many candidates, are solved again */
} SolveOptions;

/* How a run ended whose results are written. */
typedef struct {
    ExitStatus status;
    char *advice; /* lines on why there is no plan; or NULL. The caller frees it. */
} RunEnd;

/* Whether results written to this folder could overwrite a case's tables. */
bool solve_out_holds_a_case(const char *out);

/* Makes the results folder, so that a bad one is found before the solve and not after it. */
bool solve_prepare_out(const char *out, GError **error);

/* Tells the monitor that a solve begins, and returns options under which the time limit and a stop
 * end the search with its best plan: after the step that it is in, or in the middle of it once the
 * settle time is over. They point to `options`. */
CentralOptions solve_begin(const SolveOptions *options);

/* The same, but it does not tell the monitor that a solve begins. */
CentralOptions solve_options_for_search(const SolveOptions *options);

/* Finds the best plan or, unless `plans` is NULL, costs those, and writes the results. What the
 * solve ignores goes to the monitor and to `warnings`, which may be NULL. */
bool solve_and_write(const SolveOptions *options, const Case *whole,
                     GArray *const plans[OPERATOR_COUNT], Faults *warnings, RunEnd *end,
                     GError **error);
