#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

static json_t *compare(const char *folder, const char *options)
{
    const char *out = test_solve("compare", folder, options);
    return test_json(out, "comparison.json");
}

/* Alone, electricity builds the plant and orders 100: 24,000 + 24 × 100 × 10 = 48,000. Gas builds
 * the pipe rather than count 24 × 60 × 500 as unserved. In the agreement electricity bears 129,600
 * more and gas 200,000 less. The multiplier is 100 - 10, on 24 × 40 units. */
Test(compare, gives_gains_payments_and_the_nash_split)
{
    json_t *found = compare(test_pipe_case(), "");
    assert_near(test_number(found, "alone.electricity.objective"), 48000, 1e-6);
    assert_near(test_number(found, "alone.gas.objective"), 200000, 1e-6);
    assert_near(test_number(found, "agreement.objective"), 177600, 1e-6);
    assert_near(test_number(found, "central.objective"), 177600, 1e-6);
    assert_near(test_number(found, "gain.total"), 70400, 1e-5);
    assert_near(test_number(found, "side_payment.least"), -200000, 1e-5);
    assert_near(test_number(found, "side_payment.most"), -129600, 1e-5);
    assert_near(test_number(found, "side_payment.nash"), -164800, 1e-5);
    assert_near(test_number(found, "side_payment.gas_gain"), 35200, 1e-5);
    assert_near(test_number(found, "agreement.electricity.multiplier_payment"), 86400, 1e-3);
    assert_near(test_number(found, "agreement.gas.multiplier_payment"), -86400, 1e-3);
}

/* With one outcome, a risk weight of 1 doubles gas's objective, but not what the pipe costs it in
 * money, which is the most that it would pay. The straight arrangements ignore the veto. */
Test(compare, weighs_payments_by_risk_and_sets_behaviours_apart)
{
    json_t *found =
        compare(test_pipe_case(), "--set gas.risk_weight=1 --set electricity.veto=plant");
    assert_near(test_number(found, "gain.gas"), 400000, 1e-5);
    assert_near(test_number(found, "side_payment.least"), -200000, 1e-5);
    assert_near(test_number(found, "behaviour.objective"), 240000, 1e-6);
    assert_near(test_number(found, "behaviour_gain.electricity"), 177600 - 240000, 1e-5);
}

/* Gas may not curtail and has no pipe to build, so it delivers 40 of the 100 ordered. */
Test(compare, going_alone_makes_do_with_what_gas_can_deliver)
{
    const char *folder = test_pipe_case();
    test_write(folder, "gas/pipes.csv", "id,from,to,capacity\nold,field,gate,40\n");
    json_t *found = compare(folder, "--set gas.curtailment_cost=");
    assert_near(test_number(found, "alone.objective"), 177600, 1e-6);
}

static void assert_coordinating_pays(const char *folder)
{
    json_t *found = compare(folder, "");
    double alone = test_number(found, "alone.objective");
    cr_assert_leq(test_number(found, "agreement.objective"), alone * (1 + 1e-9), "%s", folder);
    cr_assert_leq(test_number(found, "central.objective"), alone * (1 + 1e-9), "%s", folder);
    assert_near(-test_number(found, "agreement.gas.multiplier_payment"),
                test_number(found, "agreement.electricity.multiplier_payment"), 1e-6);
    assert_near(-test_number(found, "alone.gas.tariff_payment"),
                test_number(found, "alone.electricity.tariff_payment"), 1e-6);
}

Test(compare, coordinating_pays_on_every_synthetic_case, .timeout = TEST_SECONDS)
{
    test_takes_long();
    for (int number = 1; number <= 8; number++)
        assert_coordinating_pays(test_shared(test_text("cases/synthetic-%d", number)));
}
