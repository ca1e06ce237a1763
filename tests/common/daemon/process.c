#include "tests/common/daemon/process.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAUSE_US = 4000, MOST_PAUSES = 60000 };

static void set_up(void *file_limit)
{
    rlim_t size = *(rlim_t *)file_limit;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (size > 0)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){size, size});
}

void process_start(Process *process, const char *const *argv, rlim_t file_limit)
{
    int log = open(process->log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    g_autoptr(GError) error = NULL;
    cr_assert(g_spawn_async_with_fds(NULL, (char **)argv, NULL,
                                     G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH, set_up,
                                     &file_limit, &process->pid, -1, log, log, &error),
              "cannot run %s", argv[0]);
    close(log);
}

bool process_is_running(Process *process)
{
    int status = 0;
    if (process->pid == 0 || waitpid(process->pid, &status, WNOHANG) <= 0)
        return process->pid != 0;
    process->pid = 0;
    process->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    cr_assert(!file_has(process->log, "Sanitizer: ") &&
                  !file_has(process->log, ": runtime error: "),
              "%s", process_log(process));
    return false;
}

int process_end(Process *process, int signal)
{
    if (signal != 0 && process->pid != 0)
        kill(process->pid, signal);
    WAIT_UNTIL(!process_is_running(process));
    return process->status;
}

void process_expect(Process *process, int status)
{
    cr_assert(process_end(process, 0) == status, "exit status %d, not %d:\n%s", process->status,
              status, process_log(process));
}

const char *process_log(const Process *process)
{
    char *text = NULL;
    return g_file_get_contents(process->log, &text, NULL, NULL) ? test_keep(text, g_free) : "";
}

bool file_has(const char *file, const char *text)
{
    g_autofree char *contents = NULL;
    return g_file_get_contents(file, &contents, NULL, NULL) && strstr(contents, text);
}

void test_pause(const char *what)
{
    static const char *last;
    static int pauses;
    pauses = what == last ? pauses + 1 : 0;
    last = what;
    if (pauses > MOST_PAUSES)
        cr_assert_fail("gave up waiting until %s", what);
    g_usleep(PAUSE_US);
}
