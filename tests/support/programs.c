#include "tests/support/support.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

const char *test_program(const char *name)
{
    if (g_getenv("COPLAN_PROGRAMS"))
        return test_path(g_getenv("COPLAN_PROGRAMS"), name);
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *tests = g_path_get_dirname(self);
    g_autofree char *build = g_path_get_dirname(tests);
    return test_text("%s/bin/%s", build, name);
}

/* A test that times out must leave no program running. */
static void end_with_test(G_GNUC_UNUSED void *unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

TestRun test_run(const char *const *argv)
{
    char *out = NULL;
    char *err = NULL;
    int status = 0;
    g_autoptr(GError) error = NULL;
    if (!g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, end_with_test, NULL, &out,
                      &err, &status, &error))
        cr_assert_fail("cannot run %s: %s", argv[0], error->message);
    TestRun run = {
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .out = test_keep(out, g_free),
        .err = test_keep(err, g_free),
    };
    cr_assert(!g_regex_match_simple("Sanitizer: |: runtime error: ", run.err, 0, 0), "%s:\n%s",
              argv[0], run.err);
    return run;
}

TestRun assert_exit(TestRun run, int status)
{
    cr_assert(run.status == status, "exit status %d, not %d\n%s%s", run.status, status, run.out,
              run.err);
    return run;
}
