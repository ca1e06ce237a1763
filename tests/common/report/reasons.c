#include "tests/support/support.h"

#define YEAR "study.yaml", "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\n"
#define ONE_BLOCK "electricity/profile.csv", "day,block,hours\nd,all,24\n"
#define REASONS "details.electricity.reasons."

static const char plants[] =
    "id,bus,capacity,variable_cost,candidate,capex,emission_rate,technology\n"
    "old,A,100,50,,,1,coal\nnew,A,60,10,yes,20000,,sun\n"
    "near,A,60,30,yes,40000,,sun\n";

/* `new` saves 60 MW × 40 × 24 h. At the price of 50, `near` would earn 60 × 20 × 24, but only 40 MW
 * are left for it. */
Test(reasons, a_candidate_is_built_just_below_the_capex_that_solving_again_states)
{
    const char *folder =
        TEST_CASE(YEAR, ONE_BLOCK, "electricity/operator.yaml", "", "electricity/buses.csv",
                  "id,demand\nA,100\n", "electricity/generators.csv", plants);
    const char *out = test_solve("central", folder, "--explain 1");
    json_t *result = test_result(out);
    assert_near(test_number(result, REASONS "builds.0.charges"), 20000, 1e-9);
    assert_near(test_number(result, REASONS "builds.0.earns"), 57600, 1e-6);
    assert_near(test_number(result, "solved_again.builds.0.gain"), 37600, 1e-6);
    assert_near(test_number(result, REASONS "candidates.0.break_even_capex"), 28800, 1e-6);
    double capex = test_number(result, "solved_again.candidates.0.break_even_capex");
    assert_near(capex, 19200, 0.01);
    for (int side = -1; side <= 1; side += 2) {
        const char *cheaper = test_text("--set electricity.generators.near.capex=%.0f",
                                        capex * (side < 0 ? 0.999 : 1.02));
        const char *plan = test_read(test_solve("central", folder, cheaper), "plan.csv");
        cr_assert_eq(strstr(plan, ",near,") != NULL, side < 0);
    }
    assert_contains(test_read(out, "report.html"), "<bdi>solved jointly</bdi>");
    cr_assert_not(strstr(test_read(out, "electricity/result.json"), "solved_again"));

    assert_near(test_number(result, "details.electricity.mix.0.capacity.sun"), 60, 1e-9);
    assert_near(test_number(result, "details.electricity.mix.0.generation.coal"), 960, 1e-6);
    assert_near(test_number(result, "details.electricity.mix.0.emissions"), 960, 1e-6);
}

/* The second line matters only while the first is out: a tenth of 24 hours, for 100 MW at 1000. */
Test(reasons, a_spare_line_names_the_outage_that_it_covers)
{
    const char *folder =
        TEST_CASE(YEAR, ONE_BLOCK, "electricity/operator.yaml", "curtailment_cost: 1000\n",
                  "electricity/buses.csv", "id,demand\nA,0\nB,100\n", "electricity/generators.csv",
                  "id,bus,capacity\nplant,A,200\n", "electricity/lines.csv",
                  ("id,from,to,reactance,capacity,outage_rate,candidate,capex\n"
                   "main,A,B,0.1,120,0.1,,\nspare,B,A,0.1,120,,yes,5000\n"));
    const char *out = test_solve("central", folder, "");
    assert_near(test_number(test_result(out), REASONS "builds.0.earns"), 240000, 1e-6);
    assert_contains(
        test_read(out, "report.html"),
        "Relieves main, which would fall short for 2.4 hours a year. Keeps 240 MWh from "
        "going unserved. It counts most in the outage of line main (100%).");
}

/* The plant burns 200 an hour. The well has 1000, of which the town takes 300, and the two pipes
 * would carry 150 + 400. */
Test(reasons, gas_tells_what_it_could_deliver_and_names_no_plant)
{
    const char *folder = TEST_CASE(
        "study.yaml",
        "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\nlinks: [{id: L}]\n", ONE_BLOCK,
        "electricity/operator.yaml", "curtailment_cost: 1000\n", "electricity/buses.csv",
        "id,demand\nA,100\n", "electricity/generators.csv",
        "id,bus,capacity,link,heat_rate\nzqplant,A,100,L,2\n", "gas/operator.yaml", "",
        "gas/profile.csv", "day\nd\n", "gas/nodes.csv", "id,demand,links\nN,300,\nM,0,L\n",
        "gas/supplies.csv", "id,node,capacity,price\nwell,N,1000,3\n", "gas/pipes.csv",
        "id,from,to,capacity,candidate,capex\nzqold,N,M,150,,\nzqloop,N,M,400,yes,900\n");
    const char *out = test_solve("simulate", folder, "");
    json_t *own = test_result(test_path(out, "gas"));
    assert_near(test_number(own, "details.gas.deliveries.0.burn"), 200, 1e-4);
    assert_near(test_number(own, "details.gas.deliveries.0.deliverable"), 550, 1e-4);
    assert_near(test_number(own, "details.gas.reasons.builds.0.undelivered_without"), 50 * 24,
                1e-3);
    assert_contains(test_read(out, "gas/report.html"), "Relieves zqold");
    cr_assert_not(strstr(test_read(out, "gas/report.html"), "zqplant"));
    cr_assert_not(strstr(test_read(out, "electricity/report.html"), "zqloop"));
}
