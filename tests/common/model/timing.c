/* A year has one day of 24 hours and demand is 10 MW, so a plant that serves it at 10 per MWh costs
 * 2400 a year. Curtailment costs 100 per MWh. */
#include "tests/support/claims.h"

#define YEARS(periods) "format: 1\ndays: [{id: d, count: 1}]\nperiods: [" periods "]\n"
#define TWO_YEARS YEARS("{id: p1}, {id: p2}")
#define STAGED "investment: staged\n"
#define PLANTS(columns) "id,bus,capacity,variable_cost,candidate,max_units,capex," columns "\n"

static const char *power_case(const char *study, const char *generators)
{
    return TEST_CASE("study.yaml", study, "electricity/generators.csv", generators,
                     "electricity/operator.yaml", "curtailment_cost: 100\n",
                     "electricity/buses.csv", "id,demand\nA,10\n", "electricity/lines.csv",
                     "id,from,to,reactance\n", "electricity/profile.csv",
                     "day,block,hours,factor\nd,all,24,1\n");
}

/* `orders` is plan.csv below its header, or NULL where several plans cost the same. */
static void assert_optimum(const char *folder, double cost, const char *orders)
{
    assert_near(test_cbc_optimum(folder, ""), cost, 1e-7);
    const char *out = test_solve("central", folder, "");
    assert_near(test_objective(out), cost, 1e-6);
    if (orders)
        cr_assert_str_eq(test_read(out, "plan.csv"),
                         test_text("table,id,period,units\n%s", orders));
    const char *plan = test_text("--plan %s", test_quoted(test_path(out, "plan.csv")));
    assert_near(test_objective(test_solve("evaluate", folder, plan)), cost, 1e-6);
}

static const char *refusal_of_plan(const char *folder, const char *orders)
{
    const char *scratch = test_folder();
    const char *plan =
        test_write(scratch, "plan.csv", test_text("table,id,period,units\n%s", orders));
    return assert_exit(
               COPLAN("evaluate", folder, "--plan", plan, "--out", test_path(scratch, "out")), 2)
        .err;
}

/* The new plant would save 2 × 1200 for 2000, but its upkeep is 2 × 300. The old one's is 2 × 100.
 */
Test(timing, fixed_costs_are_paid_in_each_year_of_service)
{
    assert_optimum(power_case(TWO_YEARS, PLANTS("fixed_cost") "old,A,10,10,,,,100\n"
                                                              "new,A,10,5,yes,1,2000,300\n"),
                   4800 + 200, "");
}

/* The dearer plant is ordered for the second year, and paid for at the end of the first. */
Test(timing, an_existing_plant_wears_out)
{
    assert_optimum(power_case(TWO_YEARS STAGED "discount_rate: 0.1\n",
                              PLANTS("service_years") "old,A,10,10,,,,1.5\n"
                                                      "new,A,10,20,yes,1,1000,\n"),
                   (2400 + 1000) / 1.1 + 4800 / 1.21, "generators,new,p2,1\n");
}

/* A unit lasts two of the three years, at an annuity of 500. The first pays it twice and the second
 * once. If all is built up front, the third year's demand goes unserved. */
Test(timing, a_new_plant_wears_out)
{
    const char *plants = PLANTS("life,service_years") "new,A,10,0,yes,2,1000,2,2\n";
    assert_optimum(power_case(YEARS("{id: p1}, {id: p2}, {id: p3}") STAGED, plants), 1500,
                   "generators,new,p1,1\ngenerators,new,p3,1\n");
    assert_optimum(power_case(YEARS("{id: p1}, {id: p2}, {id: p3}"), plants), 1000 + 24000,
                   "generators,new,p1,1\n");
}

/* The new plant saves 1200 / 1.1 + 1200 / 1.21 = 2083, and costs 3000 − 1210 / 1.21 = 2000. */
Test(timing, salvage_comes_back_at_the_end)
{
    assert_optimum(power_case(TWO_YEARS "discount_rate: 0.1\n",
                              PLANTS("salvage") "old,A,10,10,,,,\nnew,A,10,5,yes,1,3000,1210\n"),
                   2000 + 1200 / 1.1 + 1200 / 1.21, "generators,new,p1,1\n");
}

/* Demand halves, so one of the two units closes for 100 − 40 and saves 1000 of upkeep. */
Test(timing, an_idle_unit_is_retired)
{
    const char *folder = power_case(
        TWO_YEARS STAGED, PLANTS("fixed_cost,salvage") "old,A,5,10,retirable,2,100,1000,40\n");
    test_write(folder, "electricity/growth.csv", "period,factor\np2,0.5\n");
    assert_optimum(folder, 2400 + 2000 + 1200 + 1000 + 60, "generators,old,p2,-1\n");
    assert_contains(refusal_of_plan(folder, "generators,old,p1,1\n"), "give units below 0");
    assert_contains(refusal_of_plan(folder, "generators,old,p1,-2\ngenerators,old,p2,-1\n"),
                    "max_units is 2");
}

/* Equal reactances give the weak line half of the flow, which holds the cheap plant to 2 MW. */
Test(timing, a_line_that_holds_back_the_flow_is_retired)
{
    const char *folder = power_case(TWO_YEARS, PLANTS("life") "far,B,10,1,,,,\nnear,A,10,10,,,,\n");
    test_write(folder, "electricity/buses.csv", "id,demand\nA,10\nB,0\n");
    test_write(folder, "electricity/lines.csv",
               "id,from,to,reactance,capacity,candidate,capex\n"
               "strong,B,A,1,10,,\nweak,B,A,1,1,retirable,50\n");
    assert_optimum(folder, 2 * 240 + 50, "lines,weak,p1,-1\n");
}

/* The 8 MW upgrade saves 8 × 48 × 50, but without the 4 MW plant 2 MW go unserved. */
Test(timing, an_upgrade_closes_what_it_replaces)
{
    const char *folder = power_case(TWO_YEARS, PLANTS("replaces") "old,A,4,50,retirable,,,\n"
                                                                  "new,A,8,0,yes,1,500,old\n");
    assert_optimum(folder, 500 + 2 * 48 * 100, "generators,old,p1,-1\ngenerators,new,p1,1\n");
    assert_contains(refusal_of_plan(folder, "generators,new,p1,1\n"),
                    "replaces more units of 'old'");
}

/* At 6000 the plant cannot earn its 2 × 2400 in the first year; in the second it is worth 1500, but
 * not 3000. */
Test(timing, capex_differs_by_scenario)
{
    const char *folder = power_case(YEARS("{id: p1}, {id: cheap, parent: p1, probability: 0.5},"
                                          "{id: dear, parent: p1, probability: 0.5}") STAGED,
                                    PLANTS("life") "old,A,10,10,,,,\nnew,A,10,0,yes,1,3000,\n");
    test_write(folder, "electricity/capex.csv",
               "period,table,id,factor\ncheap,,new,0.5\ncheap,generators,,3\ncheap,,,4\np1,,,2\n");
    assert_optimum(folder, 2400 + 0.5 * 1500 + 0.5 * 2400, "generators,new,cheap,1\n");
}

/* Each MW costs 100 and saves 240 a year, so all that the budget allows is built at once. */
Test(timing, budgets_hold_for_a_period_or_for_the_study)
{
    const char *folder =
        power_case(TWO_YEARS STAGED, PLANTS("life") "old,A,10,10,,,,\nnew,A,1,0,sized,10,100,\n");
    test_write(folder, "electricity/budgets.csv", "period,limit\np1,400\n");
    assert_optimum(folder, 1000 + 6 * 240, NULL);
    assert_contains(refusal_of_plan(folder, "generators,new,p1,5\n"), "budget of 400");
    test_write(folder, "electricity/budgets.csv", "table,limit\ngenerators,700\n");
    assert_optimum(folder, 700 + 3 * 480, NULL);
}

/* Both together would serve all demand for 900. Alone, the 6 MW type leaves 4 MW to the old plant.
 */
Test(timing, only_one_of_two_exclusive_types_is_built)
{
    const char *folder = power_case(TWO_YEARS, PLANTS("exclusive") "old,A,10,10,,,,\n"
                                                                   "six,A,1,0,sized,6,100,site\n"
                                                                   "four,A,4,0,yes,1,300,site\n");
    assert_optimum(folder, 600 + 4 * 480, "generators,six,p1,6\n");
    assert_contains(refusal_of_plan(folder, "generators,six,p1,0.5\ngenerators,four,p1,1\n"),
                    "more than one of the rows with exclusive 'site'");
}

/* The field is spent after a year. The budget rules out the large terminal, and the small one
 * leaves 4 units an hour unserved. */
Test(timing, gas_has_the_same_columns_and_tables)
{
    const char *study = TWO_YEARS STAGED;
    const char *supplies =
        "id,node,capacity,price,candidate,capex,service_years,fixed_cost\n"
        "field,A,10,1,,,1,10\nlarge,A,10,2,yes,800,,20\nsmall,A,6,2,yes,600,,20\n";
    const char *folder = TEST_CASE(
        "study.yaml", study, "gas/operator.yaml", "curtailment_cost: 100\n", "gas/nodes.csv",
        "id,demand\nA,10\n", "gas/pipes.csv", "id,from,to\n", "gas/profile.csv",
        "day,factor\nd,1\n", "gas/budgets.csv", "limit\n700\n", "gas/supplies.csv", supplies);
    assert_optimum(folder, 240 + 10 + 600 + 20 + 24 * (6 * 2 + 4 * 100), "supplies,small,p2,1\n");
}

Test(timing, all_faults_are_listed_with_their_lines)
{
    const char *folder =
        power_case(TWO_YEARS STAGED, PLANTS("replaces,exclusive") "old,A,10,10,,,,,site\n"
                                                                  "a,A,1,0,yes,1,1,old,\n"
                                                                  "b,A,1,0,yes,1,1,odl,\n");
    test_write(folder, "electricity/capex.csv",
               "period,id,factor\np3,a,1\np1,c,1\np1,a,1\np1,a,2\n");
    test_write(folder, "electricity/budgets.csv", "table,limit\ngenerator,1\n");
    const char *faults = assert_exit(COPLAN("check", folder), 2).err;
    assert_contains(faults, "generators.csv:2: exclusive needs candidate");
    assert_contains(faults, "generators.csv:3: replaces: 'old' must have candidate 'retirable'");
    assert_contains(faults, "generators.csv:4: replaces: there is no 'odl'");
    assert_contains(faults, "capex.csv:2: unknown period 'p3'");
    assert_contains(faults, "capex.csv:3: there is no candidate 'c'");
    assert_contains(faults, "capex.csv:5: line 4 gives 'a' a factor");
    assert_contains(faults, "budgets.csv:2: there is no candidate in a table 'generator'");
}
