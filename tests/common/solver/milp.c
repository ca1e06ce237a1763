#include "common/solver/milp.h"
#include "tests/support/support.h"

#include <criterion/redirect.h>
#include <signal.h>

enum { ITEMS = 30, ROWS = 3, THREADS = 4 };
static const ExactOptions IN_FULL = {.solves = G_MAXLONG, .most_solves = G_MAXLONG};

/* A knapsack with several rows, which takes hundreds of nodes. A fixed column adds a constant. */
static Program *knapsack(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(Model) model = model_new(false);
    double values[ITEMS] = {0};
    for (int item = 0; item < ITEMS; item++)
        model_integer(model, 0, 1, "item");
    for (int row = 0; row < ROWS; row++) {
        model_row(model, -INFINITY, 25 * ITEMS, NO_TERMS, "room");
        for (Var item = 0; item < ITEMS; item++) {
            double weight = g_rand_double_range(random, 1, 100);
            model_add_term(model, row, item, weight);
            values[item] += 1e6 * (weight + g_rand_double_range(random, 0, 20));
        }
    }
    Var one = model_one(model);
    Program *program = program_new(model);
    for (Var item = 0; item < ITEMS; item++)
        lp_add_cost(program->lp, item, -values[item]);
    lp_add_cost(program->lp, one, 5e9);
    return program;
}

typedef struct {
    MilpOutcome outcome;
    double cost;
} Solved;

static Solved solve(ExactOptions options)
{
    Program *program = knapsack();
    double values[ITEMS + 1] = {0};
    Solved solved = {milp_solve(program, &options, values), 0};
    for (Var var = 0; var <= ITEMS; var++)
        solved.cost += lp_cost(program->lp, var) * values[var];
    program_destroy(program);
    return solved;
}

static double own_optimum(void)
{
    Program *program = knapsack();
    double bound = 0;
    cr_assert_eq(program_solve_exact(program, &bound), LP_OPTIMAL);
    assert_near(bound, lp_objective(program->lp), 1e-8);
    program_destroy(program);
    return bound;
}

static bool stops_after(void *polls)
{
    struct sigaction action;
    sigaction(SIGINT, NULL, &action);
    cr_assert(action.sa_handler == SIG_IGN);
    return --*(int *)polls < 0;
}

Test(milp, the_bound_stays_true_at_a_gap_a_limit_or_a_stop, .init = cr_redirect_stdout)
{
    double optimum = own_optimum();
    Solved full = solve(IN_FULL);
    cr_assert(full.outcome.found && !full.outcome.stopped);
    assert_near(full.cost, optimum, 1e-8);
    assert_near(full.outcome.bound, optimum, 1e-8);

    ExactOptions options = IN_FULL;
    options.gap = 0.05;
    Solved rough = solve(options);
    cr_assert(rough.cost > optimum * (1 + 1e-6) && rough.outcome.bound <= optimum);
    cr_assert_leq(rough.cost - rough.outcome.bound, options.gap * rough.cost);

    Solved limited = solve((ExactOptions){.solves = 10, .most_solves = 10});
    cr_assert(limited.outcome.stopped && limited.outcome.bound < optimum);

    cr_assert(signal(SIGINT, SIG_IGN) != SIG_ERR);
    for (int most = 0; most < 40; most += 3) {
        int polls = most;
        options = IN_FULL;
        options.should_stop = stops_after;
        options.context = &polls;
        Solved stopped = solve(options);
        cr_assert(stopped.outcome.stopped && stopped.outcome.bound < optimum);
        cr_assert_gt(polls, -10);
    }
    cr_assert(fflush(stdout) == 0);
    cr_assert_stdout_eq_str("");
}

static void *solve_briefly(void *solved)
{
    *(Solved *)solved = solve((ExactOptions){.solves = 200, .most_solves = 200});
    return NULL;
}

Test(milp, threads_get_the_same_answer)
{
    Solved solved[THREADS + 1];
    GThread *threads[THREADS];
    solve_briefly(&solved[THREADS]);
    for (int i = 0; i < THREADS; i++)
        threads[i] = g_thread_new("milp", solve_briefly, &solved[i]);
    for (int i = 0; i < THREADS; i++) {
        g_thread_join(threads[i]);
        cr_assert_eq(solved[i].cost, solved[THREADS].cost);
        cr_assert_eq(solved[i].outcome.bound, solved[THREADS].outcome.bound);
    }
}

Test(milp, proves_that_no_whole_numbers_fit)
{
    g_autoptr(Model) model = model_new(false);
    Var x = model_integer(model, 0, 10, "x");
    Var y = model_integer(model, 0, 10, "y");
    model_row(model, 7, 7, TERMS({x, 2}, {y, 4}), "odd");
    Program *program = program_new(model);
    double values[2];
    MilpOutcome outcome = milp_solve(program, &IN_FULL, values);
    cr_assert(!outcome.found && !outcome.stopped && outcome.bound == INFINITY);
    program_destroy(program);
}

Test(milp, cbc_finds_the_optimum_of_a_study_as_a_whole)
{
    g_setenv("COPLAN_CBC", "studies", TRUE);
    const char *out = test_solve("central", test_project("configs/new-england-1"), "");
    assert_near(test_objective(out), 1.6216815e10, 1e-6);
}
