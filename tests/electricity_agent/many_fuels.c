/* A plant that serves 100 MW from three fuels: gas at 10 for 40 MW, coal at 20 for 30 MW on
 * average, and oil at 50. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

static const char *three_fuels(const char *settings, const char *coal)
{
    return power_case((PowerCase){
        .settings = settings,
        .generators = "id,bus,capacity,link,heat_rate,second_fuel_cost\nplant,A,100,L,1,50\n",
        .tables = {"fuels.csv",
                   test_text("id,price,daily_limit\ncoal,10,%s\n", *coal ? "" : "1440"),
                   "other_fuels.csv",
                   test_text("id,generator,fuel,fuel_rate,no_load_cost\non-coal,plant,coal,2,%s\n",
                             coal)},
        .gas = "40,10"});
}

Test(many_fuels, are_burnt_in_the_order_of_their_cost)
{
    assert_all_solve(three_fuels(NULL, ""), 24 * (40 * 10 + 30 * 20 + 30 * 50));
}

/* With coal unlimited, it takes 60% of the hours, and as much of its no-load cost. Or the whole
 * day. */
Test(many_fuels, share_the_hours_or_take_the_day)
{
    assert_all_solve(three_fuels(NULL, "500"), 24 * (40 * 10 + 60 * 20 + 0.6 * 500));
    assert_all_solve(three_fuels("second_fuel: daily\n", "500"), 24 * (100 * 20 + 500));
}

/* NOx at 100 a tonne lifts coal to 30 and oil to 55. The cap on SO2 leaves 10 MW of coal. */
Test(many_fuels, each_pollutant_has_its_price_and_cap)
{
    const char *folder = three_fuels(NULL, "");
    test_write(folder, "electricity/pollutants.csv", "id,price,cap\nNOx,100,\nSO2,0,4.8\n");
    test_write(folder, "electricity/pollutant_rates.csv",
               "pollutant,generator,on,rate "
               "[kg/MWh]\nNOx,plant,,50\nNOx,plant,on-coal,100\nSO2,plant,on-coal,20\n");
    assert_all_solve(folder, 24 * (40 * 15 + 10 * 30 + 50 * 55));
    test_write(folder, "electricity/pollutant_rates.csv",
               "pollutant,generator,on,rate\nNOx,plant,coal,1\n");
    assert_contains(assert_exit(COPLAN("check", folder), 2).err,
                    "pollutant_rates.csv:2: on: 'plant' has no fuel 'coal'");
}
