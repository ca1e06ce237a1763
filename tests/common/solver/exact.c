#include "common/solver/exact.h"
#include "tests/support/support.h"

enum { ITEMS = 10 };

static void destroy_program(void *program)
{
    program_destroy(program);
}

static double best_by_enumeration(const double *values, const double *weights, double room)
{
    double best = 0;
    for (int set = 0; set < 1 << ITEMS; set++) {
        double value = 0;
        double weight = 0;
        for (int i = 0; i < ITEMS; i++) {
            value += (set >> i & 1) * values[i];
            weight += (set >> i & 1) * weights[i];
        }
        best = weight <= room ? fmax(best, value) : best;
    }
    return best;
}

Test(exact, knapsacks_match_enumeration_and_leave_no_pins)
{
    for (guint32 seed = 1; seed <= 40; seed++) {
        g_setenv("COPLAN_CBC", seed % 2 ? "slots" : "", TRUE);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(Model) model = model_new(false);
        double values[ITEMS];
        double weights[ITEMS];
        Row room = model_row(model, -INFINITY, 150, NO_TERMS, "room");
        for (int i = 0; i < ITEMS; i++) {
            weights[i] = g_rand_int_range(random, 10, 60);
            values[i] = weights[i] + g_rand_int_range(random, 0, 10);
            model_add_term(model, room, model_integer(model, 0, 1, "item"), weights[i]);
        }
        Program *program = test_keep(program_new(model), destroy_program);
        for (Var item = 0; item < ITEMS; item++)
            lp_add_cost(program->lp, item, -values[item]);
        program_solve(program);
        double relaxed = lp_objective(program->lp);
        double bound = 0;
        cr_assert_eq(program_solve_exact(program, &bound), LP_OPTIMAL);
        assert_near(lp_objective(program->lp), -best_by_enumeration(values, weights, 150), 1e-9);
        assert_near(bound, lp_objective(program->lp), 1e-8);
        program_release(program);
        program_solve(program);
        assert_near(lp_objective(program->lp), relaxed, 1e-9);
    }
}

/* Maximises x² + 0.3 x + y² on x + y = 1 with x ≤ 0.8, and x² + y² at least `least`. It has two
 * local optima: 1 at x = 0, and 0.92 at x = 0.8. */
static Program *two_hills(double least)
{
    g_autoptr(Model) model = model_new(false);
    Var x = model_var(model, 0, 0.8, "x");
    Var y = model_var(model, 0, 1, "y");
    Var xx = model_var(model, 0, 1, "xx");
    Var yy = model_var(model, 0, 1, "yy");
    model_row(model, 1, 1, TERMS({x, 1}, {y, 1}), "sum");
    model_row(model, least, INFINITY, TERMS({xx, 1}, {yy, 1}), "least");
    model_add_square(model, (Square){xx, x, NO_VAR, 1, 0, 1, true, 0});
    model_add_square(model, (Square){yy, y, NO_VAR, 1, 0, 1, true, 0});
    Program *program = test_keep(program_new(model), destroy_program);
    lp_add_cost(program->lp, x, -0.3);
    lp_add_cost(program->lp, xx, -1);
    lp_add_cost(program->lp, yy, -1);
    return program;
}

Test(exact, finds_the_global_optimum_on_exact_squares)
{
    Program *program = two_hills(0);
    double bound = 0;
    cr_assert_eq(program_solve_exact(program, &bound), LP_OPTIMAL);
    assert_near(lp_objective(program->lp), -1, 1e-6);
    assert_near(bound, -1, 1e-5);
}

Test(exact, proves_infeasible_what_only_the_relaxation_allows)
{
    Program *program = two_hills(1.1);
    double bound = 0;
    cr_assert_eq(program_solve(program), LP_OPTIMAL);
    cr_assert_eq(program_solve_exact(program, &bound), LP_INFEASIBLE);
}

Test(exact, a_search_that_is_cut_short_claims_nothing)
{
    ExactOutcome outcome =
        exact_solve(two_hills(0),
                    &(ExactOptions){.gap = 1e-6, .tolerance = 1e-5, .solves = 1, .most_solves = 1});
    cr_assert(outcome.stopped);
    cr_assert_eq(outcome.status, LP_FAILED);
    cr_assert_leq(outcome.bound, -1);
}
