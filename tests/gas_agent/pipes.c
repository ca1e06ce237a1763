#include "tests/gas_agent/gas_case.h"

#define PIPES "id,from,to,weymouth,capacity,one_way\n"

Test(gas_pipes, carry_what_the_pressure_limits_allow_in_either_direction)
{
    GasCase backwards = {.pipes = PIPES "p,B,A,2,,\n"};
    assert_hourly_cost(backwards, cost_of_serving(80));
    const char *results = gas_solve(backwards);
    assert_near(gas_cell(results, "flows", "p", "flow"), -80, 1e-4);
    assert_near(gas_cell(results, "pressures", "A", "pressure"), 50, 1e-6);
    assert_near(gas_cell(results, "pressures", "B", "pressure"), 30, 1e-6);
    assert_near(gas_cell(results, "prices", "A", "price"), 1, 1e-6);
    assert_near(gas_cell(results, "prices", "B", "price"), 10, 1e-6);
}

Test(gas_pipes, one_way_blocks_the_other)
{
    assert_hourly_cost((GasCase){.pipes = PIPES "p,B,A,2,,yes\n"}, cost_of_serving(0));
}

/* Two drops of (f/2)² share 1600. */
Test(gas_pipes, in_series_share_the_drop)
{
    assert_hourly_cost((GasCase){.nodes = WITH_MIDDLE, .pipes = PIPES "p,A,M,2,,\nq,M,B,2,,\n"},
                       cost_of_serving(sqrt(3200)));
}

/* The wide pipe is full at √drop = 10, where the narrow one carries 10. The relaxation throttles
 * the wide one and gives the narrow one all of 40. */
Test(gas_pipes, in_parallel_share_the_flow_by_their_constants)
{
    GasCase files = {.pipes = PIPES "wide,A,B,3,30,\nnarrow,B,A,1,,\n"};
    assert_hourly_cost(files, cost_of_serving(40));
    files.options = "--set gas.flow=relaxed";
    assert_hourly_cost(files, cost_of_serving(70));
    files.options = "--set gas.flow=transport";
    assert_hourly_cost(files, cost_of_serving(100));
}

/* The way through M has 1/K² = 1/9 + 1/16, so K = 2.4: it carries 24 when the direct pipe is full
 * at 10. In the relaxation it could carry 96. */
Test(gas_pipes, a_loop_cannot_go_round_a_full_pipe)
{
    GasCase files = {.nodes = WITH_MIDDLE, .pipes = PIPES "p,A,B,1,10,\nq,M,A,3,,\nr,M,B,4,,\n"};
    assert_hourly_cost(files, cost_of_serving(34));
    files.options = "--set gas.flow=relaxed";
    assert_hourly_cost(files, cost_of_serving(100));
}

/* A first copy serves 40 more and saves 9 × 40 = 360 an hour; a second saves only 180. */
Test(gas_pipes, copies_of_a_candidate_are_built_while_they_pay)
{
    assert_hourly_cost((GasCase){.pipes = "id,from,to,weymouth,candidate,max_units,capex\n"
                                          "old,A,B,1,,,\nnew,A,B,1,yes,3,4800\n"},
                       cost_of_serving(80) + 200);
}

/* Built, it would be full at √drop = 5 and hold the old pipe to 10: 15 in all, against 80. */
Test(gas_pipes, a_candidate_that_only_the_relaxation_likes_is_not_built)
{
    assert_hourly_cost((GasCase){.nodes = WITH_MIDDLE,
                                 .pipes = "id,from,to,weymouth,capacity,candidate,capex\n"
                                          "old,A,B,2,,,\nspur,A,M,1000,,,\nnew,M,B,1,5,yes,24\n"},
                       cost_of_serving(80));
}

/* K = area / (350 × √(0.01 × 50000 / 0.5)) = 1.77403e-5 kg/s per Pa, or 1.77403 per bar. A drag of
 * 1000 is the same resistance. */
Test(gas_pipes, may_be_given_by_their_size_and_resistors_by_their_drag)
{
    assert_hourly_cost(
        (GasCase){.settings = PHYSICAL,
                  .pipes = "id,from,to,length,diameter,friction\np,A,B,50,0.5,0.01\n"},
        cost_of_serving(70.9613));
    assert_hourly_cost(
        (GasCase){.settings = PHYSICAL,
                  .tables = {"resistors.csv", "id,from,to,drag,diameter\nr,A,B,1000,0.5\n"}},
        cost_of_serving(70.9613));
}

Test(gas_pipes, demand_that_only_pressure_forbids_is_infeasible)
{
    const char *folder = gas_case((GasCase){.settings = "flow: weymouth\n",
                                            .nodes = WITH_MIDDLE,
                                            .study = "format: 1\nperiods: [{id: p1}]\ndays: [{id: "
                                                     "mild, count: 1}, {id: cold, count: 1}]\n",
                                            .profile = "day,factor\nmild,0.33\ncold,0.35\n",
                                            .pipes = PIPES "p,A,B,1,10,\nq,M,A,3,,\nr,M,B,4,,\n"});
    TestRun run = assert_exit(COPLAN("central", folder, "--out", test_folder()), 3);
    assert_contains(run.err, "cold");
}
