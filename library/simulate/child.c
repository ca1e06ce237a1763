#include "library/simulate/child.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The thread that starts it has every signal blocked. */
static void detach(void *parent)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != *(pid_t *)parent)
        _exit(1);
}

bool child_start(Child *child, char **command, const char *log_file, GError **error)
{
    struct sigaction on_end;
    sigaction(SIGCHLD, NULL, &on_end);
    if (on_end.sa_handler == SIG_IGN || (on_end.sa_flags & SA_NOCLDWAIT)) {
        g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED,
                    "the program ignores SIGCHLD, so it could not tell how a daemon ended");
        return false;
    }
    int ends[2];
    if (!g_unix_open_pipe(ends, FD_CLOEXEC, error))
        return false;
    pid_t parent = getpid();
    bool started = g_spawn_async_with_fds(NULL, command, NULL, G_SPAWN_DO_NOT_REAP_CHILD, detach,
                                          &parent, &child->pid, -1, ends[1], ends[1], error);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        return false;
    }
    child->output = ends[0];
    child->unread = g_string_new("");
    child->complaints = g_string_new("");
    child->log = fopen(log_file, "ae");
    return true;
}

static void reap(Child *child)
{
    while (waitpid(child->pid, &child->wait_status, 0) < 0 && errno == EINTR)
        continue;
    close(child->output);
    child->output = -1;
    child->pid = 0;
}

void child_read(Child *child)
{
    char buffer[BUFSIZ];
    ssize_t size = read(child->output, buffer, sizeof buffer);
    if (size > 0) {
        g_string_append_len(child->unread, buffer, size);
    } else if (size == 0 || errno != EINTR) {
        g_string_append(child->unread, child->unread->len ? "\n" : "");
        reap(child);
    }
}

static void keep(Child *child, const char *line)
{
    if (child->log) {
        (void)fprintf(child->log, "%s\n", line);
        (void)fflush(child->log);
    }
    const char *level = g_ascii_isdigit(*line) ? strstr(line, "Z ") : NULL;
    if (!level || g_str_has_prefix(level, "Z error: "))
        g_string_append_printf(child->complaints, "  %s\n",
                               level ? level + strlen("Z error: ") : line);
}

char *child_next_event(Child *child)
{
    for (const char *end; (end = memchr(child->unread->str, '\n', child->unread->len));) {
        g_autofree char *line = g_strndup(child->unread->str, (gsize)(end - child->unread->str));
        g_string_erase(child->unread, 0, end + 1 - child->unread->str);
        if (g_str_has_prefix(line, "round ") || g_str_has_prefix(line, "listening ") ||
            g_str_has_prefix(line, "notice "))
            return g_steal_pointer(&line);
        keep(child, line);
    }
    return NULL;
}

void child_signal(const Child *child, int number)
{
    if (child->pid > 0)
        kill(child->pid, number);
}

void child_clear(Child *child)
{
    child_signal(child, SIGKILL);
    if (child->pid > 0)
        reap(child);
    if (child->log)
        (void)fclose(child->log);
    if (child->unread) {
        g_string_free(child->unread, TRUE);
        g_string_free(child->complaints, TRUE);
    }
    *child = (Child){0};
}
