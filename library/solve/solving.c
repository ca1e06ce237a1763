#include "library/solve/solving.h"

#include "common/clock.h"
#include "common/daemon/signals.h"
#include "common/daemon/status_file.h"
#include "common/report/operator_results.h"
#include "common/report/results.h"
#include "library/case/rules.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_llong interrupted_at; /* on the monotonic clock; 0 before the first signal */

Solving solving_new(void)
{
    return (Solving){.gap = 1e-6, .settle_time = SETTLE_SECONDS, .started = g_get_monotonic_time()};
}

void solving_clear(Solving *solving)
{
    g_clear_pointer(&solving->out, g_free);
}

static bool holds_a_case(const char *folder)
{
    g_autofree char *study = g_build_filename(folder, "study.yaml", NULL);
    return g_file_test(study, G_FILE_TEST_EXISTS);
}

bool solving_parse(const Usage *usage, int argc, char **argv, const Solving *solving,
                   Arguments *arguments)
{
    bool had_gap = !isnan(solving->gap);
    if (!options_parse(usage, argc, argv, arguments))
        return false;
    if (solving->threads < 0)
        arguments->status = options_refuse(usage, "--threads must be 0 or more");
    else if (solving->gap < 0 || solving->gap >= 1 || (had_gap && isnan(solving->gap)))
        arguments->status = options_refuse(usage, "--gap must be a fraction from 0 to below 1");
    else if (!(solving->time_limit >= 0))
        arguments->status = options_refuse(usage, "--time-limit must be 0 or more");
    else if (!(solving->settle_time >= 0))
        arguments->status = options_refuse(usage, "--settle-time must be 0 or more");
    else if (holds_a_case(solving->out))
        arguments->status = options_refuse(
            usage,
            "%s holds a case, whose tables the results could overwrite; choose another --out",
            solving->out);
    else
        return true;
    return false;
}

bool solving_prepare(const Solving *solving, GError **error)
{
    g_autofree char *public = g_build_filename(solving->out, "public", NULL);
    if (folder_is_locked(public) || folder_is_locked(solving->out)) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN, "%s: another run is using this folder",
                    solving->out);
        return false;
    }
    if (g_mkdir_with_parents(solving->out, 0777) == 0 && access(solving->out, W_OK) == 0)
        return true;
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(errno), "cannot write to %s: %s",
                solving->out, g_strerror(errno));
    return false;
}

/* A second signal ends the program at once, unless it is the same one delivered twice. */
static void note_interrupt(int number)
{
    long long first = 0;
    long long now = g_get_monotonic_time();
    if (atomic_compare_exchange_strong(&interrupted_at, &first, now) ||
        now - first <= SAME_INTERRUPT_US)
        return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

bool solving_was_interrupted(void)
{
    return interrupted_at != 0;
}

/* Negative until there is a stop. */
static double seconds_since_stop(const Solving *solving)
{
    return fmax(interrupted_at ? seconds_since(interrupted_at) : -1,
                solving->time_limit > 0 ? seconds_since(solving->started) - solving->time_limit
                                        : -1);
}

static bool should_stop(void *context)
{
    return seconds_since_stop(context) >= 0;
}

static bool must_stop(void *context)
{
    const Solving *solving = context;
    return seconds_since_stop(solving) >= solving->settle_time;
}

static void report(void *context, const char *stage, double gap)
{
    const Solving *solving = context;
    ticker_report(solving->ticker, stage, gap);
}

CentralOptions solving_options(Solving *solving)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return (CentralOptions){.method = solving->method,
                            .threads = solving->threads,
                            .gap = solving->gap,
                            .has_time_limit = solving->time_limit > 0,
                            .should_stop = should_stop,
                            .context = solving,
                            .observer = {must_stop, report, solving}};
}

static void warn_of_behaviours(const Usage *usage, const Case *whole)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operator *owner = whole->operators[role];
        if (owner && (owner->behaviour.markup > 0 || owner->behaviour.walk_away_round > 0))
            fprintf(stderr,
                    "%s: warning: %s's markup and walk_away_round act only in a negotiation\n",
                    usage->program, role_name(owner->role));
    }
}

ExitStatus solving_run(const Usage *usage, Solving *solving, const Case *whole,
                       GArray *const plans[OPERATOR_COUNT])
{
    warn_of_behaviours(usage, whole);
    CentralOptions options = solving_options(solving);
    for (int role = 0; plans && role < OPERATOR_COUNT; role++)
        options.plans[role] = plans[role];
    g_autoptr(GError) error = NULL;
    CentralResult result = {0};
    solving->ticker = ticker_start(solving->quiet);
    bool solved = solving_prepare(solving, &error) &&
                  central_solve(whole->study, whole->operators, &options, &result, &error);
    ticker_report(solving->ticker, "writing the results", NAN);
    /* A bound that holds for one plan says nothing of the optimum. */
    if (plans)
        result.summary.bound = NAN;
    bool written = solved && joint_results_write(whole->study, whole->operators, &result.summary,
                                                 result.operators, plans ? "evaluation" : "central",
                                                 solving->out, &error);
    g_clear_pointer(&solving->ticker, ticker_stop);
    ExitStatus status = results_exit_status(result.summary.status);
    g_autofree char *breach = g_steal_pointer(&result.breach);
    central_result_clear(&result);
    g_autofree char *text = written ? results_text(solving->out, &error) : NULL;
    if (!text)
        return options_fail(usage, error);
    if (status == EXIT_INFEASIBLE || !solving->quiet)
        fputs(text, status == EXIT_INFEASIBLE ? stderr : stdout);
    g_autofree char *rules = status == EXIT_INFEASIBLE && !breach ? rules_text(whole) : NULL;
    if (rules)
        fputs(rules, stderr);
    if (breach)
        fprintf(stderr, "%s breaks %s.\n", plans ? "It" : "The last plan tried", breach);
    return status;
}
