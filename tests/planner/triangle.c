/* Variants of a small case in which a loop of pipes makes gas's cost far from convex. */
#include "tests/planner/meeting.h"

#define NODES "id,demand,pressure_min,pressure_max,links\n"

static const char *triangle(void)
{
    return test_copy(test_project("tests/fixtures/triangle"));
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
    test_write(
        folder, "gas/pipes.csv",
        "id,from,to,capacity,weymouth,outage_rate,repair_hours,candidate,max_units,capex,life\n"
        "sa,s,a,6000,39,,,,,,\nab,a,b,2500,18,0.02,150,,,,\n"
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
