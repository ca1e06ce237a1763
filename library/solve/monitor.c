#include "library/solve/monitor.h"

#include "common/clock.h"
#include "common/report/words.h"
#include "common/wire/failure.h"
#include "library/solve/c_locale.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { LONGEST_STAGE = 320 };

struct CoplanProgress {
    CoplanEvent event;
    CoplanActivity activity;
    const char *text;
    double seconds;
    double gap;
    int round;
    double primal_residual;
    double dual_residual;
    char stage[LONGEST_STAGE];
};

/* These are POSIX locks, not GLib's, because ThreadSanitizer cannot see inside GLib's. */
struct Monitor {
    MonitoredJob *job;
    void *data;
    GError **error;
    CoplanCallback *callback;
    void *context;
    gint64 started;
    int wakes_caller;
    int wakes_job;
    atomic_llong stopped_at; /* on the monotonic clock; 0 before a stop */
    atomic_bool aborted;

    pthread_mutex_t lock; /* on all below */
    pthread_cond_t replied;
    CoplanProgress progress;
    bool awaits_reply;
    bool ended;
    bool succeeded;
};

static GQuark abort_domain(void)
{
    return g_quark_from_static_string("coplan-abort");
}

void monitor_stage(Monitor *monitor, const char *stage, double gap)
{
    pthread_mutex_lock(&monitor->lock);
    g_strlcpy(monitor->progress.stage, stage, LONGEST_STAGE);
    monitor->progress.gap = gap;
    pthread_mutex_unlock(&monitor->lock);
}

/* Takes over the lock, which the caller holds. A NULL text stands for the stage. */
static void send_event(Monitor *monitor, CoplanEvent event, const char *text)
{
    monitor->progress.event = event;
    monitor->progress.text = text;
    monitor->awaits_reply = monitor->callback != NULL;
    eventfd_write(monitor->wakes_caller, 1);
    while (monitor->awaits_reply)
        pthread_cond_wait(&monitor->replied, &monitor->lock);
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_begin(Monitor *monitor, CoplanActivity activity, const char *stage)
{
    pthread_mutex_lock(&monitor->lock);
    monitor->progress.activity = activity;
    monitor->progress.gap = NAN;
    g_strlcpy(monitor->progress.stage, stage, LONGEST_STAGE);
    send_event(monitor, COPLAN_EVENT_TICK, NULL);
}

void monitor_round(Monitor *monitor, int round, double primal, double dual, const char *text)
{
    pthread_mutex_lock(&monitor->lock);
    monitor->progress.round = round;
    monitor->progress.primal_residual = primal;
    monitor->progress.dual_residual = dual;
    g_strlcpy(monitor->progress.stage, text, LONGEST_STAGE);
    send_event(monitor, COPLAN_EVENT_ROUND, NULL);
}

void monitor_tell(Monitor *monitor, CoplanEvent event, const char *text)
{
    pthread_mutex_lock(&monitor->lock);
    send_event(monitor, event, text);
}

double monitor_seconds_since_stop(const Monitor *monitor)
{
    if (monitor->aborted)
        return INFINITY;
    return monitor->stopped_at ? seconds_since(monitor->stopped_at) : -1;
}

bool monitor_goes_on(const Monitor *monitor, GError **error)
{
    bool aborted = monitor->aborted;
    if (aborted)
        g_set_error(error, abort_domain(), 0, "the progress callback aborted the run");
    return !aborted;
}

bool monitor_is_abort(const GError *error)
{
    return error->domain == abort_domain();
}

int monitor_descriptor(const Monitor *monitor)
{
    return monitor->wakes_job;
}

static void *run_job(void *argument)
{
    Monitor *monitor = argument;
    g_auto(CLocale) locale = c_locale_enter();
    bool succeeded = monitor->job(monitor, monitor->data, monitor->error);
    pthread_mutex_lock(&monitor->lock);
    monitor->succeeded = succeeded;
    monitor->ended = true;
    pthread_mutex_unlock(&monitor->lock);
    eventfd_write(monitor->wakes_caller, 1);
    return NULL;
}

/* The thread inherits a full mask. A write past a limit, or to a closed pipe, then fails like any
 * other, and signals reach the program's own threads. */
static bool start_job(Monitor *monitor, pthread_t *thread)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(thread, NULL, run_job, monitor);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = failure;
    return failure == 0;
}

static Words stage_with_gap(const CoplanProgress *progress)
{
    g_auto(CLocale) locale = c_locale_enter();
    return words_stage(progress->stage, progress->gap);
}

static void call_back(Monitor *monitor, CoplanProgress *progress)
{
    Words with_gap = stage_with_gap(progress);
    if (!progress->text)
        progress->text = isnan(progress->gap) ? progress->stage : with_gap.text;
    progress->seconds = seconds_since(monitor->started);
    CoplanReply reply = monitor->callback(progress, monitor->context);
    progress->text = NULL;
    if (reply == COPLAN_STOP && !monitor->stopped_at)
        monitor->stopped_at = g_get_monotonic_time();
    else if (reply == COPLAN_ABORT && !monitor->aborted)
        monitor->aborted = true;
    else
        return;
    eventfd_write(monitor->wakes_job, 1);
}

/* A signal ends the wait early, so the callback learns of Ctrl-C at once. */
static void serve_callback(Monitor *monitor)
{
    for (;;) {
        eventfd_t count = 0;
        poll(&(struct pollfd){monitor->wakes_caller, POLLIN, 0}, 1, MONITOR_TICK_MS);
        pthread_mutex_lock(&monitor->lock);
        eventfd_read(monitor->wakes_caller, &count);
        CoplanProgress progress = monitor->progress;
        bool awaited = monitor->awaits_reply;
        bool ended = monitor->ended;
        pthread_mutex_unlock(&monitor->lock);
        if (ended)
            return;
        if (!awaited) {
            progress.event = COPLAN_EVENT_TICK;
            progress.text = NULL;
        }
        call_back(monitor, &progress);
        pthread_mutex_lock(&monitor->lock);
        monitor->awaits_reply &= !awaited;
        pthread_cond_signal(&monitor->replied);
        pthread_mutex_unlock(&monitor->lock);
    }
}

bool monitor_run(MonitoredJob *job, void *data, CoplanCallback *callback, void *context,
                 GError **error)
{
    Monitor monitor = {
        .job = job,
        .data = data,
        .error = error,
        .callback = callback,
        .context = context,
        .started = g_get_monotonic_time(),
        .wakes_caller = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
        .wakes_job = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .replied = PTHREAD_COND_INITIALIZER,
        .progress = {.gap = NAN, .primal_residual = NAN, .dual_residual = NAN},
    };
    pthread_t thread;
    if (monitor.wakes_caller >= 0 && monitor.wakes_job >= 0 && start_job(&monitor, &thread)) {
        if (callback)
            serve_callback(&monitor);
        pthread_join(thread, NULL);
    } else {
        failure_set(error, EXIT_RUN_FAILED, "cannot start the run: %s",
                    errno == EAGAIN ? "out of memory, or of threads" : g_strerror(errno));
    }
    close(monitor.wakes_caller);
    close(monitor.wakes_job);
    pthread_cond_destroy(&monitor.replied);
    pthread_mutex_destroy(&monitor.lock);
    return monitor.succeeded;
}

CoplanEvent coplan_progress_event(const CoplanProgress *progress)
{
    return progress->event;
}

CoplanActivity coplan_progress_activity(const CoplanProgress *progress)
{
    return progress->activity;
}

const char *coplan_progress_text(const CoplanProgress *progress)
{
    return progress->text;
}

double coplan_progress_seconds(const CoplanProgress *progress)
{
    return progress->seconds;
}

double coplan_progress_gap(const CoplanProgress *progress)
{
    return progress->gap;
}

int coplan_progress_round(const CoplanProgress *progress)
{
    return progress->round;
}

double coplan_progress_primal_residual(const CoplanProgress *progress)
{
    return progress->primal_residual;
}

double coplan_progress_dual_residual(const CoplanProgress *progress)
{
    return progress->dual_residual;
}
