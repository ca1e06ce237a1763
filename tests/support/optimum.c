#include "tests/support/support.h"

TestRun test_coplan(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_auto(GStrv) argv = NULL;
    const char *line = test_text("%s %s", test_quoted(test_program("coplan")), words);
    cr_assert(g_shell_parse_argv(line, NULL, &argv, NULL), "cannot split %s", line);
    return test_run((const char *const *)argv);
}

const char *test_quoted(const char *word)
{
    return test_keep(g_shell_quote(word), g_free);
}

double test_cbc_optimum(const char *folder, const char *options)
{
    const char *scratch = test_folder();
    const char *mps = test_path(scratch, "case.mps");
    assert_exit(
        test_coplan("export %s %s --mps %s", test_quoted(folder), options, test_quoted(mps)), 0);
    TestRun run =
        assert_exit(RUN("cbc", mps, "solve", "solution", test_path(scratch, "solution")), 0);
    cr_assert(test_exists(scratch, "solution"), "cbc wrote no solution:\n%s", run.out);
    const char *solution = test_read(scratch, "solution");
    static const char OPTIMAL[] = "Optimal - objective value ";
    if (g_str_has_prefix(solution, OPTIMAL))
        return g_ascii_strtod(solution + strlen(OPTIMAL), NULL);
    cr_assert(g_str_has_prefix(solution, "Infeasible") ||
                  g_str_has_prefix(solution, "Integer infeasible"),
              "cbc found no optimum:\n%s", run.out);
    return INFINITY;
}
