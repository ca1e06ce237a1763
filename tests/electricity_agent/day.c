/* What ties the blocks of a day together, and what changes between them. */
#include "tests/electricity_agent/power_case.h"

/* A 50 MW unit gives 40 MW by day and nothing at night, and saves 24,000 for its 20,000. A third
 * would find only 20 MW left to serve. */
Test(power_day, solar_follows_its_series)
{
    PowerCase files = {
        .profile = NIGHT_AND_DAY,
        .generators = "id,bus,capacity,variable_cost,availability,candidate,max_units,capex\n"
                      "solar,A,50,0,sun,yes,5,20000\ndear,A,100,50,,,,\n",
        .tables = {"series.csv", "series,block,factor\nsun,night,0\nsun,day,0.8\n"},
    };
    json_t *result = assert_optimum(files, 2 * 20000 + 12 * (50 + 20) * 50);
    assert_near(test_number(result, "electricity.builds.0.units"), 2, 1e-9);
}

/* The day needs 1,800 MWh, of which 480 lie above the 60 MW at 10. The 600 MWh of water go there
 * first. In the dry p2, 300 MWh leave 180 at 50. */
Test(power_day, hydro_spends_its_water_on_the_peak)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .profile = NIGHT_AND_DAY,
        .generators = "id,bus,capacity,variable_cost,daily_energy,energy_series\n"
                      "hydro,A,100,0,600,inflow\nbase,A,60,10,,\ndear,A,100,50,,\n",
        .tables = {"series.csv", "series,period,factor\ninflow,p1,1\ninflow,p2,0.5\n"},
    };
    assert_optimum(files, 1200 * 10 + (1320 * 10 + 180 * 50));
}

/* Each unit averages 25 MW, so 100 MW take four where two have the capacity. */
Test(power_day, a_capacity_factor_limits_each_built_unit)
{
    PowerCase files = {.generators = "id,bus,capacity,capacity_factor,candidate,max_units,capex\n"
                                     "new,A,50,0.5,yes,9,1000\n"};
    assert_optimum(files, 4000);
}

/* From the night's 50 MW, 2 MW an hour for the 12 hours between the middles reach 74 MW. */
Test(power_day, a_ramp_limit_leaves_the_peak_to_others)
{
    PowerCase files = {.profile = NIGHT_AND_DAY,
                       .generators = "id,bus,capacity,variable_cost,ramp_rate\n"
                                     "slow,A,100,10,2\ndear,A,100,50,\n"};
    assert_optimum(files, 12 * ((50 + 74) * 10 + 26 * 50));
}

/* The peaker gives 40 MW by day. At night it either stops, or displaces 20 MW at 10 with its own
 * at 30, for 4,800. So it pays a start of 3,000 and avoids one of 9,000. If any share of it may be
 * on, 0.8 of it is enough by day. */
Test(power_day, a_start_cost_can_keep_a_unit_on)
{
    const double stopping = 12 * ((50 + 60) * 10 + 40 * 30);
    const char *columns = "id,bus,capacity,variable_cost,min_output,start_cost\nbase,A,60,10,,\n";
    PowerCase files = {.profile = NIGHT_AND_DAY,
                       .generators = test_text("%speaker,A,50,30,20,3000\n", columns)};
    assert_optimum(files, stopping + 3000);
    files.settings = "commitment: linear\n";
    assert_optimum(files, stopping + 0.8 * 3000);
    files.settings = NULL;
    files.generators = test_text("%speaker,A,50,30,20,9000\n", columns);
    assert_optimum(files, stopping + 4800);
}

/* Without a store the day costs 12 · (130 · 10 + 20 · 50) = 27,600. A unit stores 90 MWh out of
 * 100 at 10 and gives 72 in place of 50, saving 2,600 for its 2,000. Three fit into the peak's 240
 * MWh; a fourth would fill only a third. */
Test(power_day, storage_moves_energy_to_the_peak)
{
    PowerCase files = {
        .profile = NIGHT_AND_DAY,
        .generators = "id,bus,capacity,variable_cost\nbase,A,80,10\ndear,A,100,50\n",
        .tables = {"storage.csv", "id,bus,capacity,energy,charge_efficiency,discharge_efficiency,"
                                  "candidate,max_units,capex\n"
                                  "battery,A,20,90,0.9,0.8,yes,5,2000\n"},
    };
    assert_optimum(files, 27600 - 3 * 600);
    /* An existing one that charges at 5 MW moves 60 MWh, and saves 50 − 10 − 4 on each. */
    files.tables[1] = "id,bus,capacity,charge_capacity,energy,variable_cost\nlake,A,20,5,900,4\n";
    assert_optimum(files, 27600 - 60 * 36);
    files.settings = "withhold: lake\nwithhold_share: 0.5\n";
    assert_optimum(files, 27600 - 30 * 36);
}

/* 20% over the peak is 120 MW. The plant and a quarter of the wind farm make 110, so two peakers of
 * 8 MW are built and never run. With the wind farm withheld, it takes three. */
Test(power_day, a_reserve_margin_builds_firm_capacity)
{
    PowerCase files = {
        .profile = NIGHT_AND_DAY,
        .generators = "id,bus,capacity,variable_cost,capacity_credit,candidate,max_units,capex\n"
                      "plant,A,100,10,,,,\nwind,A,40,10,0.25,,,\npeaker,A,8,90,,yes,9,700\n",
    };
    assert_optimum(files, 18000);
    files.settings = "reserve_margin: 0.2\n";
    assert_optimum(files, 18000 + 2 * 700);
    files.settings = "reserve_margin: 0.2\nwithhold: wind\n";
    assert_optimum(files, 18000 + 3 * 700);
}

/* The south must hold 1.1 · 60 MW of its own, though the north could serve it. */
Test(power_day, a_region_holds_its_own_reserve)
{
    PowerCase files = {
        .buses = "id,demand,region\nA,40,north\nB,60,south\n",
        .lines = "id,from,to,reactance\ntie,A,B,0.1\n",
        .generators = "id,bus,capacity,variable_cost,candidate,max_units,capex\n"
                      "plant,A,500,10,,,\npeaker,B,1,90,sized,500,100\n",
        .tables = {"reserves.csv", "region,margin\nsouth,0.1\n"},
    };
    assert_optimum(files, 24000 + 66 * 100);
}

/* In p2, A grows by the general 1.5 and B by its own 3. B's series keeps it level at night. */
Test(power_day, a_bus_has_its_own_growth_and_shape)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .profile = NIGHT_AND_DAY,
        .buses = "id,demand,demand_series\nA,40,\nB,10,level\n",
        .generators = "id,bus,capacity,variable_cost\na,A,100,10\nb,B,100,50\n",
        .tables = {"growth.csv", "period,bus,factor\np2,,1.5\np2,B,3\n", "series.csv",
                   "series,factor\nlevel,1\n"},
    };
    assert_optimum(files, 18 * (40 + 60) * 10 + 24 * (10 + 30) * 50);
}
