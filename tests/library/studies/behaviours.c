#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

static json_t *simulated(const char *options)
{
    return test_result(test_solve("simulate", test_pipe_case(), options));
}

/* Gas quoted at 20 still beats oil, so the plan and its true cost stay. Quoted at 110, it does not.
 */
Test(behaviours, a_markup_changes_decisions_but_costs_stay_true)
{
    json_t *mild = simulated("--set gas.markup=1");
    assert_near(test_number(mild, "objective"), 177600, 1e-6);
    cr_assert_lt(fabs(test_number(mild, "gas.objective")), 1e-3);
    assert_near(test_number(simulated("--set gas.markup=10"), "objective"), 240000, 1e-6);
}

/* Half the old pipe: 24,000 + 24 × (20 × 10 + 80 × 100). Without it the plant does not pay. */
Test(behaviours, withheld_capacity_is_not_used)
{
    json_t *half = simulated("--set gas.withhold=old --set gas.withhold_share=0.5");
    assert_near(test_number(half, "objective"), 220800, 1e-6);
    const char *all = test_solve("central", test_pipe_case(), "--set gas.withhold=old");
    assert_near(test_objective(all), 240000, 1e-9);
}

Test(behaviours, withholding_holds_against_a_pipes_direction_too)
{
    const char *folder = test_pipe_case();
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,reverse_capacity\nold,gate,field,5,40\n");
    const char *out =
        test_solve("central", folder, "--set gas.withhold=old --set gas.withhold_share=0.5");
    assert_near(test_objective(out), 220800, 1e-9);
}

Test(behaviours, walking_away_leaves_each_alone)
{
    const char *out = test_folder();
    TestRun run =
        COPLAN("simulate", test_pipe_case(), "--out", out, "--set", "gas.walk_away_round=1");
    assert_contains(assert_exit(run, 4).out, "walked away at round 1");
    assert_near(test_objective(out), 248000, 1e-6);
    cr_assert_not(test_exists(out, "gas/agreement.json"));
    cr_assert_not(test_exists(out, "gas/agreement-earlier.json"));
    assert_exit(COPLAN("simulate", test_pipe_case(), "--out", out, "--set", "gas.walk_away_round=1",
                       "--resume"),
                4);
    assert_near(test_objective(out), 248000, 1e-6);
    assert_near(test_number(simulated("--set gas.walk_away_round=5000"), "objective"), 177600,
                1e-6);
}

Test(behaviours, must_name_assets_to_which_they_apply)
{
    TestRun run = COPLAN("check", test_pipe_case(), "--set", "electricity.veto=plnt oil", "--set",
                         "gas.withhold=well", "--set", "gas.withhold_share=0.5");
    assert_contains(assert_exit(run, 2).err, "no candidate 'plnt'; did you mean 'plant'?");
    assert_contains(run.err, "no candidate 'oil'");
    assert_contains(run.err, "'well' has no capacity to take a share of");
}
