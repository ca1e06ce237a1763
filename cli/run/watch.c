#include "cli/run/watch.h"

#include "common/clock.h"
#include "common/daemon/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

/* A solve that ends sooner shows nothing. */
static const double SILENT_SECONDS = 0.5;

static atomic_llong interrupted_at; /* on the monotonic clock; 0 before a solve's first signal */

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

bool watch_was_interrupted(void)
{
    return interrupted_at != 0;
}

Watch watch_new(const char *program, bool quiet)
{
    (void)signal(SIGCHLD, SIG_DFL);
    return (Watch){program, quiet, .activity = COPLAN_READING};
}

/* A negotiation's last round stays on the screen. */
static void close_line(Watch *watch)
{
    if (watch->last_round)
        progress_show(&watch->progress, watch->last_round);
    else
        progress_erase(&watch->progress);
    progress_break(&watch->progress);
    g_clear_pointer(&watch->last_round, g_free);
}

void watch_end(Watch *watch)
{
    close_line(watch);
    if (watch->activity == COPLAN_NEGOTIATING)
        signals_release();
}

static void begin(Watch *watch, CoplanActivity activity)
{
    bool finishes_solve = watch->activity == COPLAN_SOLVING && activity == COPLAN_WRITING;
    watch->activity = activity;
    if (finishes_solve)
        return;
    close_line(watch);
    watch->progress = progress_start(watch->quiet || watch->negotiated);
    watch->negotiated |= activity == COPLAN_NEGOTIATING;
    if (activity == COPLAN_SOLVING) {
        struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
        sigaction(SIGINT, &action, NULL);
        sigaction(SIGTERM, &action, NULL);
    } else if (activity == COPLAN_NEGOTIATING) {
        signals_catch();
    } else {
        signals_release();
    }
}

static void show(Watch *watch, CoplanEvent event, const char *text)
{
    bool negotiating = watch->activity == COPLAN_NEGOTIATING;
    if (event == COPLAN_EVENT_TICK) {
        if (negotiating || seconds_since(watch->progress.started) >= SILENT_SECONDS)
            progress_show(&watch->progress, text);
    } else if (event == COPLAN_EVENT_ROUND) {
        g_free(watch->last_round);
        watch->last_round = g_strdup(text);
        progress_announce(&watch->progress, text);
    } else if (event == COPLAN_EVENT_NOTICE) {
        progress_erase(&watch->progress);
        if (!watch->quiet)
            (void)fprintf(negotiating ? stderr : stdout, "%s\n", text);
    } else if (watch->activity == COPLAN_READING) {
        (void)fputs(text, stderr);
    } else {
        (void)fprintf(stderr, "%s: warning: %s\n", watch->program, text);
    }
}

static CoplanReply reply_in_negotiation(Watch *watch)
{
    if (signals_interrupts() > 0 && !watch->settling) {
        watch->settling = true;
        progress_break(&watch->progress);
        if (!watch->quiet)
            (void)fputs("Settling on the best plan so far. Ctrl-C again stops at once.\n", stderr);
    }
    if (signals_terminated() || signals_interrupts() > 1)
        return COPLAN_ABORT;
    return watch->settling ? COPLAN_STOP : COPLAN_CONTINUE;
}

CoplanReply watch_follow(const CoplanProgress *progress, void *context)
{
    Watch *watch = context;
    if (coplan_progress_activity(progress) != watch->activity)
        begin(watch, coplan_progress_activity(progress));
    show(watch, coplan_progress_event(progress), coplan_progress_text(progress));
    if (watch->activity == COPLAN_NEGOTIATING)
        return reply_in_negotiation(watch);
    return watch_was_interrupted() ? COPLAN_STOP : COPLAN_CONTINUE;
}
