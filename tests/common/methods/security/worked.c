/* A year has one day of 24 hours and nothing is discounted, so a plan costs its capex and 24 times
 * its hourly cost. Curtailment is so cheap that no plan would be built to avoid it. */
#include "tests/support/claims.h"

#define DAY "format: 1\ndays: [{id: d, count: 1}]\n"
#define ONE_YEAR DAY "periods: [{id: p1}]\n"
#define LINES "id,from,to,reactance,capacity,candidate,capex\n"
#define PLANTS "id,bus,capacity,variable_cost,candidate,max_units,capex,may_fail,min_output\n"
#define POWER(key) " --set electricity." key
#define GAS(key) " --set gas." key

static const char *power_case(const char *buses, const char *lines, const char *plants)
{
    return TEST_CASE("study.yaml", (ONE_YEAR), "electricity/operator.yaml",
                     "curtailment_cost: 11\n", "electricity/buses.csv", buses,
                     "electricity/lines.csv", lines, "electricity/generators.csv", plants,
                     "electricity/profile.csv", "day,block,hours,factor\nd,all,24,1\n");
}

static const char *gas_case(const char *pipes)
{
    return TEST_CASE("study.yaml", (ONE_YEAR), "gas/operator.yaml",
                     "curtailment_cost: 2\nsecurity_scope: network\n", "gas/nodes.csv",
                     "id,demand,pressure_min,pressure_max\nS,0,0,50\nD,10,30,50\n", "gas/pipes.csv",
                     pipes, "gas/supplies.csv", "id,node,price\nwell,S,1\n", "gas/profile.csv",
                     "day,factor\nd,1\n");
}

/* `orders` is plan.csv below its header, or NULL. */
static void assert_optimum(const char *folder, const char *options, double cost, const char *orders)
{
    const char *out = test_solve("central", folder, options);
    assert_near(test_objective(out), cost, 1e-6);
    assert_near(test_cbc_optimum(folder, options), cost, 1e-7);
    if (orders)
        cr_assert_str_eq(test_read(out, "plan.csv"),
                         test_text("table,id,period,units\n%s", orders));
}

static TestRun evaluate(const char *folder, const char *options, const char *orders)
{
    const char *scratch = test_folder();
    const char *plan =
        test_write(scratch, "plan.csv", test_text("table,id,period,units\n%s", orders));
    return test_coplan("evaluate %s --plan %s --out %s %s", test_quoted(folder), test_quoted(plan),
                       test_quoted(test_path(scratch, "out")), options);
}

/* B draws 10 MW from A over one line, at 10 per MWh: 2400. */
static const char *corridor(void)
{
    return power_case("id,demand\nA,0\nB,10\n",
                      LINES "old,A,B,1,10,,\nthin,A,B,1,6,yes,30\n"
                            "second,A,B,1,10,yes,100\nthird,A,B,1,10,yes,300\n",
                      PLANTS "plant,A,100,10,,,,no,\n");
}

/* Whichever k lines fail, one of 10 MW must be left, so k of them are built. */
Test(security, n_minus_k_builds_k_spare_lines)
{
    const char *folder = corridor();
    assert_optimum(folder, "", 2400, "");
    assert_optimum(folder, POWER("security_outages=1"), 2500, "lines,second,p1,1\n");
    assert_optimum(folder, POWER("security_outages=2"), 2800,
                   "lines,second,p1,1\nlines,third,p1,1\n");
}

/* The thin line alone leaves 4 of the 10 MW unserved. */
Test(security, a_shortfall_lets_a_thinner_line_do)
{
    const char *folder = corridor();
    assert_optimum(folder, POWER("security_outages=1") POWER("security_shortfall=0.4"), 2430,
                   "lines,thin,p1,1\n");
    assert_optimum(folder, POWER("security_outages=1") POWER("security_shortfall=0.39"), 2500,
                   "lines,second,p1,1\n");
}

Test(security, evaluate_names_the_case_that_breaks_a_plan)
{
    const char *folder = corridor();
    const char *second = "lines,second,p1,1\n";
    assert_exit(evaluate(folder, POWER("security_outages=1"), second), 0);
    assert_contains(assert_exit(evaluate(folder, POWER("security_outages=2"), second), 3).err,
                    "It breaks the electricity operator's security criterion in period p1, day d, "
                    "with 'old' (lines) out and 'second' (lines) out.");
    assert_contains(assert_exit(evaluate(folder, POWER("demand_rise=0.25"), ""), 3).err,
                    "day d, with demand at 'B' up 25%.");
}

/* There are only four lines. */
Test(security, a_criterion_that_no_plan_meets_is_infeasible)
{
    TestRun run = test_coplan("central %s --out %s" POWER("security_outages=4"),
                              test_quoted(corridor()), test_quoted(test_folder()));
    assert_contains(assert_exit(run, 3).err,
                    "The last plan tried breaks the electricity operator's security criterion");
}

/* The plant just meets 10 + 20 + 30 MW, for 14400. A reserve costs 10 per MW, and must cover the
 * largest rises that the budget allows: 3, then 2, then 1 MW. With its own rise, A's is 10 MW. */
Test(security, the_budget_counts_the_largest_rises)
{
    const char *folder =
        power_case("id,demand\nA,10\nB,20\nC,30\n", LINES "AB,A,B,1,,,\nBC,B,C,1,,,\n",
                   PLANTS "plant,A,60,10,,,,,\nreserve,A,1,50,sized,99,10,,\n");
    assert_optimum(folder, POWER("demand_rise=0.1"), 14400 + 30, NULL);
    assert_optimum(folder, POWER("demand_rise=0.1") POWER("demand_budget=2"), 14400 + 50, NULL);
    assert_optimum(folder, POWER("demand_rise=0.1") POWER("demand_budget=9"), 14400 + 60, NULL);
    test_write(folder, "electricity/buses.csv", "id,demand,demand_rise\nA,10,1\nB,20,\nC,30,0\n");
    assert_optimum(folder, POWER("demand_rise=0.1") POWER("demand_budget=9"), 14400 + 120, NULL);
}

/* In a triangle of equal lines, BC carries a third of the difference between what B and C draw, so
 * they may differ by 6 MW. If one falls from 30 to 15, the other must make 9 MW itself; if it also
 * rises to 33, 12 MW. Either may be the one. */
Test(security, a_fall_in_demand_can_overload_a_loop)
{
    const char *folder =
        power_case("id,demand\nA,0\nB,30\nC,30\n", LINES "AB,A,B,1,,,\nAC,A,C,1,,,\nBC,B,C,1,2,,\n",
                   PLANTS "plant,A,99,10,,,,,\nb,B,1,50,sized,99,10,,\nc,C,1,50,sized,99,10,,\n");
    assert_optimum(folder, POWER("demand_rise=0.1") POWER("demand_fall=0.5"), 14400 + 180, NULL);
    assert_optimum(folder,
                   POWER("demand_rise=0.1") POWER("demand_fall=0.5") POWER("demand_budget=2"),
                   14400 + 240, NULL);
}

/* The big unit cannot run as low as the 10 MW of demand, though a quarter of it could. */
Test(security, a_case_keeps_to_whole_commitment)
{
    const char *folder = power_case(
        "id,demand\nA,10\n", LINES,
        PLANTS "plant,A,10,10,,,,,\nbig,A,40,50,yes,1,10,,20\nfit,A,10,50,yes,1,100,,\n");
    assert_optimum(folder, POWER("security_outages=1"), 2500, "generators,fit,p1,1\n");
    assert_optimum(folder, POWER("security_outages=1") POWER("commitment=linear"), 2410,
                   "generators,big,p1,1\n");
}

/* Either plant carries the first year's 10 MW alone, but not the second's 15. Energy costs 2400 +
 * 3600 and the third plant 100, as late as possible, all at 100% interest. */
Test(security, a_staged_plan_is_secure_in_each_period)
{
    const char *folder =
        power_case("id,demand\nA,10\n", LINES,
                   PLANTS "one,A,10,10,,,,,\ntwo,A,10,10,,,,,\nthree,A,10,10,yes,1,100,,\n");
    test_write(folder, "study.yaml",
               DAY "periods: [{id: p1}, {id: p2}]\ninvestment: staged\ndiscount_rate: 1\n");
    test_write(folder, "electricity/growth.csv", "period,factor\np2,1.5\n");
    assert_optimum(folder, POWER("security_outages=1"), 2400. / 2 + 3600. / 4 + 100. / 2,
                   "generators,three,p2,1\n");
}

/* Gas costs 240. A pipe that cannot fail costs 5 for each unit of capacity. It must carry a rise of
 * 2, or all 10 units without the old pipe, or 12 if both happen at once. */
Test(security, gas_withstands_an_outage_and_a_rise_together)
{
    const char *folder = gas_case("id,from,to,capacity,candidate,max_units,capex,may_fail\n"
                                  "old,S,D,10,,,,\nnew,S,D,1,sized,50,5,no\n");
    assert_optimum(folder, GAS("demand_rise=0.2"), 240 + 10, NULL);
    assert_optimum(folder, GAS("security_outages=1") GAS("demand_rise=0.2"), 240 + 60, NULL);
    assert_optimum(folder, GAS("security_outages=1") GAS("security_shortfall=0.5"), 240 + 25, NULL);
}

/* Between 50 and 30 bar, pipes carry 40 times the sum of their constants, which must so reach 0.25.
 * With one old pipe out, the thin one makes that 0.20 and the wide one 0.27. For 11.5 units it must
 * reach 0.2875, which takes both. */
Test(security, a_case_keeps_to_the_pressure_law)
{
    const char *folder = gas_case("id,from,to,weymouth,candidate,capex\none,S,D,0.15,,\n"
                                  "two,S,D,0.15,,\nthin,S,D,0.05,yes,10\nwide,S,D,0.12,yes,40\n");
    assert_optimum(folder, GAS("flow=relaxed") GAS("security_outages=1"), 280, "pipes,wide,p1,1\n");
    assert_optimum(folder, GAS("flow=weymouth") GAS("security_outages=1") GAS("demand_rise=0.15"),
                   290, "pipes,thin,p1,1\npipes,wide,p1,1\n");
}

Test(security, keys_without_effect_or_out_of_range_are_reported)
{
    const char *folder = test_quoted(corridor());
    assert_contains(
        test_coplan("check %s" POWER("security_outages=1") POWER("security_scope=rated"), folder)
            .err,
        "let no asset fail");
    assert_contains(test_coplan("check %s" POWER("security_shortfall=0.1"), folder).err,
                    "security_shortfall has no effect");
    assert_contains(assert_exit(test_coplan("check %s" POWER("demand_fall=1.5"), folder), 2).err,
                    "demand_fall");
}

/* 14 buses with demand have 2^14 corners. */
Test(security, an_export_refuses_too_many_cases)
{
    g_autoptr(GString) buses = g_string_new("id,demand\n");
    for (int bus = 0; bus < 14; bus++)
        g_string_append_printf(buses, "B%d,1\n", bus);
    const char *folder = power_case(buses->str, LINES, PLANTS "plant,B0,9,10,,,,,\n");
    const char *scratch = test_folder();
    TestRun run = test_coplan("export %s --mps %s" POWER("demand_rise=1") POWER("demand_budget=14"),
                              test_quoted(folder), test_quoted(test_path(scratch, "case.mps")));
    assert_contains(assert_exit(run, 2).err, "have 16384 cases");
    cr_assert_not(test_exists(scratch, "case.mps"));
}
