#include "common/solver/mps.h"
#include "tests/support/support.h"

/* Each variable is pushed against another kind of bound or row:
 *     free = -3 (range's lower side), ranged = 7 (range's upper side), below = -2 (upper bound),
 *     whole = 4 (2 × whole ≥ 7, in two entries), fixed = 5, height = 9 (the tangent at 3),
 * so the optimum is -3 - 7 + 2 + 4 + 5 + 9 = 10. */
Test(mps, cbc_reads_every_bound_row_and_name)
{
    g_autoptr(Model) model = model_new(true);
    const char *long_name = test_keep(g_strnfill(400, 'n'), g_free);
    Var free = model_var(model, -INFINITY, INFINITY, "cost");
    Var ranged = model_var(model, 0, INFINITY, "%s1", long_name);
    Var below = model_var(model, -INFINITY, -2, "%s2", long_name);
    Var whole = model_integer(model, 0, INFINITY, "'MARKER'");
    Var fixed = model_var(model, 5, 5, "* مشهد\n$x");
    Var height = model_var(model, 0, INFINITY, "1e5");
    Var argument = model_var(model, 3, 4, "same");
    model_var(model, 0, 1, "same");
    model_row(model, -3, 8, TERMS({free, 1}), "RHS");
    model_row(model, 1, 7, TERMS({ranged, 1}), "RHS");
    model_row(model, 7, INFINITY, TERMS({whole, 1}, {whole, 1}), "twice");
    model_row(model, -INFINITY, INFINITY, TERMS({whole, 1}), "idle");
    model_add_square(model, (Square){height, argument, NO_VAR, 1, 0, 4, false, 0});
    const char *file = test_path(test_folder(), "model.mps");
    Terms objective =
        TERMS({free, 1}, {ranged, -1}, {below, -1}, {whole, 1}, {fixed, 1}, {height, 1});
    cr_assert(mps_write(model, objective, "a title", "A remark.", file, NULL));
    TestRun run = assert_exit(RUN("cbc", file, "solve"), 0);
    assert_contains(run.out, "read with 0 errors");
    cr_assert(g_regex_match_simple("Objective value: +10\\.0000", run.out, 0, 0), "%s", run.out);
}

/* The case's largest cost lies between 10 and 100 million. */
Test(mps, scaled_money_gives_the_same_optimum_in_the_stated_unit)
{
    const char *folder = test_project("configs/starter");
    const char *scratch = test_folder();
    TestRun run = COPLAN("export", folder, "--scale-money", "--mps", test_path(scratch, "a.mps"));
    assert_contains(assert_exit(run, 0).out, "\nMultiply the objective by 100 to get money.\n");
    cr_assert(g_str_has_prefix(test_read(scratch, "a.mps"), "* Multiply the objective by 100 "));
    assert_near(100 * test_cbc_optimum(folder, "--scale-money"), test_cbc_optimum(folder, ""),
                1e-9);
}
