/* Runs, their options, their callback and their results, through coplan.h. */
#include "tests/library/api/api.h"

#include <pthread.h>

static void assert_all_tables_read(const CoplanResult *result)
{
    for (const char *const *name = coplan_result_tables(result); *name; name++)
        cr_assert_not_null(*coplan_table_columns(result_table(result, *name)));
}

Test(api_runs, central_gives_the_optimum_and_evaluate_costs_its_plan)
{
    CoplanCase *input = open_starter();
    const CoplanResult *result = run_central(input, NULL);
    double optimum = test_cbc_optimum(test_project("configs/starter"), "");
    cr_assert_eq(coplan_result_status(result), COPLAN_OPTIMAL);
    assert_near(coplan_result_objective(result), optimum, 1e-6);
    assert_near(coplan_result_bound(result), optimum, 2e-6);
    assert_contains(coplan_result_summary(result), "Status: optimal");
    cr_assert_str_eq(coplan_result_json(result),
                     test_read(coplan_result_folder(result), "result.json"));
    const CoplanTable *plan = result_table(result, "plan");
    cr_assert_eq(coplan_table_rows(plan), 2);
    cr_assert_str_eq(coplan_table_texts(plan, "id")[0], "new-city-gas");
    cr_assert_eq(coplan_table_numbers(plan, "units")[0], 2);
    cr_assert(g_strv_contains(coplan_result_tables(result), "gas.flows"));
    assert_all_tables_read(result);

    CoplanError *error = NULL;
    const char *file = test_path(coplan_result_folder(result), "plan.csv");
    const CoplanResult *costed =
        KEEP(assert_made(coplan_evaluate(input, file, NULL, &error), &error), result);
    assert_near(coplan_result_objective(costed), optimum, 1e-6);
    cr_assert(isnan(coplan_result_bound(costed)));
    file = test_write(test_folder(), "plan.csv", "table,id,units\npipes,trunk,1\n");
    assert_refused(coplan_evaluate(input, file, NULL, &error), &error, COPLAN_ERROR_BAD_INPUT,
                   "plan.csv:2: 'trunk' exists already");
}

Test(api_runs, ids_stay_text_and_warnings_are_kept)
{
    const char *folder =
        TEST_CASE("study.yaml", "format: 1\nperiods: [{id: 2030}]\ndays: [{id: 1, count: 365}]\n",
                  "gas/nodes.csv", "id,demand\n007,10\n", "gas/profile.csv", "day,factor\n1,1\n",
                  "gas/supplies.csv", "id,node,capacity,price\n\"=1,\"\"a\"\"\",007,20,3\n",
                  "gas/old.csv", "a\n");
    const CoplanResult *result = run_central(open_case(folder), NULL);
    const CoplanTable *prices = result_table(result, "gas.prices");
    cr_assert_str_eq(coplan_table_texts(prices, "id")[0], "007");
    cr_assert_str_eq(coplan_table_texts(prices, "period")[0], "2030");
    assert_near(coplan_table_numbers(prices, "price")[0], 3, 1e-9);
    cr_assert_str_eq(coplan_table_texts(result_table(result, "gas.dispatch"), "id")[0], "=1,\"a\"");
    assert_contains(coplan_faults_text(coplan_result_warnings(result)), "old.csv: warning");
}

Test(api_runs, an_infeasible_case_is_a_result)
{
    CoplanCase *input = open_starter();
    coplan_case_set(input, "electricity.reserve_margin=5");
    coplan_case_set(input, "electricity.curtailment_cost=");
    coplan_case_set(input, "electricity.buses.demand*=10");
    const CoplanResult *result = run_central(input, NULL);
    cr_assert_eq(coplan_result_status(result), COPLAN_INFEASIBLE);
    cr_assert(isnan(coplan_result_objective(result)));
    assert_contains(test_text("%s%s", coplan_result_summary(result), coplan_result_advice(result)),
                    "reserve_margin");
    assert_all_tables_read(result);
}

Test(api_runs, results_are_written_and_the_temporary_folder_goes, .timeout = TEST_SECONDS)
{
    CoplanError *error = NULL;
    CoplanResult *result =
        assert_made(coplan_simulate(open_starter(), simulate_options(), &error), &error);
    cr_assert(g_strv_contains(coplan_result_tables(result), "coordinator.rounds"));
    assert_all_tables_read(result);
    const char *temporary = test_text("%s", coplan_result_folder(result));
    const char *target = test_path(test_folder(), "new");
    cr_assert(coplan_result_write(result, target, NULL));
    cr_assert(coplan_result_write(result, temporary, NULL));
    cr_assert(test_exists(temporary, "coordinator/agreement.json"));
    const char *const files[] = {"result.json", "plan.csv", "report.html", "gas/flows.csv",
                                 "coordinator/rounds.csv"};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        cr_assert_str_eq(test_read(target, files[i]), test_read(temporary, files[i]));
    cr_assert(!test_exists(target, "gas/gas.key"));
    assert_refused(coplan_result_write(result, test_copy(test_project("configs/starter")), &error),
                   &error, COPLAN_ERROR_BAD_INPUT, "holds a case");
    assert_refused(coplan_result_write(result, test_path(target, "plan.csv"), &error), &error,
                   COPLAN_ERROR_FAILED, "cannot write");
    coplan_result_destroy(result);
    cr_assert(!test_exists(temporary, "."));

    cr_assert(coplan_result_write(run_central(open_starter(), NULL), target, NULL));
    cr_assert(!test_exists(target, "coordinator/rounds.csv"));
}

Test(api_runs, the_options_carry_the_method_of_a_negotiation, .timeout = TEST_SECONDS)
{
    CoplanOptions *options = simulate_options();
    cr_assert(coplan_options_set_text(options, "method", "admm", NULL));
    cr_assert(coplan_options_set_number(options, "max_rounds", 3, NULL));
    const CoplanResult *result = run_simulate(open_starter(), options);
    const CoplanTable *rounds = result_table(result, "coordinator.rounds");
    cr_assert_gt(coplan_table_rows(rounds), 1);
    cr_assert_str_eq(coplan_table_texts(rounds, "phase")[1], "admm");
    assert_all_tables_read(result);
}

Test(api_runs, a_result_never_gives_another_runs_tables)
{
    CoplanCase *input = open_starter();
    CoplanOptions *options = KEEP(coplan_options_new(), options);
    cr_assert(coplan_options_set_text(options, "out", test_folder(), NULL));
    const CoplanResult *first = run_central(input, options);
    coplan_case_set(input, "gas.supplies.price=4");
    run_central(input, options);
    CoplanError *error = NULL;
    assert_refused(coplan_result_table(first, "plan", &error), &error, COPLAN_ERROR_FAILED,
                   "no longer holds this result");
}

Test(api_runs, options_are_checked)
{
    CoplanCase *input = open_starter();
    CoplanOptions *options = KEEP(coplan_options_new(), options);
    CoplanError *error = NULL;
    const CoplanErrorCode bad = COPLAN_ERROR_BAD_INPUT;
    assert_refused(coplan_options_set_number(options, "thread", 1, &error), &error, bad,
                   "did you mean 'threads'?");
    assert_refused(coplan_options_set_number(options, "threads", 1.5, &error), &error, bad,
                   "whole");
    assert_refused(coplan_options_set_number(options, "gap", NAN, &error), &error, bad, "fraction");
    assert_refused(coplan_options_set_text(options, "gap", "0", &error), &error, bad, "fraction");
    assert_refused(coplan_options_set_number(options, "out", 1, &error), &error, bad, "a text");
    cr_assert(coplan_options_set_text(options, "method", "columns", NULL));
    cr_assert_eq(coplan_result_status(run_central(input, options)), COPLAN_OPTIMAL);
    assert_refused(coplan_simulate(input, options, &error), &error, bad, "cannot be 'columns'");
    cr_assert(coplan_options_set_text(options, "method", NULL, NULL));
    cr_assert(coplan_options_set_number(options, "resume", 1, NULL));
    assert_refused(coplan_central(input, options, &error), &error, bad, "no meaning in central");
    assert_refused(coplan_simulate(input, options, &error), &error, bad, "need the option out");
    cr_assert(coplan_options_set_text(options, "out", test_folder(), NULL));
    cr_assert(coplan_options_set_text(options, "daemons", test_folder(), NULL));
    assert_refused(coplan_simulate(input, options, &error), &error, COPLAN_ERROR_FAILED,
                   "cannot find coplan-coordinator");
}

/* Gives `reply` from the first event of an activity on, or from a round on. */
typedef struct {
    CoplanActivity from;
    int from_round;
    CoplanReply reply;
    pthread_t thread;
    int rounds;
} Listener;

static CoplanReply listen(const CoplanProgress *progress, void *context)
{
    Listener *listener = context;
    cr_assert(pthread_equal(pthread_self(), listener->thread));
    if (coplan_progress_event(progress) == COPLAN_EVENT_ROUND) {
        cr_assert_gt(coplan_progress_round(progress), listener->rounds);
        cr_assert_geq(coplan_progress_primal_residual(progress), 0);
        listener->rounds = coplan_progress_round(progress);
    }
    bool due = coplan_progress_activity(progress) == listener->from &&
               listener->rounds >= listener->from_round;
    return due ? listener->reply : COPLAN_CONTINUE;
}

Test(api_runs, the_callback_stops_or_aborts_a_solve)
{
    CoplanCase *input = open_case(test_project("tests/fixtures/triangle"));
    CoplanOptions *options = KEEP(coplan_options_new(), options);
    const char *out = test_folder();
    cr_assert(coplan_options_set_text(options, "out", out, NULL));
    cr_assert(coplan_options_set_number(options, "settle_time", 0, NULL));
    Listener listener = {COPLAN_SOLVING, .reply = COPLAN_ABORT, .thread = pthread_self()};
    coplan_options_set_progress(options, listen, &listener);
    CoplanError *error = NULL;
    assert_refused(coplan_central(input, options, &error), &error, COPLAN_ERROR_ABORTED, "aborted");
    cr_assert(!test_exists(out, "result.json"));
    listener.reply = COPLAN_STOP;
    cr_assert_eq(coplan_result_status(run_central(input, options)), COPLAN_LIMIT);
    listener.reply = COPLAN_CONTINUE;
    cr_assert_eq(coplan_result_status(run_central(input, options)), COPLAN_OPTIMAL);
}

Test(api_runs, the_callback_stops_or_aborts_a_negotiation, .timeout = TEST_SECONDS)
{
    CoplanCase *input = open_starter();
    CoplanOptions *options = simulate_options();
    cr_assert(coplan_options_set_text(options, "out", test_folder(), NULL));
    Listener listener = {COPLAN_NEGOTIATING, 0, COPLAN_STOP, pthread_self(), 0};
    coplan_options_set_progress(options, listen, &listener);
    CoplanError *error = NULL;
    cr_assert_eq(coplan_result_status(run_simulate(input, options)), COPLAN_LIMIT);

    listener = (Listener){COPLAN_NEGOTIATING, 1, COPLAN_ABORT, pthread_self(), 0};
    assert_refused(coplan_simulate(input, options, &error), &error, COPLAN_ERROR_ABORTED,
                   "aborted");
    cr_assert_gt(listener.rounds, 0);
    listener = (Listener){.thread = pthread_self()};
    cr_assert(coplan_options_set_number(options, "resume", 1, NULL));
    assert_near(coplan_result_objective(run_simulate(input, options)),
                coplan_result_objective(run_central(input, NULL)), 1e-3);
}
