#include "common/methods/extensive_start.h"

#include "common/methods/benders/master.h"
#include "common/study/numbers.h"
#include "tests/support/meeting.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): a file's text runs over several lines. */
/* Five sizes and no curtailment, so most plans cannot be run. The link `free` costs nothing. */
static const char *sized_case(const char *operator_keys, const char *gas_outage_rate)
{
    return TEST_CASE(
        "study.yaml", "periods: [{id: p}]\ndays: [{id: d, count: 365}]\n",
        "electricity/operator.yaml", operator_keys, "electricity/buses.csv",
        "id,demand\ntown,100\nhill,0\n", "electricity/lines.csv", "id,from,to,reactance,capacity\n",
        "electricity/profile.csv",
        "day,block,hours,factor\nd,night,8,0.5\nd,noon,10,0.9\nd,eve,6,1\n",
        "electricity/series.csv", "series,block,factor\nsun,night,0\nsun,noon,0.8\nsun,eve,0.1\n",
        "electricity/generators.csv",
        test_text("id,bus,capacity,variable_cost,candidate,max_units,capex,availability,"
                  "emission_rate,outage_rate\nsun,hill,1,0,sized,1e7,60000,sun,,\n"
                  "oil,town,1,150,sized,1e7,30000,,0.7,\ncoal,town,1,30,sized,1e7,150000,,1,\n"
                  "gas,town,20,50,,,,,0.4,%s\n",
                  gas_outage_rate),
        "electricity/storage.csv",
        "id,bus,capacity,energy,charge_efficiency,candidate,max_units,capex\n"
        "battery,town,1,6,0.9,sized,1e7,120000\n",
        "electricity/dc_lines.csv",
        "id,from,to,capacity,reverse_capacity,candidate,max_units,capex\n"
        "free,hill,town,1,0,sized,1e7,0\n");
}
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static void assert_start_is_proven(const char *folder)
{
    double optimum = test_cbc_optimum(folder, "");
    Case *whole = case_for_test(folder);
    Workers *workers = test_keep(workers_new(1), (GDestroyNotify)workers_destroy);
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
    g_autofree double *plan = extensive_start(problem, whole->operators, &goal);
    cr_assert_not_null(plan);
    g_autoptr(Evaluation) evaluation =
        evaluation_new(problem, plan, FULL_EVALUATION(ELASTIC_COUPLINGS, false));
    assert_near(evaluation->upper, optimum, 1e-7);
    Master *master = master_new(problem);
    cr_assert_eq(master_solve(master, lower, upper, INFINITY), LP_OPTIMAL);
    assert_near(master_bound(master), optimum, 1e-7);
    master_destroy(master);
    problem_destroy(problem);
}

Test(extensive_start, its_plan_is_optimal_and_its_cuts_alone_prove_that)
{
    assert_start_is_proven(sized_case("risk_weight: 0\n", ""));
    assert_start_is_proven(sized_case("emission_cap: 100000\n", ""));
    assert_start_is_proven(sized_case("risk_weight: 0.5\n", "0.03"));
}

/* The link need carry no more than the sun gives at noon. */
Test(extensive_start, a_size_that_costs_nothing_is_no_larger_than_is_needed)
{
    const char *folder = sized_case("emission_cap: 100000\n", "");
    json_t *result = test_result(test_solve("central", folder, ""));
    cr_assert_str_eq(test_string(result, "status"), "optimal");
    double sun = NAN;
    double link = NAN;
    json_t *builds = test_member(result, "electricity.builds");
    for (size_t i = 0; i < json_array_size(builds); i++) {
        json_t *build = json_array_get(builds, i);
        sun = g_str_equal(test_string(build, "id"), "sun") ? test_number(build, "units") : sun;
        link = g_str_equal(test_string(build, "id"), "free") ? test_number(build, "units") : link;
    }
    assert_near(link, 0.8 * sun, 1e-6);
}
