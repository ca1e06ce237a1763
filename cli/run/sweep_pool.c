#include "cli/run/sweep_pool.h"

#include "common/input/atomic_file.h"
#include "common/report/record.h"
#include "common/report/words.h"
#include "common/wire/certificate.h"
#include "library/case/case.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOG_FILE "run.log"

typedef struct {
    const Sweep *sweep;
    GHashTable *running; /* Variant, by process id */
    sigset_t awaited;
    sigset_t usual;
    char *warm_start; /* or NULL */
    bool quiet;
    bool stopped;
    bool failed;
} Pool;

static G_GNUC_PRINTF(2, 3) void add_word(GStrvBuilder *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *word = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(command, word);
}

/* A variant may share no period, day and link with the first. */
static bool can_start_warm(const Pool *pool, Overrides overrides)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(pool->sweep->case_folder, overrides, faults);
    if (!whole || whole->study->link_count == 0)
        return false;
    size_t count = (size_t)study_entry_count(whole->study);
    g_autofree double *start = g_new(double, 2 * count);
    return certificate_transfer(pool->warm_start, whole->study, start, start + count, NULL);
}

static GStrv command_of(const Pool *pool, const Variant *variant, int threads)
{
    const Sweep *sweep = pool->sweep;
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = sweep_path(sweep, variant, NULL);
    g_strv_builder_add_many(command, self ? self : "coplan", sweep->method, "--quiet", NULL);
    add_word(command, "--out=%s", folder);
    add_word(command, "--threads=%d", threads);
    add_word(command, "--time-limit=%.17g", sweep->solve.time_limit);
    add_word(command, "--settle-time=%.17g", sweep->solve.settle_time);
    if (!isnan(sweep->solve.gap))
        add_word(command, "--gap=%.17g", sweep->solve.gap);
    if (sweep->disclosure)
        add_word(command, "--disclosure=%s", sweep->disclosure);
    if (g_str_equal(sweep->method, "simulate"))
        add_word(command, "--resume");
    g_auto(GStrv) overrides = variant_overrides(variant, sweep->overrides);
    if (pool->warm_start && can_start_warm(pool, (Overrides)overrides))
        add_word(command, "--warm-start=%s", pool->warm_start);
    for (char **override = overrides; *override; override++)
        add_word(command, "--set=%s", *override);
    add_word(command, "%s%s", *sweep->case_folder == '-' ? "./" : "", sweep->case_folder);
    return g_strv_builder_end(command);
}

/* Ctrl-C must reach the sweep alone: to a run it would mean "settle for the best plan so far". */
static void set_up_child(void *usual)
{
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    sigprocmask(SIG_SETMASK, usual, NULL);
}

static void complain(Pool *pool, const Variant *variant, const char *cause)
{
    g_autofree char *id = words_printable(variant->id);
    fprintf(stderr, "coplan sweep: %s failed: %s\n", id, cause);
    pool->failed = true;
}

static void start(Pool *pool, Variant *variant, int threads)
{
    g_autofree char *log = sweep_path(pool->sweep, variant, LOG_FILE);
    g_auto(GStrv) command = command_of(pool, variant, threads);
    g_autoptr(GError) error = NULL;
    GPid child = 0;
    int output = atomic_file_write_text(log, "", &error) ? open(log, O_WRONLY | O_CLOEXEC) : -1;
    if (!error &&
        g_spawn_async_with_fds(NULL, command, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH,
                               set_up_child, &pool->usual, &child, -1, output, output, &error))
        g_hash_table_insert(pool->running, GINT_TO_POINTER(child), variant);
    else
        complain(pool, variant, error->message);
    if (output >= 0)
        close(output);
}

static void conclude(Pool *pool, const Variant *variant, int ending)
{
    int status = WIFEXITED(ending) ? WEXITSTATUS(ending) : EXIT_RUN_FAILED;
    g_autofree char *mark = sweep_path(pool->sweep, variant, SWEEP_FINISHED_FILE);
    g_autofree char *log = sweep_path(pool->sweep, variant, LOG_FILE);
    g_autofree char *said = NULL;
    g_autofree char *id = words_printable(variant->id);
    g_autoptr(GError) error = NULL;
    if (pool->stopped && status != EXIT_DONE)
        return;
    if (status != EXIT_DONE && status != EXIT_INFEASIBLE && status != EXIT_LIMIT) {
        g_file_get_contents(log, &said, NULL, NULL);
        complain(pool, variant, said && *said ? g_strchomp(said) : "its process was ended");
    } else if (!atomic_file_write_text(mark, "", &error)) {
        complain(pool, variant, error->message);
    } else if (!pool->quiet) {
        printf("Finished %s\n", id);
        fflush(stdout);
    }
}

/* Waits until at most `most` runs are going. */
static void wait_for_room(Pool *pool, guint most)
{
    while (g_hash_table_size(pool->running) > most) {
        int received = sigwaitinfo(&pool->awaited, NULL);
        bool stop = received == SIGINT || received == SIGTERM;
        pool->stopped |= stop;
        GHashTableIter each;
        void *child = NULL;
        void *variant = NULL;
        for (g_hash_table_iter_init(&each, pool->running);
             g_hash_table_iter_next(&each, &child, &variant);) {
            int ending = 0;
            if (waitpid(GPOINTER_TO_INT(child), &ending, WNOHANG) > 0) {
                conclude(pool, variant, ending);
                g_hash_table_iter_remove(&each);
            } else if (stop) {
                kill(GPOINTER_TO_INT(child), SIGTERM);
            }
        }
    }
}

/* The others start from the first variant's agreement, whatever the number of jobs and the order in
 * which they end, so that a sweep's results can be repeated. */
static void run_first(Pool *pool, int cores)
{
    const Sweep *sweep = pool->sweep;
    Variant *first = sweep->variants->pdata[0];
    if (!sweep_is_finished(sweep, first))
        start(pool, first, cores);
    wait_for_room(pool, 0);
    g_autofree char *file = sweep_path(sweep, first, "coordinator/" CERTIFICATE_FILE);
    g_autoptr(Certificate) agreement =
        sweep_is_finished(sweep, first) ? certificate_read(file, NULL) : NULL;
    /* A run without a plan is signed too, but has no quantities to start from. */
    if (agreement && agreement->count > 0)
        pool->warm_start = g_steal_pointer(&file);
}

ExitStatus sweep_run(const Sweep *sweep, bool quiet)
{
    Pool pool = {.sweep = sweep, .quiet = quiet, .running = g_hash_table_new(NULL, NULL)};
    sigemptyset(&pool.awaited);
    sigaddset(&pool.awaited, SIGCHLD);
    sigaddset(&pool.awaited, SIGINT);
    sigaddset(&pool.awaited, SIGTERM);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &pool.awaited, &pool.usual);
    int cores = sweep->solve.threads ? sweep->solve.threads : (int)g_get_num_processors();
    int jobs = sweep->jobs ? sweep->jobs : cores;
    guint next = 0;
    if (g_str_equal(sweep->method, "simulate")) {
        run_first(&pool, cores);
        next++;
    }
    for (; next < sweep->variants->len && !pool.stopped; next++) {
        if (!sweep_is_finished(sweep, sweep->variants->pdata[next]))
            start(&pool, sweep->variants->pdata[next], MAX(1, cores / jobs));
        wait_for_room(&pool, (guint)jobs - 1);
    }
    wait_for_room(&pool, 0);
    sigprocmask(SIG_SETMASK, &pool.usual, NULL);
    g_hash_table_unref(pool.running);
    g_free(pool.warm_start);
    if (pool.stopped)
        fputs("coplan sweep: stopped; the same command carries on from here\n", stderr);
    return pool.failed ? EXIT_RUN_FAILED : pool.stopped ? EXIT_LIMIT : EXIT_DONE;
}
