#include "tests/support/support.h"

static TestRun bench(const char *section)
{
    const char *build = test_folder();
    const char *programs = test_keep(g_path_get_dirname(test_program("coplan")), g_free);
    assert_exit(RUN("ln", "-s", programs, test_path(build, "bin")), 0);
    return RUN("env", "-C", test_project("."), "python3", "-B", "-m", "bench", "--build", build,
               "--shared", test_folder(), "--cases", "1", "--first-seed", "5", section);
}

Test(bench, a_section_prints_its_runs_and_verdicts, .timeout = TEST_SECONDS)
{
    test_takes_long();
    const char *tables = assert_exit(bench("generated"), 0).out;
    assert_contains(tables, "| seed 5 | cbc | optimal |");
    assert_contains(tables, "| seed 5 | joint-cost | optimal |");
    assert_contains(tables, "1 of 1 within 0.01%");
}

Test(bench, missing_data_is_no_success, .timeout = TEST_SECONDS)
{
    assert_contains(assert_exit(bench("pglib"), 1).out, "is missing | no |");
}
