/* `make test-threads` runs the tests of `central` under ThreadSanitizer. */
#include "tests/support/support.h"

static void assert_same_on_any_threads(const char *command, const char *recipe)
{
    const char *folder = test_folder();
    assert_exit(test_coplan("generate %s --out %s", recipe, test_quoted(folder)), 0);
    const char *one = test_solve(command, folder, "--threads 1");
    const char *three = test_solve(command, folder, "--threads 3");
    cr_assert_str_eq(test_read(one, "plan.csv"), test_read(three, "plan.csv"));
    assert_near(test_objective(three), test_objective(one), 0);
    cr_assert_str_eq(test_read(one, "gas/flows.csv"), test_read(three, "gas/flows.csv"));
    cr_assert_str_eq(test_read(one, "electricity/prices.csv"),
                     test_read(three, "electricity/prices.csv"));
}

Test(threads, central_gives_one_answer, .timeout = TEST_SECONDS)
{
    assert_same_on_any_threads("central", "--seed 5 --outages 2");
}

Test(threads, central_gives_one_answer_with_integers_in_slots, .timeout = TEST_SECONDS)
{
    assert_same_on_any_threads("central", "--size tiny --flow weymouth --second-fuel daily");
}

Test(threads, simulate_gives_one_answer, .timeout = TEST_SECONDS)
{
    assert_same_on_any_threads("simulate --quiet", "--size tiny --seed 3 --outages 2");
}
