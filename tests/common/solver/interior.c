#include "common/solver/lp.h"
#include "tests/support/support.h"

enum { HOURS = 40, PLANTS = 4 };

/* Sizes of plants and of a store, each of which bounds a variable in every hour. Amounts are
 * multiples of `unit`, and no size may exceed `most` of it. */
static Lp *expansion(int seed, double unit, double most)
{
    GRand *random = test_keep(g_rand_new_with_seed((guint32)seed), (GDestroyNotify)g_rand_free);
    g_autoptr(Model) model = model_new(false);
    Var sizes[PLANTS + 1];
    Var levels[HOURS];
    for (int i = 0; i <= PLANTS; i++)
        sizes[i] = model_var(model, i == 1 ? 0.1 * unit : 0, most * unit, "size");
    for (int hour = 0; hour < HOURS; hour++)
        levels[hour] = model_var(model, 0, INFINITY, "level");
    Var cost = model_var(model, -INFINITY, INFINITY, "cost");
    Row sum = model_row(model, 0, 0, TERMS({cost, -1}, {model_one(model), unit}), "sum");
    for (int hour = 0; hour < HOURS; hour++) {
        double demand = unit * g_rand_double_range(random, 1, 2);
        Row balance = model_row(model, demand, demand,
                                TERMS({levels[(hour + 1) % HOURS], -1}, {levels[hour], 0.99}), "b");
        model_row(model, -INFINITY, 0, TERMS({levels[hour], 1}, {sizes[PLANTS], -4}), "full");
        for (int i = 0; i < PLANTS; i++) {
            Var output = model_var(model, 0, INFINITY, "output");
            double share = i < 2 ? 1 : fmax(g_rand_double_range(random, -0.5, 1), 0);
            model_row(model, -INFINITY, 0, TERMS({output, 1}, {sizes[i], -share}), "limit");
            model_add_term(model, balance, output, 1);
            model_add_term(model, sum, output, i < 2 ? 30 + 40 * i : 0);
        }
    }
    Lp *lp = test_keep(lp_new(model), (GDestroyNotify)lp_destroy);
    lp_add_cost(lp, cost, 1);
    for (int i = 0; i <= PLANTS; i++)
        lp_add_cost(lp, sizes[i], HOURS * g_rand_double_range(random, 2, 20));
    return lp;
}

Test(interior, it_finds_the_vertex_of_the_simplex_method_in_any_units)
{
    for (int seed = 0; seed < 18; seed++) {
        double unit = pow(1e3, seed % 3 - 1);
        double most = seed % 2 ? 1e7 : 1.1;
        Lp *plain = expansion(seed, unit, most);
        Lp *started = expansion(seed, unit, most);
        cr_assert_eq(lp_solve(plain), LP_OPTIMAL);
        cr_assert_eq(lp_solve_from_interior(started, NULL, NULL), LP_OPTIMAL, "seed %d", seed);
        assert_near(lp_objective(started) / unit, lp_objective(plain) / unit, 1e-9);
        for (Var size = 0; size <= PLANTS; size++)
            assert_near(lp_values(started)[size] / unit, lp_values(plain)[size] / unit, 1e-7);
    }
}

Test(interior, an_infeasible_program_is_left_to_the_simplex_method)
{
    Lp *lp = expansion(1, 1, 0.2);
    cr_assert_eq(lp_solve_from_interior(lp, NULL, NULL), LP_FAILED);
    cr_assert_eq(lp_solve(lp), LP_INFEASIBLE);
}

static bool third_time(void *asked)
{
    return ++*(int *)asked == 3;
}

Test(interior, a_stop_ends_it_at_once)
{
    int asked = 0;
    cr_assert_eq(lp_solve_from_interior(expansion(1, 1, 9), third_time, &asked), LP_FAILED);
    cr_assert_eq(asked, 3);
}
