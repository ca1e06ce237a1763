/* Cases from real data, against the best costs that were known for them. */
#include "tests/support/support.h"

static const double GAP = 1e-3;

static void assert_no_dust(json_t *result, double least)
{
    json_t *builds = test_member(result, "electricity.builds");
    cr_assert_gt(json_array_size(builds), 0);
    for (size_t i = 0; i < json_array_size(builds); i++)
        cr_assert_geq(test_number(json_array_get(builds, i), "units"), least, "%s",
                      test_string(json_array_get(builds, i), "id"));
}

static json_t *assert_planned(const char *command, const char *folder, double known)
{
    json_t *result = test_result(test_solve(command, folder, test_text("--gap %g", GAP)));
    cr_assert_leq(test_number(result, "objective"), known * (1 + GAP));
    assert_no_dust(result, 0.01);
    return result;
}

static void assert_proven(const char *folder, double known, double known_bound)
{
    json_t *result = assert_planned("simulate --quiet --disclosure joint-cost", folder, known);
    cr_assert_str_eq(test_string(result, "status"), "optimal");
    cr_assert(json_is_false(test_member(result, "unfinished")));
    cr_assert_leq(test_number(result, "bound"), known);
    cr_assert_geq(test_number(result, "objective"), known_bound);
    cr_assert_leq(test_number(result, "exchanges"), 60);
}

Test(regions, new_england_is_planned_in_private_at_the_central_cost, .timeout = TEST_SECONDS)
{
    assert_proven(test_project("configs/new-england-2050"), 1.02023545e10, 1.01966372e10);
}

Test(regions, the_demo_builds_no_dust_at_the_default_gap, .timeout = TEST_SECONDS)
{
    json_t *result =
        test_result(test_solve("simulate --quiet", test_project("configs/new-england-2050"), ""));
    cr_assert_leq(test_number(result, "objective"), 1.02023545e10);
    assert_no_dust(result, 0.2);
}

Test(regions, outages_and_scenario_trees_are_proven)
{
    test_takes_long();
    assert_proven(test_shared("regions/rts-outages"), 2.65271996e10, 2.65007015e10);
    assert_proven(test_shared("regions/jpong-tree"), 7.27650988e10, 7.26919619e10);
}

/* Electricity's own part of the gap is an eighth here, so the proof leans on gas's. */
Test(regions, staged_builds_under_a_falling_emission_cap_are_proven)
{
    test_takes_long();
    assert_proven(test_shared("regions/rts-staged"), 3.32718e10, 3.32385e10);
}

/* With the pipes' directions held, no search can prove its gap. */
Test(regions, a_meshed_gas_network_is_planned_well_and_said_to_be_unproven)
{
    test_takes_long();
    const char *const commands[] = {"central", "simulate --quiet"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        json_t *result =
            assert_planned(commands[i], test_shared("regions/rts-pressure"), 1.76346102e10);
        cr_assert_str_eq(test_string(result, "status"), "converged");
        cr_assert(json_is_true(test_member(result, "unfinished")));
    }
}

/* Three stages, four scenarios, 232 outages and Weymouth's law. The bound is that of central's
 * relaxation. An exact operation that sheds gas for no need has cost another 1.4% here. */
Test(regions, a_study_of_full_size_ends_with_a_plan_near_its_bound, .timeout = TEST_SECONDS)
{
    test_takes_long();
    const double bound = 5.07514e10;
    const char *folder = test_shared("regions/rts-full");
    json_t *result = test_result(test_solve("simulate --quiet", folder, "--gap 0.001"));
    cr_assert_geq(test_number(result, "objective"), bound);
    cr_assert_leq(test_number(result, "objective"), 1.01 * bound);
    cr_assert(json_is_true(test_member(result, "unfinished")));
    cr_assert_leq(test_number(result, "exchanges"), 150);
}
