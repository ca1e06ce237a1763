#include "tests/reference/rows.h"

ParameterizedTestParameters(reference, central_finds_the_optimum)
{
    return REFERENCE_ROWS("new-england", "synthetic-1,", "pressure-1,", "lead-1,");
}

ParameterizedTest(ReferenceRow *row, reference, central_finds_the_optimum, .timeout = TEST_SECONDS)
{
    Known known = reference_case(row);
    assert_central_solves(&known);
}
