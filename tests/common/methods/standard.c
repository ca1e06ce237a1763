/* `loss_of_load_hours`, against enumeration of the plans. */
#include "tests/support/support.h"

static const char STUDY[] =
    "outage_model: independent\nperiods: [{id: p}]\ndays: [{id: d, count: 10}]\n";

/* 100 MW for 240 hours, at a curtailment cost too low to build for. */
static const char *town(const char *generators)
{
    return TEST_CASE("study.yaml", STUDY, "electricity/operator.yaml", "curtailment_cost: 20\n",
                     "electricity/buses.csv", "id,demand\ntown,100\n", "electricity/profile.csv",
                     "day,block,hours\nd,all,24\n", "electricity/generators.csv", generators);
}

static const char *planned(const char *command, const char *folder, const char *role, double hours)
{
    return test_solve(command, folder, test_text("--set %s.loss_of_load_hours=%g", role, hours));
}

static void assert_builds(const char *out, const char *builds)
{
    cr_assert_str_eq(test_read(out, "plan.csv"), test_text("table,id,period,units\n%s", builds));
}

static double hours_of(const char *out, const char *role)
{
    return test_number(test_result(out), test_text("%s.reliability_standard.periods.0.mean", role));
}

/* Without builds load is lost while a or b is out: 45.6 hours. A small unit leaves the 2.4 in which
 * both are, and 2.16 in which it is out with one of them. Two leave 0.342; the big one leaves none.
 */
static const char *const CHOICES = "id,bus,capacity,outage_rate,candidate,max_units,capex\n"
                                   "a,town,60,0.1,,,\nb,town,60,0.1,,,\n"
                                   "small,town,50,0.05,yes,2,50000\nbig,town,100,,yes,1,120000\n";

Test(standard, is_met_by_the_cheapest_plan_that_can)
{
    const char *folder = town(CHOICES);
    static const struct {
        double standard;
        const char *builds;
        double hours;
    } cases[] = {{46, "", 45.6},
                 {5, "generators,small,p,1\n", 4.56},
                 {4, "generators,small,p,2\n", 0.342},
                 {0, "generators,big,p,1\n", 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *out = planned("central", folder, "electricity", cases[i].standard);
        assert_builds(out, cases[i].builds);
        assert_near(hours_of(out, "electricity"), cases[i].hours, 1e-6);
    }
}

/* The unit costs 50,000, and cuts the unserved energy from 1,968 to 212.4 MWh. */
Test(standard, the_report_says_what_the_last_hour_costs)
{
    const char *out = planned("central", town(CHOICES), "electricity", 5);
    assert_near(test_number(test_result(out), "electricity.reliability_standard.last_hour_cost"),
                (50000 - 20 * (1968 - 212.4)) / (45.6 - 4.56), 1e-6);
    assert_contains(test_read(out, "report.html"), "The last hour a year costs");
}

/* 40 MW cover the outage of one unit. */
Test(standard, sizes_a_candidate_to_just_meet_it)
{
    const char *out =
        planned("central",
                town("id,bus,capacity,outage_rate,candidate,max_units,capex\n"
                     "a,town,60,0.1,,,\nb,town,60,0.1,,,\nnew,town,1,,sized,200,2000\n"),
                "electricity", 3);
    assert_near(test_number(test_result(out), "electricity.builds.0.units"), 40, 1e-4);
}

/* Of 12 units of 10 MW, three or more are out for 26.6 hours, four for 6.2, and five for 1.04. */
Test(standard, holds_on_fresh_draws_where_the_states_are_a_sample)
{
    const char *folder = town("id,bus,capacity,outage_rate,candidate,max_units,capex\n"
                              "old,town,10,0.1,retirable,12,1e6\nnew,town,10,,yes,5,30000\n");
    const char *out = test_solve(
        "central", folder, "--set study.outage_states=4 --set electricity.loss_of_load_hours=3");
    assert_builds(out, "generators,new,p,2\n");
    assert_near(hours_of(out, "electricity"), 1.039, 0.1);
    TestRun sampled = test_coplan(
        "sample %s --plan %s --out %s --samples 1000 --set electricity.loss_of_load_hours=3",
        test_quoted(folder), test_quoted(test_path(out, "plan.csv")), test_quoted(test_folder()));
    assert_contains(assert_exit(sampled, 0).out, "standard of 3 hours a year holds");
}

Test(standard, one_out_of_reach_is_infeasible_and_says_why)
{
    const char *folder = town("id,bus,capacity,outage_rate,candidate,capex\n"
                              "a,town,100,0.1,,\nnew,town,100,0.1,yes,1e6\n");
    const char *const commands[] = {"central", "simulate --quiet"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const char *out = test_folder();
        assert_exit(test_coplan("%s %s --out %s --set electricity.loss_of_load_hours=2",
                                commands[i], test_quoted(folder), test_quoted(out)),
                    3);
        assert_contains(test_read(out, "report.html"),
                        "every candidate built, it loses load for 2.4 hours");
    }
}

Test(standard, evaluate_warns_of_a_plan_that_misses_it)
{
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    json_t *result = test_result(test_solve(
        "evaluate", town(CHOICES),
        test_text("--plan %s --set electricity.loss_of_load_hours=3", test_quoted(plan))));
    assert_contains(test_string(result, "warnings.0"), "NOT MET: the plan loses 45.6");
}

/* The town's plant and the city's 20 units hang on one pipe, which is out for 24 hours. */
static const char *on_one_pipe(int oil_capex)
{
    return TEST_CASE("study.yaml", test_text("%slinks: [{id: L, tariff: 1}]\n", STUDY),
                     "electricity/operator.yaml", "curtailment_cost: 20\n", "electricity/buses.csv",
                     "id,demand\ntown,100\n", "electricity/profile.csv",
                     "day,block,hours\nd,all,24\n", "electricity/generators.csv",
                     test_text("id,bus,capacity,variable_cost,link,heat_rate,candidate,capex\n"
                               "plant,town,100,0,L,1,,\noil,town,100,10,,,yes,%d\n",
                               oil_capex),
                     "gas/operator.yaml", "curtailment_cost: 5\n", "gas/nodes.csv",
                     "id,demand,links\nfield,0,\ncity,20,L\n", "gas/profile.csv", "day\nd\n",
                     "gas/supplies.csv", "id,node,price\nwell,field,1\n", "gas/pipes.csv",
                     ("id,from,to,capacity,outage_rate,candidate,capex\nold,field,city,150,0.1,,\n"
                      "new,field,city,150,0.1,yes,100000\n"));
}

Test(standard, either_operator_may_build_for_it_in_private_too)
{
    const char *const commands[] = {"central", "simulate --quiet"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const char *out = planned(commands[i], on_one_pipe(200000), "electricity", 3);
        assert_builds(out, "pipes,new,p,1\n");
        assert_near(hours_of(out, "electricity"), 2.4, 1e-6);
        assert_builds(planned(commands[i], on_one_pipe(50000), "electricity", 3),
                      "generators,oil,p,1\n");
        out = planned(commands[i], on_one_pipe(200000), "gas", 3);
        assert_builds(out, "pipes,new,p,1\n");
        assert_near(hours_of(out, "gas"), 2.4, 1e-6);
    }
}

/* Only gas can help, by a pipe that carries the plant's 100 units. */
Test(standard, gas_sizes_a_pipe_for_electricitys_need)
{
    const char *folder = on_one_pipe(0);
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,link,heat_rate\nplant,town,100,L,1\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,outage_rate,candidate,capex,max_units\n"
               "old,field,city,150,0.1,,,\nnew,field,city,1,0.1,sized,1000,200\n");
    const char *const commands[] = {"central", "simulate --quiet"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        assert_near(test_number(test_result(planned(commands[i], folder, "electricity", 3)),
                                "gas.builds.0.units"),
                    100, 1e-3);
}

/* Electricity meets its standard by its second plan. The pipes fail for 2.4 hours at the least. */
Test(standard, only_the_one_that_is_out_of_reach_is_blamed)
{
    const char *out = test_folder();
    TestRun run = test_coplan("simulate %s --out %s --set electricity.loss_of_load_hours=1 "
                              "--set gas.loss_of_load_hours=1",
                              test_quoted(on_one_pipe(200000)), test_quoted(out));
    assert_exit(run, 3);
    assert_contains(test_string(test_result(out), "infeasible_cause"), "The standard of gas");
}

Test(standard, stays_in_its_owners_files)
{
    const char *out = planned("simulate --quiet", on_one_pipe(50000), "electricity", 3);
    cr_assert_null(strstr(test_read(out, "gas/result.json"), "standard"));
    cr_assert_null(strstr(test_read(out, "coordinator/result.json"), "standard"));
}

Test(standard, needs_a_curtailment_cost)
{
    const char *folder = town(CHOICES);
    test_write(folder, "electricity/operator.yaml", "loss_of_load_hours: 3\n");
    assert_contains(assert_exit(COPLAN("check", folder), 2).err, "needs a curtailment_cost");
}

/* Many idle buses make a measurement dear, so that cuts are bold. */
static const char *large_town(void)
{
    const char *folder = town("id,bus,capacity,outage_rate,candidate,max_units,capex\n"
                              "old,town,10,0.1,retirable,12,1e6\nnew,town,10,,yes,5,30000\n");
    GString *buses = g_string_new("id,demand\ntown,100\n");
    for (int i = 0; i < 130; i++)
        g_string_append_printf(buses, "idle%d,1e-9\n", i);
    GString *profile = g_string_new("day,block,hours\n");
    for (int hour = 0; hour < 24; hour++)
        g_string_append_printf(profile, "d,%d,1\n", hour);
    test_write(folder, "electricity/buses.csv", test_keep(g_string_free(buses, FALSE), g_free));
    test_write(folder, "electricity/profile.csv", test_keep(g_string_free(profile, FALSE), g_free));
    test_write(folder, "electricity/lines.csv", "id,from,to,reactance,capacity\n");
    return folder;
}

/* A bold cut may exclude the best plan, so only the cost without the standard is proven. That plan
 * loses load for 26.6 hours. */
Test(standard, claims_no_bound_that_rests_on_bold_cuts, .timeout = TEST_SECONDS)
{
    test_takes_long();
    const char *folder = large_town();
    const char *options = "--set study.outage_states=4 --set electricity.loss_of_load_hours=";
    const char *slack = test_solve("central", folder, test_text("%s40", options));
    assert_builds(slack, "");
    cr_assert_str_eq(test_string(test_result(slack), "status"), "optimal");
    const char *out = test_solve("central", folder, test_text("%s3", options));
    assert_builds(out, "generators,new,p,2\n");
    cr_assert_str_eq(test_string(test_result(out), "status"), "converged");
    assert_near(test_number(test_result(out), "bound"), test_objective(slack), 1e-3);
}

/* Three units have seven combinations, which four states cannot hold. */
Test(standard, says_when_it_has_seen_only_some_of_the_others_outages)
{
    const char *folder = on_one_pipe(50000);
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,link,heat_rate,outage_rate\nplant,town,100,L,1,0.1\n");
    const char *member = "electricity.reliability_standard.own_draws_only";
    const char *options = "--set electricity.loss_of_load_hours=100 --set study.outage_states=";
    const char *out = test_solve("simulate --quiet", folder, test_text("%s4", options));
    cr_assert(json_is_true(test_member(test_result(out), member)));
    assert_contains(test_read(out, "electricity/report.html"), "may be too low");
    out = test_solve("simulate --quiet", folder,
                     test_text("%s4 --set electricity.markup=0.1", options));
    cr_assert(json_is_true(test_member(test_result(out), member)));
    out = test_solve("simulate --quiet", folder, test_text("%s7", options));
    cr_assert(json_is_false(test_member(test_result(out), member)));
    out = test_solve("central", folder, test_text("%s4", options));
    cr_assert(json_is_false(test_member(test_result(out), member)));
}
