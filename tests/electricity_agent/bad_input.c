#include "tests/electricity_agent/power_case.h"

static void assert_faults(PowerCase files, const char *const *parts)
{
    const char *faults = power_faults(files);
    for (; *parts; parts++)
        assert_contains(faults, *parts);
}

#define ASSERT_FAULTS(files, ...) assert_faults(files, (const char *const[]){__VA_ARGS__, NULL})

Test(power_input, every_fault_of_the_network_is_listed_at_once)
{
    PowerCase files = {
        .settings = "second_fule: off\n",
        .buses = "id,demand\nA,100\nB,lots\nA,5\n",
        .lines = "id,from,to,reactance,capacity,angle_min,angle_max,candidate\n"
                 "a,A,C,0.1,,,,\nb,A,B,0,,,,\nc,A,B,0.1,-5,,,\nd,A,A,0.1,,,,\n"
                 "e,A,B,0.1,,10,5,\nf,A,B,0.1,10,20,30,\ng,A,B,0.1,,,,sized\nh,A,B,-0.1,,,,\n",
    };
    ASSERT_FAULTS(files, "operator.yaml:1: ", "second_fuel", "buses.csv:3: demand",
                  "buses.csv:4: ", "lines.csv:2: to", "lines.csv:3: reactance",
                  "lines.csv:4: capacity", "lines.csv:5: from and to are the same bus",
                  "lines.csv:6: angle_min 10 is above", "lines.csv:7: no flow within the capacity",
                  "lines.csv:8: candidate cannot be 'sized'");
}

Test(power_input, every_fault_of_the_generators_is_listed_at_once)
{
    PowerCase files = {
        .generators = "id,bus,capacity,link,heat_rate,min_output,availability,fuel,fuel_rate,"
                      "energy_series\n"
                      "a,Z,10,,,,,,,\nb,A,-10,,,,,,,\nc,A,10,M,5,,,,,\nd,A,10,L,,,,,,\n"
                      "e,A,10,,,20,,,,\nf,A,10,,,,wind,,,\ng,A,10,,,,,peat,,\nh,A,10,,,,,,2,\n"
                      "i,A,10,L,5,-1,,,,\nj,A,10,,,,,,,rain\n",
        .gas = ",2",
        .tables = {"cost_curves.csv", "generator,output,cost\n"
                                      "a,0,0\na,5,50\na,10,60\nb,0,0\nc,5,0\nc,5,1\nz,0,0\n"},
    };
    ASSERT_FAULTS(
        files, "generators.csv:2: bus", "generators.csv:3: capacity",
        "generators.csv:4: link: unknown id 'M'", "generators.csv:5: heat_rate",
        "generators.csv:6: min_output 20 is above", "generators.csv:7: availability",
        "generators.csv:8: fuel: ", "generators.csv:8: fuel_rate",
        "generators.csv:9: fuel: ", "generators.csv:10: min_output",
        "generators.csv:11: daily_energy", "cost_curves.csv:4: the cost curve of 'a' is not convex",
        "cost_curves.csv:5: the cost curve of 'b' has one point",
        "cost_curves.csv:7: the cost curve of 'c' must rise", "cost_curves.csv:8: generator");
}

Test(power_input, days_and_periods_must_fit_the_study)
{
    PowerCase files = {
        .study = "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}, {id: e, count: 1}]\n",
        .profile = "day,block,hours\nd,a,12\nd,a,11\nx,a,24\n",
        .tables = {"growth.csv", "period,bus,factor\np1,,1\np1,,2\np9,,1\np1,Z,1\n"},
    };
    ASSERT_FAULTS(files, "profile.csv:3: duplicate block 'a'", "sum to 23, not 24",
                  "profile.csv:4: day: unknown id 'x'", "day 'e' has no block",
                  "growth.csv:3: duplicate period", "growth.csv:4: period: unknown id 'p9'",
                  "growth.csv:5: bus");
}

Test(power_input, a_series_gives_each_block_one_factor)
{
    PowerCase files = {
        .study = TWO_PERIODS,
        .profile = NIGHT_AND_DAY,
        .tables = {"series.csv", "series,period,block,factor\n"
                                 "gap,,day,1\nclash,p1,,1\nclash,,day,2\nslip,,noon,1\n"},
    };
    ASSERT_FAULTS(
        files, "series.csv:2: series 'gap' has no factor for period 'p1', day 'd', block 'night'",
        "series.csv:4: series 'clash': this row and line 3",
        "series.csv:5: block: unknown id 'noon'");
}

Test(power_input, stores_and_reserves_are_checked)
{
    PowerCase files = {
        .buses = "id,demand,region\nA,1,north\n",
        .tables = {"storage.csv",
                   "id,bus,capacity,energy,charge_efficiency\n"
                   "a,A,1,1,0\nb,A,1,1,90\nc,Z,1,1,\n",
                   "reserves.csv", "region,margin\nnorth,0.1\nnorth,0.2\nwest,0.1\n"},
    };
    ASSERT_FAULTS(files, "storage.csv:2: a store's efficiencies",
                  "storage.csv:3: charge_efficiency", "storage.csv:4: bus",
                  "reserves.csv:3: duplicate region", "reserves.csv:4: region: unknown id 'west'");
}

Test(power_input, a_misspelt_id_gets_the_nearest_one)
{
    PowerCase files = {
        .study = "format: 1\nperiods: [{id: early}]\ndays: [{id: winter, count: 1}]\n",
        .buses = "id,demand,region,demand_series\nA,1,north,levle\n",
        .profile = "day,block,hours\nwintre,all,24\n",
        .tables = {"series.csv", "series,period,factor\nlevel,erly,1\n", "reserves.csv",
                   "region,margin\nnotrh,0.1\n"},
    };
    ASSERT_FAULTS(files, "no such day; did you mean 'winter'?",
                  "no such period; did you mean 'early'?", "no such series; did you mean 'level'?",
                  "no bus is in it; did you mean 'north'?");
}

Test(power_input, a_blank_id_is_one_fault)
{
    PowerCase files = {
        .profile = "day,block,hours\nd,all,24\n,more,1\n",
        .tables = {"growth.csv", "period,factor\n,2\n", "reserves.csv", "region,margin\n,0.1\n"},
    };
    ASSERT_FAULTS(files, "day is blank", "period is blank", "region is blank");
    cr_assert_null(strstr(power_faults(files), "unknown"));
}
