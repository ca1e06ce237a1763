#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

#define LOW_AND_HIGH "[{id: low, probability: 0.8}, {id: high, parent: null, probability: 0.2}]"

static const char *tree_case(const char *periods, const char *growth)
{
    const char *folder = test_pipe_case();
    test_write(folder, "study.yaml",
               test_text("format: 1\ndays: [{id: d, count: 1}]\nlinks: [{id: L, tariff: 10}]\n%s",
                         periods));
    test_write(folder, "electricity/growth.csv", growth);
    return folder;
}

static json_t *valued(const char *folder, const char *options)
{
    return test_json(test_solve("value", folder, options), "value.json");
}

/* Demand is 0 with a chance of 0.8, else 100. At the mean of 20 the plant saves 24 × 20 × 90, more
 * than its 24,000; in truth it saves 0.2 × 86,400, which is less.
 *     for all scenarios   0.2 × 240,000          = 48,000
 *     the mean plan       24,000 + 0.2 × 153,600 = 54,720
 *     with foresight      0.2 × 177,600          = 35,520 */
Test(value, gives_vss_and_evpi)
{
    json_t *found = valued(tree_case("periods: " LOW_AND_HIGH, "period,factor\nlow,0\n"), "");
    assert_near(test_number(found, "stochastic"), 48000, 1e-7);
    assert_near(test_number(found, "runs.1.objective"), 24000 + 24 * 20 * 10, 1e-7);
    assert_near(test_number(found, "vss"), 54720 - 48000, 1e-6);
    assert_near(test_number(found, "evpi"), 48000 - 35520, 1e-6);
}

Test(value, takes_the_tree_from_an_override)
{
    const char *folder = tree_case("periods: [{id: low}, {id: high}]", "period,factor\nlow,0\n");
    json_t *found = valued(folder, "--set 'study.periods=" LOW_AND_HIGH "'");
    assert_near(test_number(found, "vss"), 54720 - 48000, 1e-6);
    assert_near(test_number(found, "evpi"), 48000 - 35520, 1e-6);
}

/* The plant costs twice as much in one future of five, and so 1.2 times as much in the mean. */
Test(value, counts_a_scenario_without_a_factor_in_the_mean)
{
    const char *folder = tree_case("periods: " LOW_AND_HIGH, "period,factor\nlow,0\n");
    test_write(folder, "electricity/capex.csv", "period,factor\nhigh,2\n");
    assert_near(test_number(valued(folder, ""), "runs.1.objective"), 1.2 * 24000 + 24 * 20 * 10,
                1e-7);
}

/* The plant can wait until the scenario is known, so nothing that the mean plan does before then is
 * wrong, and foresight is worth nothing. */
Test(value, lets_a_staged_mean_plan_adapt)
{
    const char *folder =
        tree_case("investment: staged\ndiscount_rate: 0.1\nperiods: [{id: p}, "
                  "{id: low, probability: 0.8}, {id: high, parent: p, probability: 0.2}]\n",
                  "period,bus,factor\np,,0\nlow,town,0\nhigh,,1\n");
    json_t *found = valued(folder, "");
    assert_near(test_number(found, "stochastic"), 0.2 * (24000 / 1.1 + 153600 / 1.21), 1e-7);
    assert_near(test_number(found, "runs.1.objective"), 24000 / 1.1 + 4800 / 1.21, 1e-7);
    assert_near(test_number(found, "mean_value_plan"), test_number(found, "stochastic"), 1e-7);
    assert_near(test_number(found, "perfect_information"), test_number(found, "stochastic"), 1e-7);
}

/* Here the plan for the mean future is the best one, and its cost differs in the last digits. */
Test(value, takes_rounding_for_no_saving)
{
    const char *folder = test_folder();
    assert_exit(test_coplan("generate --size tiny --seed 5 --mix --timing --scenarios 2 --out %s",
                            test_quoted(folder)),
                0);
    TestRun run = assert_exit(COPLAN("value", folder, "--out", test_folder()), 0);
    assert_contains(run.out, "all scenarios saves 0 (0%)");
}

Test(value, needs_scenarios)
{
    TestRun run = COPLAN("value", test_pipe_case(), "--out", test_folder());
    assert_contains(assert_exit(run, 2).err, "one scenario");
}
