#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

#include <gio/gio.h>
#include <signal.h>

static json_t *table_in(const char *out)
{
    return test_json(out, "sweep.json");
}

/* The old pipe is out with a chance of 0.1, which is the whole tail. The plant then costs 177,600
 * with a chance of 0.9, else 264,000: 186,240 on average. Building nothing costs a sure 240,000,
 * which wins once 186,240 + 264,000 w > 240,000 (1 + w), from a risk weight w of 2.24. With the
 * pipe at half its capacity, the plant costs 220,800 or 264,000, which is worse on both counts. */
Test(sweep, finds_the_frontier)
{
    const char *folder = test_pipe_case();
    test_write(folder, "gas/pipes.csv", "id,from,to,capacity,outage_rate\nold,field,gate,40,0.1\n");
    const char *file =
        test_write(test_folder(), "variants.csv",
                   "id,settings\nwhole,\n=half,gas.withhold=old gas.withhold_share=0.5\n");
    const char *out =
        test_solve("sweep", folder,
                   test_text("--method central --variants %s --vary electricity.risk_weight=0,3",
                             test_quoted(file)));
    json_t *table = table_in(out);
    assert_near(test_number(table, "variants.0.expected_cost"), 186240, 1e-9);
    assert_near(test_number(table, "variants.0.cvar"), 264000, 1e-9);
    assert_near(test_number(table, "variants.1.cvar"), 240000, 1e-9);
    const char *const frontier[] = {"yes", "yes", "no", "yes"};
    for (size_t i = 0; i < G_N_ELEMENTS(frontier); i++)
        cr_assert_str_eq(test_string(table, test_text("variants.%zu.frontier", i)), frontier[i]);
    assert_contains(test_read(out, "sweep.csv"), "\n3,'=half electricity.risk_weight=0,");
}

Test(sweep, starts_warm_and_reruns_only_what_is_unfinished_or_changed)
{
    const char *folder = test_pipe_case();
    const char *out = test_folder();
    const char *const command[] = {test_program("coplan"), "sweep", folder, "--out", out, "--vary",
                                   "gas.markup=0,10",      NULL};
    assert_exit(test_run(command), 0);
    const char *second = test_path(out, test_string(table_in(out), "variants.1.folder"));
    cr_assert(test_exists(second, "coordinator/warm-start.json"));
    assert_near(test_number(table_in(out), "variants.1.objective"), 240000, 1e-6);

    remove(test_path(second, "finished"));
    TestRun again = assert_exit(test_run(command), 0);
    assert_contains(again.out, "Finished gas.markup=10");
    cr_assert_null(strstr(again.out, "Finished gas.markup=0"));

    test_write(folder, "electricity/buses.csv", "id,demand\ntown,40\n");
    assert_exit(test_run(command), 0);
    assert_near(test_number(table_in(out), "variants.0.objective"), 24000 + 24 * 40 * 10, 1e-6);
}

Test(sweep, goes_on_after_an_infeasible_first_variant)
{
    json_t *table =
        table_in(test_solve("sweep", test_pipe_case(), "--vary electricity.reserve_margin=5,0"));
    cr_assert_str_eq(test_string(table, "variants.0.status"), "infeasible");
    assert_near(test_number(table, "variants.1.objective"), 177600, 1e-6);
}

Test(sweep, starts_cold_where_a_variant_shares_no_period_with_the_first)
{
    const char *file = test_write(test_folder(), "variants.csv",
                                  "id,settings\nfirst,\nother,'study.periods=[{id: q}]'\n");
    const char *out =
        test_solve("sweep", test_pipe_case(), test_text("--variants %s", test_quoted(file)));
    assert_near(test_number(table_in(out), "variants.1.objective"), 177600, 1e-6);
}

Test(sweep, carries_on_after_an_interrupt, .timeout = TEST_SECONDS)
{
    const char *out = test_folder();
    const char *const command[] = {
        test_program("coplan"), "sweep", test_pipe_case(), "--out", out, "--jobs=1", "--vary",
        "gas.markup=0,1,2,10",  NULL};
    g_autoptr(GSubprocess) process = g_subprocess_newv(
        command, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL);
    char first = 0;
    cr_assert_eq(g_input_stream_read(g_subprocess_get_stdout_pipe(process), &first, 1, NULL, NULL),
                 1);
    g_subprocess_send_signal(process, SIGINT);
    g_subprocess_wait(process, NULL, NULL);
    assert_exit(test_run(command), 0);
    assert_near(test_number(table_in(out), "variants.1.objective"), 177600, 1e-6);
    assert_near(test_number(table_in(out), "variants.3.objective"), 240000, 1e-6);
}

Test(sweep, refuses_every_bad_variant_before_it_runs_any)
{
    const char *out = test_path(test_folder(), "out");
    TestRun run =
        COPLAN("sweep", test_pipe_case(), "--out", out, "--vary", "gas.confidence=0.9,2,x");
    assert_contains(assert_exit(run, 2).err, "gas.confidence=2");
    assert_contains(run.err, "gas.confidence=x");
    cr_assert_not(test_exists(out, ""));
    assert_exit(COPLAN("sweep", test_pipe_case(), "--out", out, "--vary", "gas.markup"), 2);
    assert_exit(COPLAN("sweep", test_pipe_case(), "--out", out, "--vary", "gas.markup=1,1"), 2);
}
