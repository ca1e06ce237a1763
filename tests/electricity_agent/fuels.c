/* Heat rates, second fuels, minimum output and cost curves. */
#include "tests/electricity_agent/power_case.h"

/* Gas costs 10 · 2 = 20 a MWh, and the second fuel 12, up to 600 MWh a day. Blended, 600 of the
 * 2,400 MWh save 8 each. One fuel for the day means gas, since the tank is too small. */
Test(power_fuels, a_tank_limits_the_second_fuel)
{
    PowerCase files = {.generators = "id,bus,capacity,link,heat_rate,second_fuel_cost\n"
                                     "dual,A,100,L,10,12\n",
                       .gas = ",2"};
    assert_optimum(files, 2400 * 12);
    files.settings = "second_fuel: off\n";
    assert_optimum(files, 2400 * 20);
    files.settings = "second_fuel: blend\n";
    files.generators = "id,bus,capacity,link,heat_rate,second_fuel_cost,second_fuel_tank\n"
                       "dual,A,100,L,10,12,600\n";
    assert_optimum(files, 2400 * 20 - 600 * 8);
    files.settings = "second_fuel: daily\n";
    assert_optimum(files, 2400 * 20);
}

/* Gas can give 400 an hour at 1, which is 40 of the 100 MW, at 10 a MWh. Blended, the rest costs 30
 * a MWh. On one fuel a day, all of it costs 30. Without a second fuel, 60 MW are shed at 100. */
Test(power_fuels, the_second_fuel_covers_a_gas_shortage)
{
    PowerCase files = {
        .settings = "curtailment_cost: 100\n",
        .generators = "id,bus,capacity,link,heat_rate,second_fuel_cost\ndual,A,100,L,10,30\n",
        .gas = "400,1",
    };
    assert_optimum(files, 24 * (400 + 60 * 30));
    files.settings = "curtailment_cost: 100\nsecond_fuel: daily\n";
    assert_optimum(files, 24 * 100 * 30);
    files.settings = "curtailment_cost: 100\nsecond_fuel: off\n";
    assert_optimum(files, 24 * (400 + 60 * 100));
}

/* It burns 50 + 5p + 0.02p²: 350 at 50 MW and 750 at 100 MW, for 2,200 in an hour of each block.
 * The second fuel costs 100 + 4p + 0.12p²: 600 and 1,700, so 2,300. One fuel a day means gas. */
Test(power_fuels, both_fuels_follow_their_curves)
{
    PowerCase files = {
        .settings = "second_fuel: daily\n",
        .profile = NIGHT_AND_DAY,
        .generators = "id,bus,capacity,link,no_load_heat,heat_rate,quadratic_heat,"
                      "second_fuel_no_load_cost,second_fuel_cost,second_fuel_quadratic_cost\n"
                      "dual,A,100,L,50,5,0.02,100,4,0.12\n",
        .gas = ",2",
    };
    assert_optimum(files, 12 * 2200);
    /* At a price of 3, gas would cost 3,300. */
    files.gas = ",3";
    assert_optimum(files, 12 * 2300);
}

/* The cheap unit cannot run below 60 MW, so the night's 50 MW cost 50 each. If any share of it may
 * be on, it serves the night too. */
Test(power_fuels, a_unit_is_off_below_its_minimum)
{
    PowerCase files = {.profile = NIGHT_AND_DAY,
                       .generators = "id,bus,capacity,variable_cost,min_output\n"
                                     "cheap,A,100,10,60\ndear,A,100,50,\n"};
    assert_optimum(files, 12 * (50 * 50 + 100 * 10));
    files.settings = "commitment: linear\n";
    assert_optimum(files, 12 * 150 * 10);
}

/* Two built units share 100 MW: 2 · 0.1 · 50² = 500 an hour, against 1,000 for one. The second
 * saves 12,000 for its 9,000; a third would save only 4,000. */
Test(power_fuels, built_units_share_a_quadratic_cost)
{
    PowerCase files = {.generators = "id,bus,capacity,quadratic_cost,candidate,max_units,capex\n"
                                     "new,A,100,0.1,yes,4,9000\n"};
    assert_optimum(files, 2 * 9000 + 24 * 500);
}

/* The curve's slope is 10 up to 60 MW and 30 beyond, so the unit at 20 takes the last 40 MW. */
Test(power_fuels, a_cost_may_be_piecewise_linear)
{
    PowerCase files = {
        .generators = "id,bus,capacity,variable_cost\nbent,A,100,\nflat,A,100,20\n",
        .tables = {"cost_curves.csv",
                   "generator,output,cost\nbent,0,100\nbent,60,700\nbent,100,1900\n"},
    };
    assert_optimum(files, 24 * (700 + 40 * 20));
}

/* Coal costs 2 · 5 = 10 a MWh. Its 3,000 units a day make 1,500 MWh between both plants, and 900
 * more cost 50 each. In p2 the price doubles and the limit halves. */
Test(power_fuels, plants_share_a_fuel_with_a_price_and_a_limit)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .generators = "id,bus,capacity,variable_cost,fuel,fuel_rate\n"
                      "one,A,50,,coal,2\ntwo,A,50,,coal,2\ndear,A,100,50,,\n",
        .tables = {"fuels.csv",
                   "id,price,price_series,daily_limit,limit_series\ncoal,5,up,3000,down\n",
                   "series.csv", "series,period,factor\nup,,1\nup,p2,2\ndown,p1,1\ndown,p2,0.5\n"},
    };
    assert_optimum(files, (1500 * 10 + 900 * 50) + (750 * 20 + 1650 * 50));
}

/* Oil at 4 · 3 = 12 a MWh beats gas at 20, until a price of 20 on its 0.5 t more makes it 22 + 8
 * against 20 + 8. */
Test(power_fuels, each_fuel_has_its_own_emissions)
{
    PowerCase files = {
        .generators = "id,bus,capacity,link,heat_rate,fuel,fuel_rate,emission_rate,"
                      "second_fuel_emission_rate\ndual,A,100,L,10,oil,4,0.4,0.9\n",
        .tables = {"fuels.csv", "id,price\noil,3\n"},
        .gas = ",2",
    };
    assert_optimum(files, 2400 * 12);
    files.settings = "emission_price: 20\n";
    assert_optimum(files, 2400 * 28);
}

/* Coal costs 10 + 1 t at 5 in p1, and at 50 in p2, where the clean plant at 40 takes over. */
Test(power_fuels, an_emission_price_changes_the_merit_order)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .settings = "emission_price: 5\nemission_price_series: carbon\n",
        .generators = "id,bus,capacity,variable_cost,emission_rate\ncoal,A,100,10,1\n"
                      "clean,A,100,40,\n",
        .tables = {"series.csv", "series,period,factor\ncarbon,p1,1\ncarbon,p2,10\n"},
    };
    assert_optimum(files, 2400 * (15 + 40));
}

/* After p1 at 10, the cost stays with a chance of 0.75, or rises to 80, above the other's 50. */
Test(power_fuels, costs_differ_by_scenario)
{
    PowerCase files = {
        .study = "format: 1\ndays: [{id: d, count: 1}]\nperiods:\n- {id: p1}\n"
                 "- {id: calm, parent: p1, probability: 0.75}\n"
                 "- {id: crisis, parent: p1, probability: 0.25}\n",
        .generators = "id,bus,capacity,variable_cost,cost_series\noil,A,100,10,oil\n"
                      "other,A,100,50,\n",
        .tables = {"series.csv", "series,period,factor\noil,,1\noil,crisis,8\n"},
    };
    assert_optimum(files, 2400 * (10 + 0.75 * 10 + 0.25 * 50));
}
