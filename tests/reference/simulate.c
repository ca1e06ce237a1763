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
