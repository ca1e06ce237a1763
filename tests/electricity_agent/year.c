/* Limits that join the days of a year. */
#include "tests/electricity_agent/power_case.h"

/* Two days of 50 MW and one of 100 MW: 4,800 MWh, half of them on the high day. */
static PowerCase low_and_high(const char *generators)
{
    return (PowerCase){
        .study = "format: 1\nperiods: [{id: p1}]\n"
                 "days: [{id: low, count: 2}, {id: high, count: 1}]\n",
        .profile = "day,block,hours,factor\nlow,all,24,0.5\nhigh,all,24,1\n",
        .generators = generators,
    };
}

/* The high day has 960 MWh above the 60 MW at 10. The year's 1,200 MWh of water go there first; as
 * 400 a day, they would leave 560 MWh at 50. */
Test(power_year, a_reservoir_saves_its_water_for_the_peak_day)
{
    const char *others = "base,A,60,10,\ndear,A,100,50,\n";
    assert_optimum(
        low_and_high(test_text(
            "id,bus,capacity,variable_cost,yearly_energy\nhydro,A,100,0,1200\n%s", others)),
        3600 * 10);
    assert_optimum(
        low_and_high(
            test_text("id,bus,capacity,variable_cost,daily_energy\nhydro,A,100,0,400\n%s", others)),
        3040 * 10 + 560 * 50);
}

/* A unit gives a quarter of 72 hours · 50 MW, so 4,800 MWh take six. */
Test(power_year, a_yearly_capacity_factor_counts_the_built_units)
{
    assert_optimum(low_and_high("id,bus,capacity,yearly_capacity_factor,candidate,max_units,capex\n"
                                "new,A,50,0.25,yes,9,1000\n"),
                   6000);
}

/* 2,400 units of coal make 1,200 MWh at 20. They displace 960 MWh at 50, and none at 10. With half
 * as much, 360 MWh at 50 remain. */
Test(power_year, a_fuel_goes_where_it_saves_most)
{
    PowerCase files = low_and_high("id,bus,capacity,variable_cost,fuel,fuel_rate\n"
                                   "coal,A,100,20,coal,2\nbase,A,60,10,,\ndear,A,100,50,,\n");
    files.tables[0] = "fuels.csv";
    files.tables[1] = "id,yearly_limit\ncoal,2400\n";
    assert_optimum(files, 3840 * 10 + 960 * 20);
    files.tables[1] = "id,yearly_limit\ncoal,1200\n";
    assert_optimum(files, 3840 * 10 + 600 * 20 + 360 * 50);
}

/* Coal alone emits 4,800 t. A clean unit of 10 MW avoids 720 t, and costs 7,200 more than the coal
 * that it saves. A cap of 3,000 t takes three. */
Test(power_year, an_emission_cap_builds_clean_plants)
{
    PowerCase files =
        low_and_high("id,bus,capacity,variable_cost,emission_rate,candidate,max_units,capex\n"
                     "coal,A,100,10,1,,,\nclean,A,10,0,,yes,9,14400\n");
    assert_optimum(files, 48000);
    files.settings = "emission_cap: 3000\n";
    assert_optimum(files, 48000 + 3 * 7200);
}

/* The cap allows all 2,400 t in p1 and a quarter in p2, where the other 1,800 MWh cost 40. */
Test(power_year, a_cap_tightens_by_period)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .settings = "emission_cap: 2400\nemission_cap_series: path\n",
        .generators =
            "id,bus,capacity,variable_cost,emission_rate\ncoal,A,100,10,1\nclean,A,100,40,\n",
        .tables = {"series.csv", "series,period,factor\npath,p1,1\npath,p2,0.25\n"},
    };
    assert_optimum(files, 24000 + 600 * 10 + 1800 * 40);
}

/* A quarter is 1,200 MWh. Wind blows on the low days only, so that takes 25 MW, though it could
 * meet no share of the high day. */
Test(power_year, a_renewable_share_is_met_over_the_year)
{
    PowerCase files = low_and_high(
        "id,bus,capacity,variable_cost,renewable,availability,candidate,max_units,capex\n"
        "coal,A,100,10,,,,,\nwind,A,1,0,yes,wind,sized,200,900\n");
    files.tables[0] = "series.csv";
    files.tables[1] = "series,day,factor\nwind,,0\nwind,low,1\n";
    assert_optimum(files, 48000);
    files.settings = "renewable_share: 0.25\n";
    assert_optimum(files, 25 * 900 + 3600 * 10);
}

/* The outage, at a chance of 0.2, sheds 480 MWh on average, at 20 in place of 10. Each MW of spare
 * saves 4.8 of them, so a limit of 120 takes 75 MW. */
Test(power_year, a_limit_on_unserved_energy_builds_a_spare)
{
    PowerCase files = {
        .settings = "curtailment_cost: 20\n",
        .generators = "id,bus,capacity,variable_cost,outage_rate,candidate,max_units,capex\n"
                      "plant,A,100,10,0.2,,,\nspare,A,1,10,,sized,200,100\n",
    };
    assert_optimum(files, 24000 + 480 * 10);
    files.settings = "curtailment_cost: 20\nunserved_limit: 120\n";
    json_t *result = assert_optimum(files, 24000 + 120 * 10 + 75 * 100);
    assert_near(test_number(result, "electricity.expected_unserved"), 120, 1e-5);
}

Test(power_year, a_cap_that_cannot_be_met_is_infeasible)
{
    PowerCase files = low_and_high("id,bus,capacity,emission_rate\ncoal,A,100,1\n");
    files.settings = "emission_cap: 4700\n";
    assert_exit(COPLAN("central", power_case(files), "--out", test_folder()), 3);
}

/* The spare's 100 t a year would not cover the high day, but a security case is no part of a year.
 */
Test(power_year, a_security_case_ignores_yearly_limits)
{
    PowerCase files = low_and_high("id,bus,capacity,variable_cost,emission_rate,candidate,capex\n"
                                   "clean,A,100,10,,,\nspare,A,100,50,1,yes,700\n");
    files.settings = "emission_cap: 100\nsecurity_outages: 1\n";
    assert_optimum(files, 48000 + 700);
}
