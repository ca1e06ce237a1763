/* Common-cause events, against sums by hand and the extensive form. */
#include "tests/support/support.h"

static const char YEAR[] =
    "periods: [{id: p}]\ndays: [{id: mild, count: 6}, {id: cold, count: 4}]\n"
    "events: [{id: snap, probability: 0.1, hours: 48, day: cold}]\n";

/* 100 MW for 240 hours. */
static const char *town(const char *generators, const char *effects)
{
    return TEST_CASE("study.yaml", YEAR, "electricity/operator.yaml", "curtailment_cost: 1000\n",
                     "electricity/buses.csv", "id,demand\ntown,100\n", "electricity/profile.csv",
                     "day,block,hours\nmild,all,24\ncold,all,24\n", "electricity/generators.csv",
                     generators, "electricity/events.csv", effects);
}

/* In the event 100 MW cost 30 each, and 50 MW go unserved. */
Test(events, change_demand_availability_and_price_and_fill_the_tail)
{
    const char *folder =
        town("id,bus,capacity,variable_cost\na,town,200,10\n",
             "event,id,demand,availability,price\nsnap,,1.5,0.9,3\nsnap,a,,0.5,\n");
    json_t *result = test_result(test_solve("central", folder, "--set electricity.risk_weight=1"));
    assert_near(test_number(result, "electricity.expected_operation"), 240000 + 4.8 * 52000, 1e-7);
    assert_near(test_number(result, "electricity.cvar"), 240000 + 48 * 52000, 1e-7);
    assert_near(test_number(result, "electricity.expected_unserved"), 4.8 * 50, 1e-7);
    assert_near(test_cbc_optimum(folder, "--set electricity.risk_weight=1"),
                test_number(result, "objective"), 1e-6);
}

Test(events, one_that_does_nothing_leaves_the_expected_cost_alone)
{
    const char *folder = town("id,bus,capacity,variable_cost,outage_rate,repair_hours\n"
                              "a,town,80,10,0.1,30\nb,town,80,20,0.2,\n",
                              "event,demand\nsnap,1\n");
    double with = test_objective(test_solve("central", folder, ""));
    test_write(folder, "electricity/events.csv", "event\n");
    assert_near(test_objective(test_solve("central", folder, "--set study.events=[]")), with, 1e-9);
}

/* One of two units suffices. Both are out for 0.01² of the time, and in the event for 0.5². */
Test(events, raise_outage_rates_in_planning_and_in_sampling)
{
    const char *folder = town("id,bus,capacity,outage_rate\na,town,100,0.01\nb,town,100,0.01\n",
                              "event,outage_rate\nsnap,0.5\n");
    const char *model = "--set study.outage_model=independent";
    double unserved = 100 * (235.2 * 0.0001 + 4.8 * 0.25);
    const char *out = test_solve("central", folder, model);
    assert_near(test_number(test_result(out), "electricity.expected_unserved"), unserved, 0.03);
    json_t *samples = test_json(test_solve("sample", folder,
                                           test_text("%s --samples 2000 --plan %s", model,
                                                     test_quoted(test_path(out, "plan.csv")))),
                                "samples.json");
    cr_assert_str_eq(test_string(samples, "estimates.2.figure"), "electricity_unserved");
    assert_near(test_number(samples, "estimates.2.mean"), unserved, 0.01);
    assert_contains(assert_exit(COPLAN("check", folder), 2).err, "events.csv:2");
}

/* The reserve's 2,400 MWh must last in a year with the event, and serve only half of it. */
Test(events, a_yearly_limit_holds_in_the_year_of_an_event)
{
    const char *folder = town(
        "id,bus,capacity,variable_cost,yearly_energy\na,town,100,10,\nreserve,town,100,50,2400\n",
        "event,id,availability\nsnap,a,0\n");
    assert_near(test_objective(test_solve("central", folder, "")),
                235.2 * 1000 + 4.8 * (50 * 50 + 50 * 1000), 1e-5);
}

static const char *city_with_store(void)
{
    return TEST_CASE("study.yaml", YEAR, "gas/operator.yaml", "curtailment_cost: 100\n",
                     "gas/nodes.csv", "id,demand\ncity,50\n", "gas/profile.csv",
                     "day\nmild\ncold\n", "gas/supplies.csv",
                     "id,node,capacity,price\nwell,city,100,2\n", "gas/gas_storage.csv",
                     "id,node,capacity,volume\ncavern,city,50,960\n", "gas/events.csv",
                     "event,id,availability\nsnap,well,0\n");
}

/* The store's 960 units give 20 an hour through the event, and are bought back at the usual price.
 */
Test(events, a_store_must_hold_what_an_event_draws)
{
    assert_near(test_objective(test_solve("central", city_with_store(), "")),
                235.2 * 100 + 4.8 * (20 * 2 + 30 * 100), 1e-5);
}

Test(events, one_that_never_happens_fills_no_store)
{
    const char *never = "--set 'study.events=[{id: snap, probability: 0, hours: 48, day: cold}]'";
    assert_near(test_objective(test_solve("central", city_with_store(), never)), 240 * 100, 1e-5);
}

/* `snap` takes 480 units on average. `frost` comes next, and finds the other 480 for its 48 hours.
 */
Test(events, those_of_one_day_draw_on_a_store_in_their_order)
{
    const char *folder = city_with_store();
    test_write(folder, "gas/events.csv", "event,id,availability\nsnap,well,0\nfrost,well,0\n");
    const char *two = "--set 'study.events=[{id: snap, probability: 0.5, hours: 48, day: cold}, "
                      "{id: frost, probability: 0.1, hours: 48, day: cold}]'";
    double unserved = 0.6 * 48 * 50 - 0.5 * 960 - 0.1 * 480;
    assert_near(test_objective(test_solve("central", folder, two)), 240 * 100 + 98 * unserved,
                1e-5);
}

/* The event has 40 states and other days 2. The spare unit pays: it costs 1, and saves 24,000 MWh
 * times the chance that only the old one is out. */
Test(events, one_with_more_states_than_other_days_is_reported)
{
    const char *folder = town("id,bus,capacity,outage_rate,candidate,capex\n"
                              "old,town,100,0.1,,\nspare,town,100,,yes,1\n",
                              "event,id,outage_rate\nsnap,old,0.5\n");
    const char *options = "--set study.outage_model=independent --set study.outage_states=40 "
                          "--set 'study.periods=[{id: p}, {id: q, parent: null, probability: 0}]'";
    const char *const commands[] = {"central", "simulate --quiet"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        assert_near(test_objective(test_solve(commands[i], folder, options)), 1, 1e-5);
}

Test(events, ignoring_the_cold_snap_gives_a_plan_that_loses)
{
    const char *folder = test_project("configs/cold-snap");
    const char *aware = test_solve("central", folder, "");
    assert_near(test_objective(aware), test_cbc_optimum(folder, ""), 1e-5);
    assert_near(test_objective(test_solve("simulate --quiet", folder, "")), test_objective(aware),
                1e-3);
    assert_contains(test_read(aware, "plan.csv"), "generators,weatherised,decade,3");
    assert_contains(test_read(aware, "plan.csv"), "supplies,heated-wells");
    assert_contains(test_read(aware, "report.html"), "cold-snap, no outage");
    const char *blind = test_solve(
        "central", folder,
        "--set 'study.events=[{id: cold-snap, probability: 0, hours: 96, day: winter}]'");
    cr_assert_str_eq(test_read(blind, "plan.csv"), "table,id,period,units\n");
    const char *costed = test_solve(
        "evaluate", folder, test_text("--plan %s", test_quoted(test_path(blind, "plan.csv"))));
    cr_assert_gt(test_objective(costed), 1.4 * test_objective(aware));
}

Test(events, bad_input_is_refused_with_its_cause)
{
    static const char *const cases[][3] = {
        {"event,demand\nsnop,2\n", "", "did you mean 'snap'"},
        {"event,id,demand\nsnap,a,2\n", "", "unknown id 'a'"},
        {"event,id,price\nsnap,a,2\nsnap,a,3\n", "", "duplicate price: line 2"},
        {"event,table,price\nsnap,wells,2\n", "", "no row of 'wells'"},
        {"event,id,outage_rate\nsnap,a,0.2\n", "--set study.outage_model=independent",
         "no outage_rate of its own"},
        {"event\n", "--set 'study.events=[{id: e, probability: 1, hours: 97, day: cold}]'",
         "has only 96"},
        {"event\n", "--set 'study.events=[{id: mild, probability: 1, hours: 9, day: cold}]'",
         "the id of a day"},
        {"event\n", "--set 'study.events=[{id: e, probability: 1, hours: 9, day: hot}]'",
         "unknown id 'hot'"},
        {"event\n",
         "--set 'study.events=[{id: e, probability: 0.6, hours: 9, day: cold}, "
         "{id: f, probability: 0.6, hours: 9, day: mild}]'",
         "sum to 1.2"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *folder = town("id,bus,capacity\na,town,200\n", cases[i][0]);
        assert_contains(
            assert_exit(test_coplan("check %s %s", test_quoted(folder), cases[i][1]), 2).err,
            cases[i][2]);
    }
}
