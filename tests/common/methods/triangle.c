/* Variants of a small case in which a loop of pipes makes gas's cost far from convex. */
#include "tests/support/meeting.h"

#define NODES "id,demand,pressure_min,pressure_max,links\n"
#define PIPES                                                                                      \
    "id,from,to,capacity,weymouth,outage_rate,repair_hours,candidate,max_units,capex,life\n"

static const char *triangle(void)
{
    return test_copy(test_project("tests/fixtures/triangle"));
}

static void replace_in(const char *folder, const char *file, const char *old, const char *new)
{
    g_autoptr(GString) text = g_string_new(test_read(folder, file));
    cr_assert_gt(g_string_replace(text, old, new, 0), 0);
    test_write(folder, file, text->str);
}

static double optimum_of(const char *folder)
{
    json_t *result = test_result(test_solve("central", folder, ""));
    cr_assert_str_eq(test_string(result, "status"), "optimal");
    return test_number(result, "objective");
}

static const Summary *assert_agreed(const char *folder)
{
    Meeting *meeting = meeting_new(folder, 1);
    const Summary *summary = meeting_run(meeting, negotiation_defaults);
    cr_assert_neq(summary->status, STATUS_LIMIT);
    assert_near(meeting_cost(meeting), optimum_of(folder), negotiation_defaults.gap);
    return summary;
}

Test(triangle, an_order_is_not_held_back_by_a_quote_from_far_away)
{
    assert_agreed(triangle());
}

/* Only a large flow brings the pressure down from 70 to 50, so the best offtake is on an edge. */
Test(triangle, an_operation_on_the_edge_of_the_law_is_found_again)
{
    const char *folder = triangle();
    test_write(folder, "gas/nodes.csv", NODES "s,0,70,70,\na,1000,30,70,A\nb,1500,30,50,B\n");
    assert_agreed(folder);
    json_t *result = test_result(test_solve("central", folder, ""));
    cr_assert_lt(test_number(result, "gas.worst_violation"), 0.01);
}

Test(triangle, closing_prices_do_not_swing_for_ever)
{
    const char *folder = triangle();
    test_write(folder, "gas/pipes.csv",
               PIPES "sa,s,a,6000,39,,,,,,\nab,a,b,2500,18,0.02,150,,,,\n"
                     "nab,a,b,1500,12,,,yes,2,30e6,40\nnsb,s,b,2000,10.5,,,yes,1,60e6,40\n");
    cr_assert_lt(assert_agreed(folder)->rounds, 150);
}

Test(triangle, a_plan_that_costs_nothing_is_feasible_and_optimal)
{
    const char *folder = triangle();
    test_write(folder, "electricity/buses.csv", "id,demand\n1,0\n2,0\n3,0\n");
    test_write(folder, "gas/nodes.csv", NODES "s,0,40,70,\na,0,30,70,A\nb,0,30,70,B\n");
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    const char *out = test_solve("evaluate", folder, test_text("--plan %s", test_quoted(plan)));
    assert_near(test_objective(out), 0, 1e-3);
    assert_near(optimum_of(folder), 0, 1e-3);
}

Test(triangle, free_curtailment_costs_nothing_however_dear_the_first_plans_are)
{
    const char *folder = triangle();
    test_write(folder, "electricity/operator.yaml",
               "curtailment_cost: 0\nconfidence: 0.9\nrisk_weight: 0.5\n");
    test_write(folder, "gas/operator.yaml",
               "curtailment_cost: 0\nconfidence: 0.8\nrisk_weight: 0.3\n");
    replace_in(folder, "electricity/generators.csv", ",0.03,", ",3e-5,");
    replace_in(folder, "electricity/lines.csv", ",0.02,", ",2e-5,");
    replace_in(folder, "gas/pipes.csv", ",0.02,", ",2e-5,");
    assert_near(optimum_of(folder), 0, 1e-3);
}

/* At the tariff gas would rather deliver nothing, which its first answer gives as rounding errors.
 */
Test(triangle, demand_is_served_though_the_tariff_is_below_the_price_of_gas)
{
    const char *folder = triangle();
    test_write(folder, "electricity/operator.yaml",
               "confidence: 0.9\nrisk_weight: 0.5\nsecond_fuel: off\n");
    test_write(folder, "gas/operator.yaml",
               "curtailment_cost: 100\nconfidence: 0.8\nrisk_weight: 0.3\n");
    test_write(folder, "gas/supplies.csv", "id,node,capacity,price\nf,s,9000,12\nlng,b,2000,21\n");
    cr_assert_eq(assert_agreed(folder)->status, STATUS_OPTIMAL);
}

Test(triangle, whole_units_that_a_distant_quote_ruled_out_are_tried)
{
    const char *folder = triangle();
    replace_in(folder, "study.yaml", "discount_rate: 0.06", "discount_rate: 0");
    test_write(folder, "electricity/profile.csv",
               "day,block,hours,factor\ncold,base,18,0.75\ncold,peak,6,1\nmild,all,24,0\n");
    test_write(folder, "gas/nodes.csv", NODES "s,0,40,70,\na,1000,30,70,A\nb,1500,30,60,B\n");
    test_write(folder, "gas/pipes.csv",
               PIPES "sa,s,a,6000,95,,,,,,\nab,a,b,2500,83,0.02,150,,,,\n"
                     "nab,a,b,1500,38,,,yes,2,30e6,40\nnsb,s,b,2000,42,,,yes,1,60e6,40\n");
    assert_agreed(folder);
}

Test(triangle, the_gap_is_proven_when_gas_weighs_the_tariff_far_more_than_electricity)
{
    const char *folder = triangle();
    test_write(folder, "electricity/operator.yaml", "curtailment_cost: 3000\n");
    test_write(folder, "gas/operator.yaml",
               "curtailment_cost: 100\nconfidence: 0.8\nrisk_weight: 1000\n");
    cr_assert_eq(assert_agreed(folder)->status, STATUS_OPTIMAL);
}

Test(triangle, a_stop_leaves_a_plan_though_all_demand_must_be_served)
{
    const char *folder = triangle();
    test_write(folder, "electricity/operator.yaml",
               "confidence: 0.9\nrisk_weight: 0.5\nsecond_fuel: off\n");
    test_write(folder, "gas/operator.yaml", "confidence: 0.8\nrisk_weight: 0.3\n");
    const Summary *full = meeting_run(meeting_new(folder, 1), negotiation_defaults);
    for (int most = 2; most <= full->rounds; most += most < 12 ? 2 : MAX(full->rounds - most, 1)) {
        Meeting *meeting = meeting_new(folder, 1);
        meeting->max_rounds = most;
        const Summary *summary = meeting_run(meeting, negotiation_defaults);
        cr_assert_leq(summary->rounds, most);
        cr_assert_geq(meeting_cost(meeting), full->bound);
        cr_assert(most < full->rounds || summary->status == full->status);
    }
}
