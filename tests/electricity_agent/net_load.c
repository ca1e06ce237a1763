/* The interval of net load. Demand is 50 MW by night and 100 by day. Gas at 10 serves it for
 * 18,000, and can step by 60 MW. A MW of quick plant costs 100 to build and 10 to run. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static const char *slow_and_quick(const char *settings, const char *more)
{
    return power_case(
        (PowerCase){.settings = settings,
                    .profile = NIGHT_AND_DAY,
                    .generators = test_text("id,bus,capacity,variable_cost,link,heat_rate,ramp_"
                                            "rate,candidate,max_units,capex,availability\n"
                                            "slow,A,200,0,L,1,5\nquick,A,1,10,,,,sized,99,100\n%s",
                                            more),
                    .tables = {"series.csv", "series,block,factor\nsun,night,0\nsun,day,1\n"},
                    .gas = "1000,10"});
}

/* From 40 MW by night to 120 by day is 20 more than it can do. Or each MW is paid for in one block.
 */
Test(net_load, the_step_from_end_to_end_needs_a_quick_plant)
{
    assert_all_solve(slow_and_quick(NULL, ""), 18000);
    assert_all_solve(slow_and_quick("demand_interval: 0.2\n", ""), 18000 + 20 * 100);
    assert_all_solve(slow_and_quick("demand_interval: 0.2\ninterval_shortfall_cost: 5\n", ""),
                     18000 + 20 * 12 * 5);
}

/* With 40 MW of sun the plant gives 60 MW by day. In a dull hour it must still reach 110. */
Test(net_load, the_sun_may_fail)
{
    assert_all_solve(slow_and_quick("demand_interval: 0.2\navailability_interval: 0.75\n",
                                    "sun,A,40,0,,,,,,,sun\n"),
                     12 * (50 + 60) * 10 + 10 * 100);
}
