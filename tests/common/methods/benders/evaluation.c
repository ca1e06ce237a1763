#include "common/methods/benders/evaluation.h"

#include "common/methods/benders/master.h"
#include "common/methods/benders/solve.h"
#include "common/study/numbers.h"
#include "tests/support/meeting.h"

static double *random_plan(GRand *random, const Investment *investment)
{
    double *plan = test_keep(numbers_new(investment->count), g_free);
    for (int i = 0; i < investment->count; i++)
        plan[i] = g_rand_int_range(random, 0, (int)investment->decisions[i].coupling->upper + 1);
    return plan;
}

/* The master's bound at a plan may never pass that plan's cost, and meets it once the plan has been
 * evaluated. Both operators are risk-averse, so an evaluation has to find the weights between them.
 */
Test(evaluation, cuts_bound_every_plan_and_are_tight_at_their_own)
{
    Case *whole = case_for_test(test_project("configs/synthetic-1"));
    Workers *workers = workers_new(1);
    Problem *problem =
        problem_new(whole->study, (const Operator *const *)whole->operators, workers, false);
    Master *master = master_new(problem);
    GRand *random = test_keep(g_rand_new_with_seed(1), (GDestroyNotify)g_rand_free);
    for (int trial = 0; trial < 12; trial++) {
        const double *plan = random_plan(random, problem->investment);
        g_autoptr(Evaluation) evaluation =
            evaluation_new(problem, plan, FULL_EVALUATION(ELASTIC_COUPLINGS, false));
        assert_near(evaluation->lower, evaluation->upper, 1e-8);
        cr_assert_eq(master_solve(master, plan, plan, INFINITY), LP_OPTIMAL);
        cr_assert_leq(master_bound(master), evaluation->upper * (1 + 1e-8));
        master_pool_cuts(master, evaluation);
        cr_assert_eq(master_solve(master, plan, plan, INFINITY), LP_OPTIMAL);
        assert_near(master_bound(master), evaluation->upper, 1e-7);
    }
    master_destroy(master);
    problem_destroy(problem);
    workers_destroy(workers);
}

Test(evaluation, shortcuts_make_the_cost_an_estimate_but_keep_the_cuts_true)
{
    Case *whole = case_for_test(test_project("configs/synthetic-1"));
    Workers *workers = workers_new(1);
    const Operator *const *operators = (const Operator *const *)whole->operators;
    Problem *problem = problem_new(whole->study, operators, workers, false);
    Problem *judge = problem_new(whole->study, operators, workers, false);
    Master *master = master_new(problem);
    GRand *random = test_keep(g_rand_new_with_seed(2), (GDestroyNotify)g_rand_free);
    int rough = 0;
    for (int trial = 0; trial < 12; trial++) {
        const double *plan = random_plan(random, problem->investment);
        EvaluationGoal goal = FULL_EVALUATION(ELASTIC_COUPLINGS, false);
        g_autoptr(Evaluation) truth = evaluation_new(judge, plan, goal);
        goal.shortcuts.extrapolation_error = trial % 3 == 2 ? 0.1 * truth->upper : 0;
        g_autoptr(Evaluation) evaluation = evaluation_new(problem, plan, goal);
        rough += evaluation->rough;
        if (!evaluation->rough)
            assert_near(evaluation->upper, truth->upper, 1e-8);
        master_pool_cuts(master, evaluation);
        cr_assert_eq(master_solve(master, plan, plan, INFINITY), LP_OPTIMAL);
        cr_assert_leq(master_bound(master), truth->upper * (1 + 1e-8));
    }
    cr_assert_eq(rough, 4);
    master_destroy(master);
    problem_destroy(problem);
    problem_destroy(judge);
    workers_destroy(workers);
}

Test(evaluation, a_solve_that_runs_out_of_work_says_so_and_keeps_a_true_bound)
{
    Case *whole = case_for_test(test_project("configs/synthetic-1"));
    Workers *workers = workers_new(1);
    Solution solutions[2];
    for (int limited = 0; limited < 2; limited++) {
        Problem *problem =
            problem_new(whole->study, (const Operator *const *)whole->operators, workers, false);
        Goal goal = open_goal;
        goal.integer = true;
        goal.work_limit = limited ? 1 : INFINITY;
        solutions[limited] = benders_solve(problem, &goal);
        problem_destroy(problem);
    }
    double optimum = solutions[0].best->upper;
    cr_assert_eq(solutions[0].status, SOLVE_DONE);
    cr_assert_eq(solutions[1].status, SOLVE_STOPPED);
    cr_assert_geq(solutions[1].best->upper, optimum * (1 - 1e-8));
    cr_assert_lt(solutions[1].bound, optimum * (1 - 1e-5));
    solution_clear(&solutions[0]);
    solution_clear(&solutions[1]);
    workers_destroy(workers);
}
