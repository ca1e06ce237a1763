#include "tests/electricity_agent/power_case.h"

static const char *const commands[] = {"central", "simulate --quiet"};

/* The starter case serves all demand, at a curtailment_cost of a million as at any higher one. */
Test(price_ceiling, a_huge_penalty_does_not_change_the_answer)
{
    const char *const settings[] = {
        "electricity.curtailment_cost=1e12",
        "electricity.curtailment_cost=1e15 --set gas.curtailment_cost=1e15"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(commands); k++) {
            const char *out = test_solve(commands[k], test_project("configs/starter"),
                                         test_text("--set %s", settings[i]));
            assert_near(test_objective(out), 1483157693, 1e-8);
            assert_contains(test_string(test_result(out), "warnings.0"),
                            "electricity/operator.yaml: curtailment_cost");
        }
    }
}

/* Of 100 MW, 60 cost 10 and 30 cost 11. The last 10 are lost, or come from a unit as dear. */
Test(price_ceiling, one_that_is_paid_counts_in_full_and_leaves_no_proof)
{
    const PowerCase cases[] = {
        {.settings = "curtailment_cost: 1e12\n",
         .generators = "id,bus,capacity,variable_cost\na,A,60,10\nb,A,30,11\n"},
        {.generators = "id,bus,capacity,variable_cost\na,A,60,10\nb,A,30,11\nc,A,99,1e12\n"},
        {.settings = "curtailment_cost: 1e12\n",
         .generators = "id,bus,capacity,variable_cost,link,heat_rate\na,A,60,10\nb,A,30,1,L,1\n",
         .gas = "100,10"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *out =
            test_solve("simulate --quiet --disclosure joint-cost", power_case(cases[i]), "");
        json_t *result = test_result(out);
        assert_near(test_number(result, "objective"), 24 * (1e13 + 930), 1e-12);
        cr_assert_str_eq(test_string(result, "status"), "converged");
        cr_assert(json_is_true(test_member(result, "electricity.repaired")));
        assert_contains(test_read(out, "report.html"), "its costs corrected");
        if (cases[i].gas)
            cr_assert_str_eq(test_string(test_result(test_path(out, "coordinator")), "status"),
                             "converged");
    }
}
