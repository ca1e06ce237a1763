/* Generated cases that mix features, against the cbc program on their extensive form. */
#include "tests/support/claims.h"

#include <criterion/parameterized.h>

enum { QUICK_CASES = 8, LONG_CASES = 60 };

static void free_seeds(struct criterion_test_params *seeds)
{
    cr_free(seeds->params);
}

ParameterizedTestParameters(properties, every_solver_finds_the_optimum)
{
    int count = test_long_run() ? LONG_CASES : QUICK_CASES;
    int *seeds = cr_calloc((size_t)count, sizeof *seeds);
    for (int i = 0; i < count; i++)
        seeds[i] = i + 1;
    return cr_make_param_array(int, seeds, (size_t)count, free_seeds);
}

/* A deep tree under a pressure law can take cbc minutes. */
static const char *size_of(int seed)
{
    if (seed <= QUICK_CASES)
        return seed % 4 == 3 ? "--size tiny --periods 1 --scenarios 1 --flow relaxed"
                             : "--size tiny --periods 2 --scenarios 2 --flow transport";
    return seed % 5 == 0 ? "--size small --periods 2 --flow transport" : "--size tiny";
}

static void assert_seed_is_solved(int seed)
{
    Known known = {
        .label = test_text("generate --mix --seed %d %s%s", seed, size_of(seed),
                           seed % 2 == 0 ? " --timing" : ""),
        .folder = test_folder(),
        .options = "",
        .precision = 1e-6,
    };
    assert_exit(test_coplan("%s --out %s", known.label, test_quoted(known.folder)), 0);
    known.optimum = test_cbc_optimum(known.folder, "");
    cr_assert(isfinite(known.optimum), "%s is infeasible", known.label);
    assert_central_solves(&known);
    if (seed % 3 == 0)
        assert_simulate_solves(&known, "joint-cost", 1e-4);
    else
        assert_simulate_solves(&known, "strict", 1e-3);
}

ParameterizedTest(const int *seed, properties, every_solver_finds_the_optimum,
                  .timeout = TEST_SECONDS)
{
    assert_seed_is_solved(*seed);
}

Test(properties, risk_and_a_daily_fuel_call_for_a_mixture_that_no_slot_can_run)
{
    assert_seed_is_solved(31);
}

Test(properties, sized_pipes_meet_the_lumpy_offtake_of_a_daily_fuel)
{
    assert_seed_is_solved(36);
}
