/* Days that stand for a longer sequence, reservoirs, and upratings. */
#include "tests/electricity_agent/power_case.h"

#define CHEAP_AND_DEAR "id,bus,capacity,variable_cost\ncheap,A,80,10\ndear,A,100,50\n"
#define BASE_COST (12 * 50 * 10 + 12 * (80 * 10 + 20 * 50))

/* Blocks last 24 hours, so 120 MWh move 5 MW, for the 12 hours that each is paid for. */
Test(power_sequence, a_duration_fills_a_store_sooner)
{
    PowerCase files = {
        .profile = "day,block,hours,duration,factor\nd,night,12,24,0.5\nd,day,12,24,1\n",
        .generators = CHEAP_AND_DEAR,
        .tables = {"storage.csv", "id,bus,capacity,energy\nstore,A,50,120\n"},
    };
    assert_optimum(files, BASE_COST - 12 * 5 * 40);
}

/* It holds 60 + 12 × 2 MWh after the night, unless a limit says 70, and cannot charge. It keeps
 * 0.99^12 of that, and gains 24 by day. */
Test(power_sequence, a_reservoir_has_a_start_an_inflow_a_loss_and_limits)
{
    PowerCase files = {
        .profile = NIGHT_AND_DAY,
        .generators = CHEAP_AND_DEAR,
        .tables = {"storage.csv",
                   "id,bus,capacity,charge_capacity,energy,initial_level,inflow,standing_loss\n"
                   "lake,A,50,0,500,60,2,0.01\n"},
    };
    assert_optimum(files, BASE_COST - 50 * (84 * pow(0.99, 12) + 24));
    files.tables[2] = "storage_levels.csv";
    files.tables[3] = "storage,day,block,minimum,maximum\nlake,d,night,,70\nlake,d,day,5,\n";
    assert_optimum(files, BASE_COST - 10 * 14 - 50 * (70 * pow(0.99, 12) + 24 - 5));
    files.tables[3] = "storage,day,block,minimum\nlake,d,noon,5\n";
    assert_contains(power_faults(files), "storage_levels.csv:2: block: unknown id 'noon'");
}

/* Demand rises 20, 60, 100. With 40 MW a step, only the way back to 20 limits the cheap unit. */
Test(power_sequence, a_day_that_does_not_repeat_has_no_ramp_into_its_first_block)
{
    PowerCase files = {
        .profile = "day,block,hours,factor\nd,a,8,0.2\nd,b,8,0.6\nd,c,8,1\n",
        .generators = "id,bus,capacity,variable_cost,ramp_rate\ncheap,A,100,10,5\ndear,A,100,50,\n",
    };
    assert_optimum(files, 8 * (140 * 10 + 40 * 50));
    files.settings = "days_repeat: no\n";
    assert_optimum(files, 8 * 180 * 10);
}

/* Two equal lines share the flow, so the 30 MW one stops imports at 60. Each MW more on it brings
 * 2 MW that save 40 for 24 hours, until the other is full at 45. */
Test(power_sequence, an_uprating_leaves_the_reactance_alone)
{
    PowerCase files = {
        .buses = "id,demand\nA,100\nB,0\n",
        .lines = "id,from,to,reactance,capacity\nweak,B,A,0.1,30\nstrong,B,A,0.1,45\n",
        .generators = "id,bus,capacity,variable_cost\ncheap,B,100,10\ndear,A,100,50\n",
        .tables = {"upratings.csv",
                   "id,line,capacity,candidate,max_units,capex\nmore,weak,1,sized,50,1000\n"},
    };
    json_t *result = assert_optimum(files, 15 * 1000 + 24 * (90 * 10 + 10 * 50));
    assert_near(test_number(result, "electricity.builds.0.units"), 15, 1e-5);
    files.tables[1] = "id,line,capacity\nmore,weak,1\nagain,weak,2\n";
    assert_contains(power_faults(files), "upratings.csv:3: line: 'weak' already has the uprating");
}
