/* Gas limits that join the days of a year. */
#include "tests/support/support.h"

/* Summer has 48 hours at 40 an hour, and winter 24 at 100. The field gives 70 an hour at 1, and
 * imports cost 10. So the year costs 1,920 + 1,680 + 720 · 10 = 10,800. */
static const char *seasons(const char *flow)
{
    return TEST_CASE(
        "study.yaml",
        "format: 1\nperiods: [{id: p1}]\ndays: [{id: summer, count: 2}, {id: winter, count: 1}]\n",
        "gas/operator.yaml", test_text("flow: %s\n", flow), "gas/nodes.csv",
        "id,demand,pressure_min,pressure_max\nA,0,30,70\nB,100,30,70\n", "gas/pipes.csv",
        "id,from,to,weymouth\nmain,A,B,5\n", "gas/supplies.csv",
        "id,node,capacity,price\nfield,A,70,1\nimport,A,100,10\n", "gas/profile.csv",
        "day,factor\nsummer,0.4\nwinter,1\n");
}

static json_t *assert_cost(const char *folder, double cost)
{
    json_t *result = test_result(test_solve("central", folder, ""));
    assert_near(test_number(result, "objective"), cost, 1e-6);
    return result;
}

/* A unit holds 300, which cost 375 before the loss and 150 to handle, and replace 3,000: it saves
 * 2,475 for its 2,000. A third would find only 120 left to replace. */
Test(gas_storage, carries_summer_gas_into_winter)
{
    const char *flows[] = {"transport", "weymouth"};
    for (size_t i = 0; i < G_N_ELEMENTS(flows); i++) {
        const char *folder = seasons(flows[i]);
        assert_cost(folder, 10800);
        test_write(folder, "gas/gas_storage.csv",
                   "id,node,capacity,volume,loss_share,handling_cost,candidate,max_units,capex\n"
                   "cavern,B,20,300,0.2,0.5,yes,4,2000\n");
        assert_near(test_number(assert_cost(folder, 10800 - 2 * 475), "gas.builds.0.units"), 2,
                    1e-9);
    }
}

/* At 5 an hour, summer stores 240, each of which saves 9. */
Test(gas_storage, fills_no_faster_than_it_can)
{
    const char *folder = seasons("transport");
    test_write(folder, "gas/gas_storage.csv",
               "id,node,capacity,injection_capacity,volume\ncavern,B,50,5,9000\n");
    assert_near(test_cbc_optimum(folder, ""), 10800 - 240 * 9, 1e-6);
    assert_cost(folder, 10800 - 240 * 9);
    const char *half = "--set gas.withhold=cavern --set gas.withhold_share=0.5";
    assert_near(test_cbc_optimum(folder, half), 10800 - 120 * 9, 1e-6);
}

/* Shedding at 4 is cheaper than all 720 of the imports, but only 200 may go unserved. */
Test(gas_storage, unserved_gas_may_be_limited)
{
    const char *folder = seasons("transport");
    test_write(folder, "gas/operator.yaml", "curtailment_cost: 4\nunserved_limit: 200\n");
    assert_near(test_number(assert_cost(folder, 10800 - 200 * 6), "gas.expected_unserved"), 200,
                1e-5);
}
