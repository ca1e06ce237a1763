#include "tests/reference/rows.h"

ParameterizedTestParameters(reference, cbc_finds_the_optimum_on_the_export)
{
    return REFERENCE_ROWS("new-england-1,", "synthetic-1,study.contingencies", "lead-1,");
}

ParameterizedTest(ReferenceRow *row, reference, cbc_finds_the_optimum_on_the_export,
                  .timeout = TEST_SECONDS)
{
    Known known = reference_case(row);
    assert_cost(&known, "cbc", test_cbc_optimum(known.folder, known.options), 0);
}
