#include "tests/gas_agent/gas_case.h"

#define WIDE_PIPE "id,from,to,weymouth\np,A,B,10\n"
#define TWO_SCENARIOS                                                                              \
    "format: 1\ndays: [{id: d, count: 1}]\nperiods: [{id: low, parent: null, probability: 0.5},"   \
    " {id: high, parent: null, probability: 0.5}]\n"

static double hourly_cost(GasCase files)
{
    return test_objective(gas_solve(files)) / 24;
}

Test(gas_supplies, give_their_minimum_however_dear)
{
    assert_hourly_cost((GasCase){.pipes = WIDE_PIPE,
                                 .supplies = "id,node,price,minimum\nwell,A,1,\ncontract,B,5,30\n"},
                       70 + 5 * 30);
}

/* The pipe brings 80. The terminal buys 25 at 3 to give the other 20, and handles those at 0.5. */
Test(gas_supplies, an_lng_terminal_loses_gas_and_charges_for_handling)
{
    assert_hourly_cost((GasCase){.pipes = "id,from,to,weymouth\np,A,B,2\n",
                                 .supplies = "id,node,price,capacity,loss_share,handling_cost,"
                                             "candidate,capex\nwell,A,1,,,,,\n"
                                             "lng,B,3,50,0.2,0.5,yes,240\n"},
                       80 + 25 * 3 + 20 * 0.5 + 10);
}

/* In "high" the well costs 4 and gives way to the import, whose price of 3 stays. */
Test(gas_supplies, prices_differ_by_scenario)
{
    GasCase files = {
        .study = TWO_SCENARIOS,
        .pipes = WIDE_PIPE,
        .supplies = "id,node,price\nwell,A,1\nimport,A,3\n",
        .tables = {"price_factors.csv", "period,supply,factor\nhigh,,4\nhigh,import,1\n"}};
    assert_near(hourly_cost(files), (100 + 300) / 2.0, 1e-6);
}

/* Of 100 units, the hospital gets its 60 and B the rest, at the operator's 10 for the other 60. */
Test(gas_demand, curtailment_falls_where_it_costs_least)
{
    assert_hourly_cost((GasCase){.nodes = "id,demand,pressure_max,curtailment_cost\n"
                                          "A,60,50,1000\nB,100,50,\n",
                                 .pipes = WIDE_PIPE,
                                 .supplies = "id,node,price,capacity\nwell,A,1,100\n"},
                       100 + 10 * 60);
}

/* In "high", A's 10 triple and B's 100 grow by the general half. The day halves only B's. */
Test(gas_demand, grows_and_varies_by_node)
{
    GasCase files = {.study = TWO_SCENARIOS,
                     .nodes = NODES "A,10,30,50\nB,100,30,50\n",
                     .pipes = WIDE_PIPE,
                     .profile = "day,node,factor\nd,,1\nd,B,0.5\n",
                     .tables = {"growth.csv", "period,node,factor\nhigh,,1.5\nhigh,A,3\n"}};
    assert_near(hourly_cost(files), (10 + 50 + 30 + 75) / 2.0, 1e-6);
}
