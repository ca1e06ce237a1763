#include "tests/gas_agent/gas_case.h"

Test(gas_input, every_fault_of_the_pipes_is_listed_with_its_line)
{
    const char *faults = gas_faults((GasCase){
        .pipes = "id,from,to,weymouth,capacity,minimum,candidate,length,diameter,friction\n"
                 "a,A,C,1,,,,,,\nb,A,A,1,,,,,,\nc,A,B,,,,,,,\nd,A,B,1,5,6,,,,\n"
                 "e,A,B,1,,,sized,,,\nf,A,B,1,,,,1,1,1\ng,A,B,,,,,1,1,1\nh,A,B,1,-1,,,,,\n"});
    assert_contains(faults, "pipes.csv:2: to");
    assert_contains(faults, "pipes.csv:3: from and to are the same node");
    assert_contains(faults, "pipes.csv:4: under a pressure law a pipe needs weymouth");
    assert_contains(faults, "pipes.csv:5: minimum 6");
    assert_contains(faults, "pipes.csv:6: candidate: 'sized' needs flow 'transport'");
    assert_contains(faults, "pipes.csv:7: give either");
    assert_contains(faults, "pipes.csv:8: a diameter needs sound_speed");
    assert_contains(faults, "pipes.csv:9: capacity");
}

Test(gas_input, pressure_limits_must_make_sense)
{
    assert_contains(gas_faults((GasCase){.nodes = NODES "A,0,30,50\nB,1,60,50\n"}),
                    "nodes.csv:3: pressure_min 60 is above pressure_max 50");
    assert_contains(gas_faults((GasCase){.nodes = "id\nA\n"}), "no node has a pressure_max");
}

Test(gas_input, stations_are_checked)
{
    const char *faults = gas_faults(
        (GasCase){.pipes = "id,from,to,weymouth\np,A,B,1\n",
                  .tables = {"compressors.csv", "id,from,to,ratio_min,ratio_max,power_max\n"
                                                "p,A,B,1,2,\nc,A,B,2,1.5,\nd,A,B,0.5,0.9,\n"
                                                "e,A,B,1,2,5\n"}});
    assert_contains(faults, "compressors.csv:2: duplicate id 'p'");
    assert_contains(faults, "compressors.csv:3: ratio_max 1.5");
    assert_contains(faults, "compressors.csv:4: ratio_max 0.9 is below 1");
    assert_contains(faults, "compressors.csv:5: power_max needs sound_speed");
}

Test(gas_input, links_must_be_known_and_served)
{
    const char *faults =
        gas_faults((GasCase){.study = "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\n"
                                      "links: [{id: north, tariff: 1}]\n",
                             .nodes = "id,pressure_max,links\nA,50,nort\n"});
    assert_contains(faults, "nodes.csv:2: links: unknown link 'nort'");
    assert_contains(faults, "no node serves link 'north'");
}

Test(gas_input, days_and_periods_must_be_the_studys)
{
    const char *faults =
        gas_faults((GasCase){.profile = "day,factor\nx,1\n",
                             .tables = {"growth.csv", "period,node\np1,\np1,\np2,\np1,C\n"}});
    assert_contains(faults, "profile.csv:2: day: unknown id 'x'");
    assert_contains(faults, "day 'd' has no row");
    assert_contains(faults, "growth.csv:3: duplicate period 'p1'");
    assert_contains(faults, "growth.csv:4: period: unknown id 'p2'");
    assert_contains(faults, "growth.csv:5: node");
}

Test(gas_input, a_blank_period_is_one_fault_and_a_misspelt_one_gets_a_hint)
{
    const char *faults = gas_faults(
        (GasCase){.study = "format: 1\nperiods: [{id: early}]\ndays: [{id: d, count: 1}]\n",
                  .tables = {"growth.csv", "period,factor\n,2\nealry,2\n"}});
    assert_contains(faults, "growth.csv:2: period is blank");
    cr_assert_null(strstr(faults, "unknown id ''"), "%s", faults);
    assert_contains(faults, "did you mean 'early'?");
}
