/* A pass is often a few dozen jobs of 100 µs, so the caller starts on them at once and never waits
 * for a helper to wake: helpers join a pass while it is open, and only those that did are awaited.
 * Nobody spins, as both operators and other programs may share the cores. */
#include "common/methods/slots/workers.h"

#include "common/methods/slots/ranks.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

/* Jobs next, next + stride, ... below count. */
typedef struct {
    WorkerJob *job;
    void *context;
    double *outputs;
    int width;
    int count;
    int stride;
    atomic_int next;
    bool interruptible;
} Pass;

/* These are POSIX locks, not GLib's, because ThreadSanitizer cannot see inside GLib's. */
struct Workers {
    pthread_mutex_t lock;
    pthread_cond_t opened;
    pthread_cond_t drained;
    Pass *pass; /* NULL once no job of it is left to take */
    int busy;   /* helpers inside a pass */
    bool closing;
    atomic_bool interrupt;
    atomic_bool cut_short;
    Observer observer;
    int helper_count;
    pthread_t helpers[];
};

void workers_interrupt(Workers *workers)
{
    workers->interrupt = true;
}

bool workers_were_cut_short(const Workers *workers)
{
    return workers->cut_short;
}

bool workers_job_is_void(Workers *workers)
{
    const Observer *observer = &workers->observer;
    if (!workers->interrupt && observer->should_stop && observer->should_stop(observer->context))
        workers_interrupt(workers);
    if (!workers->interrupt)
        return false;
    workers->cut_short = true;
    return true;
}

void workers_observe(Workers *workers, Observer observer)
{
    workers->observer = observer;
}

void workers_report(Workers *workers, const char *stage, double gap)
{
    if (workers->observer.report)
        workers->observer.report(workers->observer.context, stage, gap);
}

/* Only the `caller` of a pass may talk to the other ranks. */
static void take_jobs(Workers *workers, Pass *pass, bool caller)
{
    for (;;) {
        if (pass->interruptible && caller)
            ranks_spread_interrupt(&workers->interrupt);
        int index = atomic_fetch_add_explicit(&pass->next, pass->stride, memory_order_relaxed);
        if (index >= pass->count || (pass->interruptible && workers_job_is_void(workers)))
            return;
        double *output = pass->outputs ? pass->outputs + (size_t)index * (size_t)pass->width : NULL;
        pass->job(pass->context, index, output);
    }
}

static void *help(void *argument)
{
    Workers *workers = argument;
    pthread_mutex_lock(&workers->lock);
    while (!workers->closing) {
        Pass *pass = workers->pass;
        if (!pass) {
            pthread_cond_wait(&workers->opened, &workers->lock);
            continue;
        }
        workers->busy++;
        pthread_mutex_unlock(&workers->lock);
        take_jobs(workers, pass, false);
        pthread_mutex_lock(&workers->lock);
        workers->pass = NULL;
        if (--workers->busy == 0)
            pthread_cond_signal(&workers->drained);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

/* The cores that this process may use, which a container or mpirun may have narrowed. */
static int core_count(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    return (int)g_get_num_processors();
}

Workers *workers_new(int threads)
{
    int wanted = (threads > 0 ? threads : core_count()) - 1;
    Workers *workers = g_malloc0(sizeof *workers + (size_t)wanted * sizeof(pthread_t));
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->opened, NULL);
    pthread_cond_init(&workers->drained, NULL);

    /* Helpers inherit a full mask, so signals reach the program's own threads. If the system
     * refuses a thread, the others do its share. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (workers->helper_count < wanted &&
           pthread_create(&workers->helpers[workers->helper_count], NULL, help, workers) == 0)
        workers->helper_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return workers;
}

void workers_destroy(Workers *workers)
{
    if (!workers)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->opened);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->helper_count; i++)
        pthread_join(workers->helpers[i], NULL);
    pthread_cond_destroy(&workers->drained);
    pthread_cond_destroy(&workers->opened);
    pthread_mutex_destroy(&workers->lock);
    g_free(workers);
}

int workers_threads(const Workers *workers)
{
    return workers->helper_count + 1;
}

static void run_pass(Workers *workers, Pass *pass)
{
    if (workers->helper_count == 0 || pass->count <= pass->stride) {
        take_jobs(workers, pass, true);
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->pass = pass;
    pthread_mutex_unlock(&workers->lock);
    pthread_cond_broadcast(&workers->opened);

    take_jobs(workers, pass, true);

    pthread_mutex_lock(&workers->lock);
    workers->pass = NULL;
    while (workers->busy > 0)
        pthread_cond_wait(&workers->drained, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}

bool workers_run(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                 int width)
{
    Pass pass = {job, context, outputs, width, count, ranks_count(), ranks_self(), true};
    ranks_open_pass(count, width);
    run_pass(workers, &pass);
    if (ranks_close_pass(outputs, count, width, &workers->interrupt))
        return true;
    workers->cut_short = true;
    return false;
}

bool workers_interrupted(Workers *workers)
{
    workers_job_is_void(workers);
    return !workers_run(workers, 0, NULL, NULL, NULL, 0);
}

void workers_run_here(Workers *workers, int count, WorkerJob *job, void *context, double *outputs,
                      int width)
{
    Pass pass = {job, context, outputs, width, count, 1, 0, false};
    run_pass(workers, &pass);
}
