/* A run that is cut short says so, and what it writes is still true. */
#include "tests/support/claims.h"

static void assert_stops_with_a_plan(const char *command)
{
    Known known = {command, test_project("configs/synthetic-1"), "--set study.contingencies=false",
                   8.3922596e9, 1e-6};
    const char *out = test_path(test_folder(), "out");
    assert_exit(test_coplan("%s %s %s --out %s", command, test_quoted(known.folder), known.options,
                            test_quoted(out)),
                4);
    cr_assert_str_eq(test_string(test_result(out), "status"), "limit");
    assert_cost(&known, command, test_objective(out), INFINITY);
    if (!json_is_null(test_member(test_result(out), "bound")))
        cr_assert_leq(test_number(test_result(out), "bound"),
                      known.optimum * (1 + known.precision));
    assert_plan_costs_no_more(&known, out);
}

Test(limits, central_stops_at_its_time_limit, .timeout = TEST_SECONDS)
{
    assert_stops_with_a_plan("central --time-limit 1e-6 --settle-time 1e6");
}

Test(limits, simulate_stops_at_its_time_limit, .timeout = TEST_SECONDS)
{
    assert_stops_with_a_plan("simulate --time-limit 1e-6 --settle-time 1e6");
}

Test(limits, simulate_stops_at_its_last_round, .timeout = TEST_SECONDS)
{
    assert_stops_with_a_plan("simulate --max-rounds 3");
}
