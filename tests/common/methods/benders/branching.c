#include "common/methods/benders/solve.h"
#include "tests/support/meeting.h"

typedef struct {
    Workers *workers;
    Problem *problem;
} Fixture;

static Fixture new_england(void)
{
    Case *whole = case_for_test(test_project("configs/new-england-2050"));
    Workers *workers = workers_new(2);
    return (Fixture){workers, problem_new(whole->study, (const Operator *const *)whole->operators,
                                          workers, false)};
}

static void fixture_clear(Fixture *fixture)
{
    problem_destroy(fixture->problem);
    workers_destroy(fixture->workers);
}

Test(branching, a_total_holds_whole_candidates_of_one_size_each_once)
{
    Fixture fixture = new_england();
    const Investment *investment = fixture.problem->investment;
    g_autofree int *uses = g_new0(int, (gsize)investment->count);
    cr_assert_gt(fixture.problem->totals->len, 0);
    for (guint i = 0; i < fixture.problem->totals->len; i++) {
        Terms terms = terms_of(fixture.problem->totals->pdata[i]);
        const Asset *first = investment->decisions[terms.items[0].var].coupling->asset;
        cr_assert_gt(terms.count, 1);
        for (int k = 0; k < terms.count; k++) {
            const Decision *decision = &investment->decisions[terms.items[k].var];
            cr_assert(decision->integer);
            cr_assert_eq(decision->coupling->asset->capacity, first->capacity);
            cr_assert_str_eq(decision->coupling->asset->table, first->table);
            cr_assert_eq(uses[terms.items[k].var]++, 0);
        }
    }
    fixture_clear(&fixture);
}

/* The optimum lies between 1.019663e10 and 1.020236e10. At this gap the tree cannot end so soon. */
Test(branching, a_limit_on_nodes_leaves_a_true_bound_and_a_plan_within_the_emission_cap)
{
    test_takes_long();
    Fixture fixture = new_england();
    Goal goal = open_goal;
    goal.integer = goal.exact = true;
    goal.gap = 1e-5;
    goal.node_limit = 1;
    g_auto(Solution) solution = benders_solve(fixture.problem, &goal);
    cr_assert_eq(solution.status, SOLVE_STOPPED);
    cr_assert_not(solution.best->rough);
    cr_assert(investment_allows(fixture.problem->investment, solution.best->plan));
    cr_assert_leq(solution.bound, 1.020236e10);
    cr_assert_geq(solution.best->upper, 1.019663e10);
    fixture_clear(&fixture);
}
