#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

/* `shared` holds the regions, cases and data. */
static TestRun bench(const char *shared, const char *arguments)
{
    const char *build = test_folder();
    const char *programs = test_keep(g_path_get_dirname(test_program("coplan")), g_free);
    assert_exit(RUN("ln", "-s", programs, test_path(build, "bin")), 0);
    const char *script =
        test_text("python3 -B -m bench --build \"$1\" --shared \"$2\" %s", arguments);
    return RUN("env", "-C", test_project("."), "sh", "-c", script, "sh", build, shared);
}

/* The pipe case, whose optimum is 177,600, stands in for a region. */
static const char *shared_with_region(const char *known)
{
    const char *shared =
        TEST_CASE("regions/known.csv", test_text("case,best,bound\njpong-10,%s\n", known));
    assert_exit(RUN("ln", "-s", test_pipe_case(), test_path(shared, "regions/jpong-10")), 0);
    return shared;
}

Test(bench, a_section_prints_its_runs_and_verdicts, .timeout = TEST_SECONDS)
{
    test_takes_long();
    const char *tables =
        assert_exit(bench(test_folder(), "--cases 1 --first-seed 5 generated"), 0).out;
    assert_contains(tables, "| seed 5 | cbc | optimal |");
    assert_contains(tables, "| seed 5 | joint-cost | optimal |");
    assert_contains(tables, "1 of 1 within 0.01%");
}

Test(bench, missing_data_is_no_success, .timeout = TEST_SECONDS)
{
    assert_contains(assert_exit(bench(test_folder(), "pglib"), 1).out, "is missing | no |");
}

Test(bench, absent_regions_and_peers_are_skipped_with_a_notice, .timeout = TEST_SECONDS)
{
    assert_contains(assert_exit(bench(test_folder(), "regions"), 0).out, "regions is absent | – |");
    assert_contains(assert_exit(bench(shared_with_region(","), "release"), 0).out,
                    "skipped: release 3037bd3 is not built");
}

Test(bench, a_region_is_judged_against_its_known_cost, .timeout = TEST_SECONDS)
{
    const char *arguments = "--regions jpong-10 --skip central,strict regions";
    const char *tables = assert_exit(bench(shared_with_region("177600,177000"), arguments), 0).out;
    assert_contains(tables, "within 0.1% of `known.csv` | 0.0000% | yes |");
    assert_contains(tables, "| `joint-cost` on jpong-10 | proves 0.1% | optimal, ");
    assert_contains(tables, "| `joint-cost` on jpong-10 | 60 exchanges | ");
    tables = assert_exit(bench(shared_with_region("177000,176000"), arguments), 1).out;
    assert_contains(tables, "within 0.1% of `known.csv` | 0.3390%, but beyond its bounds | no |");
}
