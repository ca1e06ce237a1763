#include "library/simulate/supervisor.h"

#include "common/daemon/status_file.h"
#include "common/wire/failure.h"
#include "common/wire/keys.h"
#include "library/simulate/child.h"
#include "library/simulate/stage.h"

#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/wait.h>

enum { GRACE_SECONDS = 10, LAST_WORD_SECONDS = 120 };

typedef struct {
    const SimulateOptions *options;
    Child children[PARTY_COUNT];
    Monitor *monitor;
    int round; /* the last that has ended */
    char round_text[128];
    bool listening;
    bool interrupted;
    GError *error; /* the first thing that went wrong */
} Supervisor;

static void start(Supervisor *supervisor, Role role, const char *address)
{
    if (supervisor->error)
        return;
    g_auto(GStrv) command = stage_command(supervisor->options, role, address, &supervisor->error);
    g_autofree char *log =
        g_build_filename(supervisor->options->solve.out, role_name(role), "daemon.log", NULL);
    if (command)
        child_start(&supervisor->children[role], command, log, &supervisor->error);
}

/* `line` is "NUMBER PHASE PRIMAL DUAL", as the coordinator prints it. */
static void take_round(Supervisor *supervisor, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    if (g_strv_length(words) != 4)
        return;
    supervisor->round = (int)g_ascii_strtoll(words[0], NULL, 10);
    double primal = g_ascii_strtod(words[2], NULL);
    double dual = g_ascii_strtod(words[3], NULL);
    g_snprintf(supervisor->round_text, sizeof supervisor->round_text,
               "round %3d  %-10s  residuals: primal %.1e, dual %.1e", supervisor->round, words[1],
               primal, dual);
    monitor_round(supervisor->monitor, supervisor->round, primal, dual, supervisor->round_text);
}

static void take_event(Supervisor *supervisor, const char *event)
{
    const char *rest = strchr(event, ' ') + 1;
    if (g_str_has_prefix(event, "round ")) {
        take_round(supervisor, rest);
    } else if (g_str_has_prefix(event, "notice ")) {
        g_autofree char *sentence = g_strconcat(rest, ".", NULL);
        monitor_tell(supervisor->monitor, COPLAN_EVENT_NOTICE, sentence);
    } else if (!supervisor->listening) {
        supervisor->listening = true;
        start(supervisor, ROLE_ELECTRICITY, rest);
        start(supervisor, ROLE_GAS, rest);
    }
}

static bool read_status(const Supervisor *supervisor, Role role, DaemonStatus *status)
{
    g_autofree char *folder =
        g_build_filename(supervisor->options->solve.out, role_name(role), NULL);
    return daemon_status_read(folder, status, NULL);
}

/* A daemon that SIGTERM stops exits with 0 as well, but says so in its status. */
static bool was_stopped(const Supervisor *supervisor, Role role)
{
    DaemonStatus status;
    return read_status(supervisor, role, &status) &&
           g_str_equal(status.ended, DAEMON_STATUS_STOPPED);
}

/* Where an operator's solve stands, from its own status; NULL unless it is solving. */
static char *solving_stage(const Supervisor *supervisor, Role role)
{
    DaemonStatus status;
    return supervisor->children[role].pid && read_status(supervisor, role, &status) &&
                   g_str_has_prefix(status.waiting_for, DAEMON_STATUS_SOLVING)
               ? g_strdup(status.waiting_for + strlen(DAEMON_STATUS_SOLVING))
               : NULL;
}

static bool is_solving(const Supervisor *supervisor, Role role)
{
    g_autofree char *stage = solving_stage(supervisor, role);
    return stage != NULL;
}

/* While no round ends, the stage is that of the operator that is at work. */
static void tick(Supervisor *supervisor)
{
    for (Role role = 0; role < ROLE_COORDINATOR; role++) {
        g_autofree char *stage = solving_stage(supervisor, role);
        if (!stage)
            continue;
        g_autofree char *text =
            g_strdup_printf("round %3d  %s%s", supervisor->round + 1, role_name(role), stage);
        monitor_stage(supervisor->monitor, text, NAN);
        return;
    }
    monitor_stage(supervisor->monitor, supervisor->round_text, NAN);
}

static void judge_end(Supervisor *supervisor, Role role)
{
    Child *child = &supervisor->children[role];
    int status = child->wait_status;
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    if (supervisor->error || code == EXIT_INFEASIBLE || code == EXIT_LIMIT ||
        (code == EXIT_DONE && !was_stopped(supervisor, role)))
        return;
    g_autofree char *how = code > 0    ? g_strdup_printf("failed with exit status %d", code)
                           : code == 0 ? g_strdup("was stopped by a signal")
                                       : g_strdup_printf("died of signal %d (%s)", WTERMSIG(status),
                                                         g_strsignal(WTERMSIG(status)));
    g_strchomp(child->complaints->str);
    failure_set(&supervisor->error, code == EXIT_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_RUN_FAILED,
                "coplan-%s %s%s%s%s", role_name(role), how, child->complaints->len ? ":\n" : "",
                child->complaints->str,
                code == EXIT_BAD_INPUT ? "" : "\n--resume carries on from here.");
}

static void take_stop(Supervisor *supervisor)
{
    eventfd_t count = 0;
    eventfd_read(monitor_descriptor(supervisor->monitor), &count);
    if (supervisor->error || !monitor_goes_on(supervisor->monitor, &supervisor->error) ||
        monitor_seconds_since_stop(supervisor->monitor) < 0 || supervisor->interrupted ||
        !supervisor->listening)
        return;
    supervisor->interrupted = true;
    child_signal(&supervisor->children[ROLE_COORDINATOR], SIGINT);
}

/* Returns whether any daemon is still running. */
static bool watch(Supervisor *supervisor)
{
    struct pollfd waits[PARTY_COUNT + 1] = {
        [PARTY_COUNT] = {monitor_descriptor(supervisor->monitor), POLLIN, 0}};
    bool any = false;
    for (int role = 0; role < PARTY_COUNT; role++) {
        const Child *child = &supervisor->children[role];
        waits[role] = (struct pollfd){child->pid ? child->output : -1, POLLIN, 0};
        any |= child->pid != 0;
    }
    if (any && poll(waits, G_N_ELEMENTS(waits), MONITOR_TICK_MS) == 0 && !supervisor->error)
        tick(supervisor);
    take_stop(supervisor);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        Child *child = &supervisor->children[role];
        if (!waits[role].revents)
            continue;
        child_read(child);
        for (char *event; (event = child_next_event(child)); g_free(event))
            take_event(supervisor, event);
        if (!child->pid)
            judge_end(supervisor, role);
    }
    return any;
}

static void watch_until(Supervisor *supervisor, int seconds)
{
    gint64 deadline = g_get_monotonic_time() + seconds * G_TIME_SPAN_SECOND;
    bool failed_before = supervisor->error != NULL;
    while (watch(supervisor) && g_get_monotonic_time() < deadline &&
           failed_before == (supervisor->error != NULL))
        continue;
}

/* An operator that retraces a finished run may take far longer than the coordinator. */
static void await_operators(Supervisor *supervisor)
{
    const Child *children = supervisor->children;
    for (int idle = 0; idle < LAST_WORD_SECONDS && !supervisor->error &&
                       (children[ROLE_ELECTRICITY].pid || children[ROLE_GAS].pid);) {
        watch_until(supervisor, 1);
        bool solving = is_solving(supervisor, ROLE_ELECTRICITY) || is_solving(supervisor, ROLE_GAS);
        idle = solving ? 0 : idle + 1;
    }
}

bool supervise(const SimulateOptions *options, ExitStatus *status, GError **error)
{
    Supervisor supervisor = {options, .monitor = options->solve.monitor, .round_text = "starting"};
    Child *children = supervisor.children;
    start(&supervisor, ROLE_COORDINATOR, "tcp://127.0.0.1:*");
    while (!supervisor.error && children[ROLE_COORDINATOR].pid)
        watch(&supervisor);
    await_operators(&supervisor);
    for (Role role = 0; role <= ROLE_COORDINATOR; role++) {
        if (children[role].pid && !supervisor.error)
            failure_set(&supervisor.error, EXIT_RUN_FAILED, "coplan-%s did not end with the others",
                        role_name(role));
        child_signal(&children[role], SIGTERM);
    }
    watch_until(&supervisor, GRACE_SECONDS);
    *status = (ExitStatus)WEXITSTATUS(children[ROLE_COORDINATOR].wait_status);
    for (int role = 0; role < PARTY_COUNT; role++)
        child_clear(&children[role]);
    if (supervisor.error)
        g_propagate_error(error, supervisor.error);
    return !supervisor.error;
}
