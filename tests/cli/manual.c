/* Runs the "$ " lines of a page's console blocks, in order, in one new folder. */
#include "tests/support/support.h"

/* Rounds, and the split of a cost, may differ within the solvers' tolerance. So may the digits in
 * brackets at a line's end. */
static void assert_shown(const char *output, const char *line)
{
    if (strstr(line, "round") || strstr(line, "Cost:") || g_str_equal(line, "..."))
        return;
    const char *bracket = strrchr(line, '(');
    g_autofree char *stable = g_strndup(line, bracket ? (size_t)(bracket - line) : strlen(line));
    assert_contains(output, stable);
}

static const char *run_in(const char *folder, const char *command, int status)
{
    g_autofree char *programs = g_path_get_dirname(test_program("coplan"));
    const char *script = test_text("cd \"$1\" && PATH=\"$2:$PATH\" && %s", command);
    TestRun run = assert_exit(RUN("/bin/sh", "-c", script, "sh", folder, programs), status);
    return test_text("%s%s", run.err, run.out);
}

static int run_page(const char *page)
{
    const char *folder = test_folder();
    g_auto(GStrv) lines = g_strsplit(test_read(test_project("."), page), "\n", -1);
    const char *output = "";
    bool in_console = false;
    int commands = 0;
    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, "```")) {
            in_console = g_str_equal(*line, "```console");
        } else if (in_console && g_str_has_prefix(*line, "$ ")) {
            output = run_in(folder, *line + 2, g_str_has_suffix(*line, "# exits 2") ? 2 : 0);
            commands++;
        } else if (in_console) {
            assert_shown(output, *line);
        }
    }
    return commands;
}

Test(manual, the_readme_runs_as_shown)
{
    cr_assert_geq(run_page("README.md"), 2);
}

Test(manual, the_tutorial_runs_as_shown)
{
    cr_assert_geq(run_page("docs/tutorial.md"), 10);
}

Test(manual, the_case_reference_is_current)
{
    const char *printed = assert_exit(COPLAN("reference"), 0).out;
    cr_assert(g_str_equal(printed, test_read(test_project("docs"), "case-reference.md")),
              "docs/case-reference.md is out of date: run 'make docs'");
}
