#include "tests/gas_agent/gas_case.h"

/* A ratio of 1.56 lifts M to 78, from where the pipe carries √(78² − 30²) = 72. */
static GasCase boosted(const char *compressors)
{
    return (GasCase){.settings = PHYSICAL,
                     .nodes = NODES "A,0,30,50\nM,0,30,100\nB,100,30,50\n",
                     .pipes = "id,from,to,weymouth\np,M,B,1\n",
                     .tables = {"compressors.csv", compressors}};
}

Test(gas_compressors, lift_by_their_ratio_and_burn_gas)
{
    GasCase files = boosted("id,from,to,ratio_max,fuel_share\nc,A,M,1.56,0.05\n");
    assert_hourly_cost(files, cost_of_serving(72) + 0.05 * 72);
    assert_near(gas_cell(gas_solve(files), "flows", "c", "fuel"), 3.6, 1e-4);
}

Test(gas_compressors, block_bypass_or_compress_a_reverse_flow)
{
    assert_hourly_cost(boosted("id,from,to,ratio_max,reverse\nc,M,A,1.56,blocked\n"),
                       cost_of_serving(0));
    assert_hourly_cost(boosted("id,from,to,ratio_max,reverse\nc,M,A,1.56,bypass\n"),
                       cost_of_serving(40));
    assert_hourly_cost(boosted("id,from,to,ratio_max,reverse\nc,M,A,1.56,alike\n"),
                       cost_of_serving(72));
}

/* The cheap one stops at its capacity of 50, and the strong one is not worth 9 × 22 an hour. */
Test(gas_compressors, candidates_compete_within_their_flow_limits)
{
    assert_hourly_cost(boosted("id,from,to,ratio_max,capacity,candidate,capex\n"
                               "cheap,A,M,1.56,50,yes,240\nstrong,A,M,1.56,,yes,7200\n"),
                       cost_of_serving(50) + 10);
}

/* It is out with probability 0.1. */
Test(gas_compressors, fail)
{
    assert_hourly_cost(boosted("id,from,to,ratio_max,outage_rate\nc,A,M,1.56,0.1\n"),
                       0.9 * cost_of_serving(72) + 0.1 * cost_of_serving(0));
}

static double flow_within_3_mw(const char *ratio_max)
{
    const char *results = gas_solve((GasCase){
        .settings = PHYSICAL,
        .nodes = NODES "A,0,30,50\nB,100,78,120\n",
        .tables = {"compressors.csv",
                   test_text("id,from,to,ratio_max,power_max\nc,A,B,%s,3\n", ratio_max)}});
    return gas_cell(results, "flows", "c", "flow");
}

/* From 50 to 78, a kilogram takes 350² × 3.5 × (1.56^(2/7) − 1) = 58,084 J, so 3 MW move 51.65
 * kg/s. Below its greatest ratio, the model errs on the safe side. */
Test(gas_compressors, keep_within_their_power)
{
    assert_near(flow_within_3_mw("1.56"), 51.65, 2e-4);
    double flow = flow_within_3_mw("2");
    cr_assert(flow <= 51.65 && flow > 0.96 * 51.65, "%g", flow);
}

static GasCase between_levels(const char *table, const char *text)
{
    return (GasCase){.nodes = NODES "A,0,60,70\nB,100,10,30\n", .tables = {table, text}};
}

/* 0.6 × 60 is above B's limit, so the second regulator must stay shut. */
Test(gas_regulators, lower_the_pressure_or_shut)
{
    assert_hourly_cost(between_levels("regulators.csv", "id,from,to,capacity\nr,A,B,70\n"),
                       cost_of_serving(70));
    assert_hourly_cost(between_levels("regulators.csv", "id,from,to,ratio_min\nr,A,B,0.6\n"),
                       cost_of_serving(0));
}

Test(gas_passages, a_valve_shuts_where_a_short_pipe_cannot)
{
    assert_hourly_cost((GasCase){.tables = {"valves.csv", "id,from,to\nv,B,A\n"}},
                       cost_of_serving(100));
    assert_hourly_cost(between_levels("valves.csv", "id,from,to\nv,A,B\n"), cost_of_serving(0));
    const char *folder = gas_case(between_levels("short_pipes.csv", "id,from,to\ns,A,B\n"));
    assert_exit(COPLAN("central", folder, "--out", test_folder()), 3);
}

/* Open, the valve would leave no drop for the pipe, and pass only its own 20. */
Test(gas_passages, a_valve_is_shut_to_let_a_pipe_work)
{
    assert_hourly_cost((GasCase){.pipes = "id,from,to,weymouth\np,A,B,2\n",
                                 .tables = {"valves.csv", "id,from,to,capacity\nv,A,B,20\n"}},
                       cost_of_serving(80));
}
