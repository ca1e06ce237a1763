/* Storage from day to day. Demand is 100 MW. On two windy days 100 MW more are to be had for
 * nothing; on two calm ones gas at 10 serves it, for 48,000 in all. */
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

#define STORES                                                                                     \
    "id,bus,capacity,energy,cycle,charge_efficiency,candidate,max_units,capex,outage_rate\n"
#define IN_TURN "day\nwindy\ncalm\nwindy\ncalm\n"

static PowerCase windy_and_calm(const char *store)
{
    return (PowerCase){
        .study = "periods: [{id: p}]\ndays: [{id: windy, count: 2}, {id: calm, count: 2, outages: "
                 "true}]\n",
        .profile = "day,block,hours,factor\nwindy,all,24,1\ncalm,all,24,1\n",
        .generators =
            "id,bus,capacity,link,heat_rate,availability\ngas,A,300,L,1,\nwind,A,200,,,wind\n",
        .tables = {"series.csv", "series,day,factor\nwind,windy,1\nwind,calm,0\n", "storage.csv",
                   test_text(STORES "%s\n", store)},
        .gas = "1000,10"};
}

static const char *in_sequence(PowerCase files, const char *sequence)
{
    const char *folder = power_case(files);
    test_write(folder, "gas/profile.csv", "day,factor\nwindy,1\ncalm,1\n");
    if (sequence)
        test_write(folder, "electricity/sequence.csv", sequence);
    return folder;
}

/* A store of 1,000 MWh is filled once if the windy days come together, and twice if they do not. */
Test(day_to_day, the_sequence_says_how_often_a_store_is_filled)
{
    assert_all_solve(in_sequence(windy_and_calm("s,A,100,1000,day"), IN_TURN), 48000);
    assert_all_solve(in_sequence(windy_and_calm("s,A,100,1000,year"), NULL), 38000);
    assert_all_solve(in_sequence(windy_and_calm("s,A,100,1000,year"), IN_TURN), 28000);
}

/* Half of a windy day's spare 2,400 MWh is stored. A MWh of volume then saves 20 and costs 15. */
Test(day_to_day, a_store_is_sized_for_the_longest_lull)
{
    assert_all_solve(in_sequence(windy_and_calm("s,A,100,100,year,0.5,sized,50,1500"), IN_TURN),
                     24000 + 1200 * 15);
}

/* The windy day has no wind until noon, and then 1,200 MWh to spare. Whether they serve its own
 * morning or the calm day, they pass through the store's 1,000 MWh. */
Test(day_to_day, the_swing_within_a_day_takes_room_too)
{
    PowerCase files = windy_and_calm("s,A,100,1000,year");
    files.profile = "day,block,hours,factor\nwindy,am,12,1\nwindy,pm,12,1\ncalm,all,24,1\n";
    files.tables[1] = "series,day,block,factor\nwind,,,0\nwind,windy,pm,1\n";
    assert_all_solve(in_sequence(files, IN_TURN), 72000 - 2 * 10000);
}

/* On the calm days it is out with a chance of 0.2. */
Test(day_to_day, a_store_that_is_out_gives_nothing)
{
    assert_all_solve(in_sequence(windy_and_calm("s,A,100,1000,year,,,,,0.2"), IN_TURN),
                     0.8 * 28000 + 0.2 * 48000);
}

/* The well gives 60 of the calm days' 100 an hour, and the rest costs 30. A gas store of 500 makes
 * up for some of that, once or twice. */
Test(day_to_day, a_gas_store_follows_its_operators_sequence)
{
    const char *folder = in_sequence(windy_and_calm("s,A,0,0,day"), NULL);
    test_write(folder, "gas/supplies.csv", "id,node,capacity,price\nwell,N,60,10\nlng,N,100,30\n");
    test_write(folder, "gas/gas_storage.csv", "id,node,capacity,volume\ncavern,N,50,500\n");
    assert_all_solve(folder, 48 * (600 + 1200) - 500 * 20);
    test_write(folder, "gas/sequence.csv", IN_TURN);
    assert_all_solve(folder, 48 * (600 + 1200) - 1000 * 20);
}

/* The four dates cost 28,000 with the store, and so do the two days that stand for them. */
Test(day_to_day, choosing_days_writes_their_sequence)
{
    PowerCase files = windy_and_calm("s,A,100,1000,year");
    files.gas = NULL;
    files.study = "periods: [{id: p}]\ndays: [{id: a, count: 1}, {id: b, count: 1}, {id: c, count: "
                  "1}, {id: d, count: 1}]\n";
    files.profile = "day,block,hours,factor\na,all,24,1\nb,all,24,1\nc,all,24,1\nd,all,24,1\n";
    files.generators =
        "id,bus,capacity,variable_cost,availability\noil,A,300,10,\nwind,A,200,0,wind\n";
    files.tables[1] = "series,day,factor\nwind,,0\nwind,a,1\nwind,c,1\n";
    const char *year = power_case(files);
    const char *few = test_path(test_folder(), "few");
    assert_contains(assert_exit(COPLAN("days", year, "--count", "3", "--out", few), 0).out,
                    "of the 4 days");
    cr_assert(test_exists(few, "electricity/sequence.csv"));
    assert_near(test_objective(test_solve("central", year, "")), 28000, 1e-5);
    assert_near(test_objective(test_solve("central", few, "")), 28000, 1e-5);
}

Test(day_to_day, a_sequence_names_every_day_and_no_other)
{
    TestRun run =
        COPLAN("check", in_sequence(windy_and_calm("s,A,100,1000,year"), "day\nwindy\nclam\n"));
    assert_contains(assert_exit(run, 2).err, "sequence.csv:3: day: unknown id 'clam'");
    assert_contains(run.err, "day 'calm' has no place in the sequence");
}

/* One store may have 10,000 units, so the master's cuts are steep and its levels imprecise. */
Test(day_to_day, a_huge_limit_on_a_store_still_leaves_a_negotiated_plan)
{
    const char *folder = test_project("tests/fixtures/steep-cuts");
    const char *out = test_folder();
    TestRun run = COPLAN("simulate", folder, "--quiet", "--out", out);
    cr_assert(run.status == 0 || run.status == 4, "%s", run.err);
    assert_near(test_objective(out), test_objective(test_solve("central", folder, "")), 1e-4);
}
