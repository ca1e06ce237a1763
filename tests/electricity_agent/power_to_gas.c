#include "tests/support/claims.h"

/* For one day, 100 MW of wind are spare and the town burns 150 gas units an hour at 10. A converter
 * costs 5,000 and makes 100 an hour. */
static const char *windy_case(int reverse_limit, const char *links_of_town)
{
    return TEST_CASE(
        "study.yaml",
        test_text("format: 1\nperiods: [{id: p}]\ndays: [{id: d, count: 1}]\n"
                  "links: [{id: L, tariff: 3, reverse_limit: %d}]\n",
                  reverse_limit),
        "electricity/buses.csv", "id,demand\nA,100\n", "electricity/lines.csv",
        "id,from,to,reactance\n", "electricity/generators.csv", "id,bus,capacity\nwind,A,200\n",
        "electricity/profile.csv", "day,block,hours,factor\nd,all,24,1\n",
        "electricity/power_to_gas.csv",
        "id,bus,link,capacity,yield,candidate,max_units,capex\nnew,A,L,50,2,yes,3,5000\n",
        "gas/nodes.csv",
        test_text("id,demand,pressure_max,links\ntown,150,70,%s\nplant,0,70,L\n", links_of_town),
        "gas/pipes.csv", "id,from,to,weymouth\nspur,town,plant,10\n", "gas/supplies.csv",
        "id,node,price\nfield,town,10\n", "gas/profile.csv", "day,factor\nd,1\n");
}

static void assert_both_solve(int reverse_limit, const char *options, double optimum)
{
    Known known = {"power-to-gas", windy_case(reverse_limit, ""), options, optimum, 1e-7};
    assert_cost(&known, "cbc", test_cbc_optimum(known.folder, options), 0);
    assert_central_solves(&known);
    assert_simulate_solves(&known, "joint-cost", 1e-6);
}

/* A second converter would add only 20 an hour, worth 4,800. */
Test(power_to_gas, the_reverse_limit_caps_what_is_built)
{
    assert_both_solve(120, "", 5000 + 50 * 10 * 24);
}

Test(power_to_gas, gas_flows_back_up_a_spur_under_the_pressure_law)
{
    assert_both_solve(1000, "--set gas.flow=weymouth", 2 * 5000);
}

Test(power_to_gas, nothing_flows_back_by_default)
{
    assert_near(test_objective(test_solve("central", windy_case(0, ""), "")), 150 * 10 * 24, 1e-7);
}

/* Otherwise the link would carry gas between its nodes, like a pipe that nobody built. */
Test(power_to_gas, a_two_way_link_has_one_node)
{
    TestRun run = assert_exit(COPLAN("check", windy_case(120, "L")), 2);
    assert_contains(run.err, "nodes.csv:3: links: 'L' has a reverse_limit");
}
