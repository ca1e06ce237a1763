#include "common/solver/program.h"
#include "tests/support/support.h"

/* 100 units come from a source of 60 at 2 and one at 5; the units are far from 1 on purpose. */
Test(lp, duals_and_reduced_costs_are_in_the_callers_units)
{
    g_autoptr(Lp) lp = lp_new(NULL);
    Var cheap = lp_add_var(lp, 0, 60, 2e6, 1e-3);
    Var dear = lp_add_var(lp, 0, INFINITY, 5e6, 1e3);
    Row demand = lp_add_row(lp, 1000, 1000, TERMS({cheap, 10}, {dear, 4}, {dear, 6}), 0);
    cr_assert_eq(lp_solve(lp), LP_OPTIMAL);
    assert_near(lp_objective(lp), (60 * 2 + 40 * 5) * 1e6, 1e-12);
    assert_near(lp_dual(lp, demand), 5e5, 1e-12);
    assert_near(lp_reduced_cost(lp, cheap), -3e6, 1e-12);
}

Test(lp, removing_a_row_restores_feasibility)
{
    enum { TAG = 20 };
    g_autoptr(Lp) lp = lp_new(NULL);
    Var x = lp_add_var(lp, 0, 10, 1, 0.1);
    lp_add_row(lp, 11, INFINITY, TERMS({x, 1}), TAG);
    lp_add_row(lp, 3, INFINITY, TERMS({x, 1}), 0);
    cr_assert_eq(lp_solve(lp), LP_INFEASIBLE);
    lp_remove_tagged(lp, TAG);
    cr_assert_eq(lp_solve(lp), LP_OPTIMAL);
    assert_near(lp_values(lp)[x], 3, 1e-12);
}

/* x² - 6x is least at 3, which is one of the tangents' points. */
Test(lp, a_square_is_drawn_as_far_as_the_optimum_needs)
{
    g_autoptr(Model) model = model_new(false);
    Var x = model_var(model, 0, 8, "x");
    Var square = model_var(model, 0, INFINITY, "square");
    model_add_square(model, (Square){square, x, NO_VAR, 1, 0, 8, false, 0});
    Program *program = program_new(model);
    lp_add_cost(program->lp, square, 1);
    lp_add_cost(program->lp, x, -6);
    cr_assert_eq(program_solve(program), LP_OPTIMAL);
    assert_near(lp_objective(program->lp), -9, 1e-9);
    cr_assert_lt(lp_row_count(program->lp), SQUARE_PIECES / 4);
    program_destroy(program);
}
