#include "tests/reference/rows.h"

ParameterizedTestParameters(reference, strict_finds_the_optimum)
{
    return REFERENCE_ROWS("new-england-1,", "synthetic-1,,");
}

ParameterizedTest(ReferenceRow *row, reference, strict_finds_the_optimum, .timeout = TEST_SECONDS)
{
    Known known = reference_case(row);
    assert_simulate_solves(&known, "strict", 1e-4);
}

ParameterizedTestParameters(reference, joint_cost_finds_the_optimum)
{
    return REFERENCE_ROWS("new-england-1,");
}

ParameterizedTest(ReferenceRow *row, reference, joint_cost_finds_the_optimum,
                  .timeout = TEST_SECONDS)
{
    Known known = reference_case(row);
    assert_simulate_solves(&known, "joint-cost", 1e-4);
}

ParameterizedTestParameters(reference, admm_converges_within_one_percent)
{
    return REFERENCE_ROWS("new-england-1,");
}

ParameterizedTest(ReferenceRow *row, reference, admm_converges_within_one_percent,
                  .timeout = TEST_SECONDS)
{
    Known known = reference_case(row);
    const char *out = test_solve("simulate --quiet --method admm", known.folder, known.options);
    assert_cost(&known, "admm", test_objective(out), 0.01);
    assert_plan_costs_no_more(&known, out);
}
