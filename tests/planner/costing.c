#include "common/methods/benders/costing.h"

#include "common/methods/benders/master.h"
#include "common/study/numbers.h"
#include "tests/planner/meeting.h"

static double *random_plan(GRand *random, const Investment *investment)
{
    double *plan = test_keep(numbers_new(investment->count), g_free);
    for (int i = 0; i < investment->count; i++)
        plan[i] = g_rand_int_range(random, 0, (int)investment->decisions[i].lever->upper + 1);
    return plan;
}

/* The master's bound at a plan may never pass that plan's cost, and meets it once the plan has been
 * costed. Both operators are risk-averse, so a costing has to find the weights between them. */
Test(costing, cuts_bound_every_plan_and_are_tight_at_their_own)
{
    Case *whole = case_for_test(test_project("configs/synthetic-1"));
    Workers *workers = workers_new(1);
    Problem *problem =
        problem_new(whole->study, (const Operator *const *)whole->operators, workers, false);
    Master *master = master_new(problem);
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    for (int trial = 0; trial < 12; trial++) {
        const double *plan = random_plan(random, problem->investment);
        g_autoptr(Costing) costing = costing_new(problem, plan, FULL_COSTING(GIVE_LEVERS, false));
        assert_near(costing->lower, costing->upper, 1e-8);
        cr_assert_eq(master_solve(master, plan, plan, INFINITY), LP_OPTIMAL);
        cr_assert_leq(master_bound(master), costing->upper * (1 + 1e-8));
        master_learn(master, costing);
        cr_assert_eq(master_solve(master, plan, plan, INFINITY), LP_OPTIMAL);
        assert_near(master_bound(master), costing->upper, 1e-7);
    }
    master_destroy(master);
    problem_destroy(problem);
    workers_destroy(workers);
}
