#include "tests/support/support.h"

#define YEAR "study.yaml", "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\n"
#define ONE_BLOCK "electricity/profile.csv", "day,block,hours\nd,all,24\n"
#define REASONS "details.electricity.reasons."

static const char plants[] =
    "id,bus,capacity,variable_cost,candidate,capex,emission_rate,technology\n"
    "old,A,100,50,,,1,coal\nnew,A,60,10,yes,20000,,sun\n"
    "near,A,60,30,yes,40000,,sun\n";

#define NEAREST "joint_reasons.candidates.0."

static const char *three_plants(void)
{
    return TEST_CASE(YEAR, ONE_BLOCK, "electricity/operator.yaml", "", "electricity/buses.csv",
                     "id,demand\nA,100\n", "electricity/generators.csv", plants);
}

/* Whether a run builds a candidate of "joint_reasons" at a multiple of its figure. */
static bool is_built_at(const char *command, const char *folder, json_t *candidate, double multiple)
{
    const char *table = test_string(candidate, "table");
    const char *id = test_string(candidate, "id");
    const char *cheaper =
        test_text("--set %s.%s.%s.capex=%.12g", test_string(candidate, "operator"), table, id,
                  multiple * test_number(candidate, "built_below"));
    const char *plan = test_read(test_solve(command, folder, cheaper), "plan.csv");
    return strstr(plan, test_text("\n%s,%s,", table, id)) != NULL;
}

/* Tries every figure of an ordinary run, of which there must be some. */
static json_t *assert_figures_are_sure(const char *command, const char *folder)
{
    json_t *result = test_result(test_solve(command, folder, ""));
    json_t *candidates = test_member(result, "joint_reasons.candidates");
    int figures = 0;
    for (size_t i = 0; i < json_array_size(candidates); i++) {
        json_t *candidate = json_array_get(candidates, i);
        if (json_is_null(json_object_get(candidate, "built_below")))
            continue;
        figures++;
        cr_assert(is_built_at(command, folder, candidate, 0.9999), "%s of %s does not build %s",
                  command, folder, test_string(candidate, "id"));
    }
    cr_assert_gt(figures, 0, "%s of %s", command, folder);
    return result;
}

/* `central --explain` finds 73.3 million for two units of the plant, and 18.8 million for the line.
 * At the plan's prices they would pay at 77 and 0.6 million. */
Test(reasons, the_starter_case_builds_each_candidate_below_its_figure_and_none_much_above)
{
    const char *folder = test_project("configs/starter");
    json_t *central = assert_figures_are_sure("central", folder);
    json_t *negotiated = assert_figures_are_sure("simulate", folder);
    assert_near(test_number(central, NEAREST "built_below"), 73.3e6, 0.002);
    assert_near(test_number(negotiated, NEAREST "built_below"), 73.3e6, 0.01);
    for (size_t i = 0; i < 2; i++) {
        json_t *candidate = json_array_get(test_member(central, "joint_reasons.candidates"), i);
        cr_assert_not(is_built_at("central", folder, candidate, 1.01));
    }
}

Test(reasons, sized_candidates_are_built_below_their_figures)
{
    assert_figures_are_sure("central", test_project("configs/new-england-1"));
}

Test(reasons, the_figures_of_reference_cases_and_regions_are_sure, .timeout = TEST_SECONDS)
{
    test_takes_long();
    static const char *const cases[] = {"cases/new-england-2", "cases/synthetic-2",
                                        "cases/lead-1",        "cases/pressure-1",
                                        "regions/rts-small",   "regions/jpong-10"};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_figures_are_sure("central", test_shared(cases[i]));
        assert_figures_are_sure("simulate", test_shared(cases[i]));
    }
}

/* The plan costs 82,400, and `near` saves 19,200. A run may end 1% above the optimum, so the capex
 * must be lower by that, and by what this run has left unproven. */
Test(reasons, a_figure_leaves_room_for_the_gap)
{
    json_t *result = test_result(test_solve("central", three_plants(), "--gap 0.01"));
    double unproven = 82400 - test_number(result, "bound");
    assert_near(test_number(result, NEAREST "built_below"), 19200 - 824 - unproven, 1e-6);
}

/* Only one of the two may be built. `near` saves 60 × 20 × 24 in place of the 37,600 that `new`
 * gains, so it would have to be paid for. At a cost of 11 it saves 56,160. */
Test(reasons, a_candidate_must_beat_the_build_that_excludes_it)
{
    const char *folder = three_plants();
    const char *either = "--set electricity.generators.new.exclusive=site "
                         "--set electricity.generators.near.exclusive=site";
    json_t *result = test_result(test_solve("central", folder, either));
    cr_assert(json_is_null(test_member(result, NEAREST "built_below")));
    result = test_result(
        test_solve("central", folder,
                   test_text("%s --set electricity.generators.near.variable_cost=11", either)));
    assert_near(test_number(result, NEAREST "built_below"), 56160 - 37600, 1e-4);
}

/* `near` saves 19,200 beside `new`, and costs 40,000. */
Test(reasons, a_build_whose_figures_fall_short_of_its_cost_says_so)
{
    const char *plan = test_write(test_folder(), "plan.csv",
                                  "table,id,units\ngenerators,new,1\ngenerators,near,1\n");
    const char *out =
        test_solve("evaluate", three_plants(), test_text("--plan %s", test_quoted(plan)));
    assert_near(test_number(test_result(out), REASONS "builds.1.loss_without"), 19200, 1e-6);
    assert_contains(test_read(out, "report.html"), "These figures do not cover its cost.");
    cr_assert_not(strstr(test_read(test_solve("central", three_plants(), ""), "report.html"),
                         "do not cover"));
}

Test(reasons, a_run_that_proves_nothing_has_only_estimates)
{
    const char *out = test_solve("simulate --method admm", test_project("configs/starter"), "");
    cr_assert_eq(json_array_size(test_member(test_result(out), "joint_reasons.candidates")), 0);
    assert_contains(test_read(out, "report.html"), "No sure figure was sought, as ");
    assert_contains(test_read(out, "electricity/report.html"), "Only an estimate.");
}

/* Of the 4800 MWh of two days, a cap leaves 2400 to gas, at 10. The rest is 20 MW of sun, and 30 MW
 * of wind at 50 for each MWh. So power is worth 50, and a tonne 40. Each day uses exactly its share
 * of the cap, and without the sun it would shed load at 1000 if that share stayed as it is. */
Test(reasons, earnings_under_a_cap_are_at_its_shadow_price)
{
    const char *folder =
        TEST_CASE("study.yaml",
                  ("format: 1\nperiods: [{id: p1}]\nlinks: [{id: L, tariff: 5}]\n"
                   "days: [{id: a, count: 1}, {id: b, count: 1}]\n"),
                  "electricity/profile.csv", "day,block,hours\na,all,24\nb,all,24\n",
                  "electricity/operator.yaml", "curtailment_cost: 1000\nemission_cap: 2400\n",
                  "electricity/buses.csv", "id,demand\nA,100\n", "electricity/generators.csv",
                  ("id,bus,capacity,link,heat_rate,emission_rate,candidate,max_units,capex\n"
                   "gas,A,200,L,2,1,,,\nsun,A,20,,,,yes,1,10000\nwind,A,100,,,,sized,1,240000\n"),
                  "gas/operator.yaml", "", "gas/profile.csv", "day\na\nb\n", "gas/nodes.csv",
                  "id,links\nN,L\n", "gas/supplies.csv", "id,node,capacity,price\nwell,N,1000,5\n");
    static const char *const commands[] = {"central", "simulate"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        const char *out = test_solve(commands[i], folder, "--gap 1e-6");
        json_t *result = test_result(out);
        assert_near(test_number(result, REASONS "builds.0.earns"), 20 * 48 * 50, 1e-4);
        assert_near(test_number(result, REASONS "builds.0.loss_without"), 20 * 48 * 50, 1e-4);
        assert_near(test_number(result, REASONS "builds.1.charges"), 30 * 48 * 50, 1e-4);
        assert_near(test_number(result, REASONS "builds.1.earns"), 30 * 48 * 50, 1e-4);
        const char *price = strrchr(test_read(out, "electricity/prices.csv"), ',') + 1;
        assert_near(g_ascii_strtod(price, NULL), 50, 1e-4);
        assert_contains(test_read(out, "report.html"), "The plan is shaped by the emission cap.");
    }
}

/* One line is ordered in each of two futures, and is full in both. It carries 10 MW that are
 * cheaper by 40 in the one, and 10 MW that are cheaper by 90 in the other. */
Test(reasons, an_order_of_a_line_earns_only_in_its_own_future)
{
    const char *folder = TEST_CASE(
        "study.yaml",
        ("format: 1\ninvestment: staged\ndays: [{id: d, count: 1}]\nperiods:\n- {id: now}\n"
         "- {id: low, parent: now, probability: 0.5}\n- {id: high, parent: now, probability: "
         "0.5}\n"),
        ONE_BLOCK, "electricity/operator.yaml", "", "electricity/buses.csv",
        "id,demand\nA,0\nB,100\n", "electricity/growth.csv",
        "period,factor\nnow,0\nlow,1\nhigh,2\n", "electricity/generators.csv",
        "id,bus,capacity,variable_cost\nfar,A,100,10\nmid,B,100,50\npeak,B,200,100\n",
        "electricity/lines.csv",
        "id,from,to,reactance,capacity,candidate,capex,life\nAB,A,B,0.1,10,yes,100,10\n");
    json_t *result = test_result(test_solve("central", folder, ""));
    assert_near(test_number(result, REASONS "builds.0.earns"), 0.5 * 24 * 10 * 40, 1e-6);
    assert_near(test_number(result, REASONS "builds.1.earns"), 0.5 * 24 * 10 * 90, 1e-6);
}

/* Demand doubles in one of two futures, and only then is the plant needed. */
Test(reasons, a_staged_plan_says_which_order_waits_on_which_future)
{
    const char *folder = TEST_CASE(
        "study.yaml",
        ("format: 1\ninvestment: staged\ndays: [{id: d, count: 1}]\nperiods:\n- {id: now}\n"
         "- {id: flat, parent: now, probability: 0.75}\n- {id: boom, parent: now, probability: "
         "0.25}\n"),
        ONE_BLOCK, "electricity/operator.yaml", "", "electricity/buses.csv", "id,demand\nA,100\n",
        "electricity/growth.csv", "period,factor\nnow,1\nflat,1\nboom,2\n",
        "electricity/generators.csv",
        "id,bus,capacity,candidate,capex\nold,A,100,,\nplant-1,A,100,yes,8000\n");
    const char *page = test_read(test_solve("central", folder, ""), "report.html");
    assert_contains(page, "<b>Order nothing now.</b> Later orders wait on which future comes, and "
                          "take 2,000 on average.");
    assert_contains(page, "<bdi>flat (75%)</bdi></td><td><bdi></bdi></td><td><bdi>nothing</bdi>");
    assert_contains(page, "<bdi>boom (25%)</bdi></td><td><bdi>100% more power</bdi></td>"
                          "<td><bdi>100 MW plant</bdi></td><td class=\"n\">8,000</td>");
}

/* `new` saves 60 MW × 40 × 24 h. At the price of 50, `near` would earn 60 × 20 × 24, but only 40 MW
 * are left for it. */
Test(reasons, solving_again_corrects_the_marginal_figure)
{
    const char *folder = three_plants();
    const char *out = test_solve("central", folder, "--explain 1");
    json_t *result = test_result(out);
    assert_near(test_number(result, REASONS "builds.0.charges"), 20000, 1e-9);
    assert_near(test_number(result, REASONS "builds.0.earns"), 57600, 1e-6);
    assert_near(test_number(result, REASONS "builds.0.loss_without"), 57600, 1e-6);
    assert_near(test_number(result, "joint_reasons.builds.0.loss_without"), 57600, 1e-6);
    assert_near(test_number(result, REASONS "candidates.0.break_even_estimate"), 28800, 1e-6);
    assert_near(test_number(result, NEAREST "built_below"), 19200, 1e-4);
    json_t *candidate = test_member(result, "joint_reasons.candidates.0");
    cr_assert(is_built_at("central", folder, candidate, 0.9999));
    cr_assert_not(is_built_at("central", folder, candidate, 1.001));
    assert_contains(test_read(out, "report.html"), "<bdi>both networks</bdi>");
    cr_assert_not(strstr(test_read(out, "electricity/result.json"), "joint_reasons"));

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
    assert_near(test_number(test_result(out), REASONS "builds.0.loss_without"), 240000, 1e-6);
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
