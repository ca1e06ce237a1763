#include "coordinator/stopping.h"

#include "common/clock.h"
#include "common/daemon/signals.h"

enum { LOOK_EVERY_US = 100000 };
/* An operator gives a request up well within this. */
static const double ABANDON_SECONDS = 2;

Stopping stopping_new(Daemon *daemon)
{
    return (Stopping){daemon, .started = g_get_monotonic_time()};
}

bool stopping_recall(Stopping *stopping, GError **error)
{
    const Transcript *transcript = stopping->daemon->transcript;
    const Record *record = transcript_last(transcript, RECORD_DECISION);
    g_autoptr(GBytes) bytes = record ? transcript_payload(transcript, record, error) : NULL;
    g_autofree char *text = bytes ? g_strndup(g_bytes_get_data(bytes, NULL), record->size) : NULL;
    stopping->stop_at = text ? g_ascii_strtoll(text, NULL, 10) : 0;
    return bytes || !record;
}

void stopping_end_round(Stopping *stopping, int round)
{
    stopping->rounds = round;
    if (round <= stopping->retraced_rounds)
        stopping->started = g_get_monotonic_time();
}

/* The one thing that a replay cannot work out from the messages, so the transcript keeps it. */
static bool stop_at_next_check(Stopping *stopping, const char *reason, GError **error)
{
    if (stopping->stop_at > 0)
        return true;
    log_line(LEVEL_INFO, "%s: settling on the best plan so far", reason);
    stopping->stop_at = stopping->checks + 1;
    char *text = g_strdup_printf("%" G_GINT64_FORMAT, stopping->stop_at);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    return daemon_record(stopping->daemon, RECORD_DECISION, ROLE_COORDINATOR, bytes, true, error);
}

static bool notice_urge(Stopping *stopping, GError **error)
{
    double limit = stopping->daemon->config->time_limit;
    bool late = limit > 0 && stopping->rounds >= stopping->retraced_rounds &&
                seconds_since(stopping->started) > limit;
    bool interrupted = signals_interrupts() > 0;
    if (stopping->urged || !(late || interrupted))
        return true;
    stopping->urged = g_get_monotonic_time();
    if (!stop_at_next_check(stopping, interrupted ? "interrupted" : "the time limit is reached",
                            error))
        return false;
    if (stopping->revision == FIRST_REVISION)
        log_line(LEVEL_WARNING, "the stop must wait for the operators' solves: a run of revision 1 "
                                "cannot abandon a request");
    return true;
}

bool stopping_check(Stopping *stopping, const Hub *hub, int settling_rounds, GError **error)
{
    if (!hub_is_replaying(hub) && notice_urge(stopping, error) && stopping->max_rounds > 0 &&
        stopping->rounds + settling_rounds >= stopping->max_rounds)
        stop_at_next_check(stopping, "the limit on rounds is reached", error);
    stopping->checks++;
    return stopping->stop_at > 0 && stopping->checks >= stopping->stop_at;
}

static bool hurry(Stopping *stopping, Hub *hub, Role role, GError **error)
{
    if (!stopping->urged || stopping->revision == FIRST_REVISION)
        return true;
    double overdue = seconds_since(stopping->urged) - stopping->daemon->config->settle_time;
    if (overdue > ABANDON_SECONDS)
        log_complaint("the stop waits for %s, which may be retracing its transcript, waiting for "
                      "approval or out of reach",
                      role_name(role));
    return overdue < 0 || hub_abandon(hub, role, error);
}

Message *stopping_await(Stopping *stopping, Hub *hub, Role role, GError **error)
{
    for (;;) {
        Message *answer = hub_await(hub, role, g_get_monotonic_time() + LOOK_EVERY_US, error);
        if (answer || *error || !notice_urge(stopping, error) || !hurry(stopping, hub, role, error))
            return answer;
    }
}
