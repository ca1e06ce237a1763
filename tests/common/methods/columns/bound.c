/* The columns' own bound and plan, before the Benders tree can make up for them. */
#include "common/methods/columns/generation.h"
#include "common/study/numbers.h"
#include "library/case/case.h"
#include "tests/support/support.h"

typedef struct {
    Generated generated;
    double fractional; /* the optimum with fractional units */
} Bounds;

static Bounds bounds_of(const char *folder, int depth)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(folder, NULL, faults);
    cr_assert(whole);
    Workers *workers = workers_new(3);
    Problem *problem =
        problem_new(whole->study, (const Operator *const *)whole->operators, workers, false);
    int count = problem->investment->count;
    g_autofree double *lower = numbers_new(count);
    g_autofree double *upper = numbers_new(count);
    for (int i = 0; i < count; i++)
        upper[i] = problem->investment->decisions[i].coupling->upper;
    Goal goal = open_goal;
    goal.lower = lower;
    goal.upper = upper;
    goal.gap = 1e-6;
    g_auto(Solution) relaxed = benders_solve(problem, &goal);
    Bounds bounds = {generation_run(problem, &goal, whole->operators, workers, depth),
                     relaxed.bound};
    test_keep(bounds.generated.plan, g_free);
    problem_destroy(problem);
    workers_destroy(workers);
    return bounds;
}

/* Units of 100 MW cost 1000 a year, and all demand must be served. */
static const char *one_bus(const char *periods, const char *growth, const char *settings)
{
    return TEST_CASE(
        "study.yaml",
        test_text("investment: staged\ndays: [{id: d, count: 365}]\nperiods: [%s]\n", periods),
        "electricity/operator.yaml", settings, "electricity/buses.csv", "id,demand\nA,100\n",
        "electricity/lines.csv", "id,from,to,reactance\n", "electricity/generators.csv",
        "id,bus,capacity,candidate,max_units,capex,life\nunit,A,100,yes,5,1000,1\n",
        "electricity/profile.csv", "day,block,hours\nd,all,24\n", "electricity/growth.csv",
        test_text("period,factor\n%s", growth));
}

/* 150 MW need two units, which stay when demand falls to 50 MW: 4000. Fractions would cost 3000,
 * and so would the periods planned apart. */
Test(columns, prove_what_neither_fractions_nor_single_periods_can)
{
    const char *folder = one_bus("{id: a}, {id: b}", "a,1.5\nb,0.5\n", "risk_weight: 0\n");
    for (int depth = 1; depth <= 3; depth += 2) {
        Bounds bounds = bounds_of(folder, depth);
        assert_near(bounds.fractional, 3000, 1e-6);
        assert_near(bounds.generated.bound, 4000, 1e-6);
        assert_near(bounds.generated.plan[0], 2, 1e-6);
        assert_near(bounds.generated.plan[1], 2, 1e-6);
    }
}

/* The low path has 2 + 2 units and the high one 2 + 4. The mean is 0.75 · 4000 + 0.25 · 6000, and
 * the worse half costs 5000 on average, which counts twice. */
Test(columns, weigh_the_tail_of_a_tree)
{
    const char *folder = one_bus("{id: a}, {id: low, probability: 0.75}, "
                                 "{id: high, parent: a, probability: 0.25}",
                                 "a,1.5\nlow,0.5\nhigh,3.5\n", "risk_weight: 2\nconfidence: 0.5\n");
    for (int depth = 1; depth <= 3; depth += 2) {
        Bounds bounds = bounds_of(folder, depth);
        assert_near(bounds.generated.bound, 4500 + 2 * 5000, 1e-6);
        assert_near(bounds.generated.plan[2], 4, 1e-6);
    }
}

Test(columns, bound_a_coupled_case_between_fractions_and_the_optimum, .timeout = TEST_SECONDS)
{
    const char *folder = test_folder();
    assert_exit(test_coplan("generate --size tiny --periods 2 --scenarios 2 --investment staged "
                            "--buses 2 --nodes 2 --links 1 --days 1 --seed 2 --out %s",
                            test_quoted(folder)),
                0);
    double optimum = test_cbc_optimum(folder, "");
    Bounds bounds = bounds_of(folder, 1);
    cr_assert_gt(bounds.generated.bound, bounds.fractional);
    cr_assert_leq(bounds.generated.bound, optimum * (1 + 1e-6));
}
