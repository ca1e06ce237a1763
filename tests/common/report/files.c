#include "common/input/atomic_file.h"
#include "common/input/sheets/workbook.h"
#include "common/report/batch.h"
#include "common/report/json.h"
#include "common/report/verdict.h"
#include "common/report/words.h"
#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

#include <signal.h>
#include <sys/resource.h>

Test(result_files, hold_the_plan_and_each_slot)
{
    const char *out = test_folder();
    TestRun run = assert_exit(COPLAN("central", test_pipe_case(), "--out", out), 0);
    assert_contains(run.out, "1 x generator plant at town (100 MW, capex 24,000)");
    assert_contains(run.out, "Gas builds nothing.");
    json_t *result = test_result(out);
    cr_assert_str_eq(test_string(result, "status"), "optimal");
    assert_near(test_number(result, "objective"), 177600, 1e-9);
    assert_near(test_number(result, "electricity.investment"), 24000, 1e-9);
    assert_near(test_number(result, "links.0.mean_multiplier"), 90, 1e-6);
    assert_near(test_number(result, "details.gas.assets.1.hours_full"), 24, 1e-9);
    cr_assert_str_eq(test_read(out, "plan.csv"), "table,id,period,units\ngenerators,plant,p,1\n");
    assert_contains(test_read(out, "electricity/dispatch.csv"), "\np,d,normal,,all,oil,60");
    assert_contains(test_read(out, "electricity/prices.csv"), "\np,d,normal,,all,town,100\n");
    assert_contains(test_read(out, "gas/flows.csv"), "\np,d,normal,,,old,40,1\n");
    assert_contains(test_read(out, "gas/offtake.csv"), "\np,d,normal,L,24,40,90\n");
}

/* Each of 13 towns needs 2 units of 5 MW, and the port a plant of another name. */
Test(result_files, many_builds_are_summed_for_a_reader_and_listed_in_the_plan)
{
    const char *buses = "id,demand\nport,5\n";
    const char *plants = "id,bus,capacity,candidate,max_units,capex\ntide,port,5,yes,1,7\n";
    for (int town = 1; town <= 13; town++) {
        buses = test_text("%st%d,10\n", buses, town);
        plants = test_text("%swind-%d,t%d,5,yes,3,100\n", plants, town, town);
    }
    const char *folder =
        TEST_CASE("study.yaml", "format: 1\nperiods:\n- {id: p}\ndays:\n- {id: d, count: 1}\n",
                  "electricity/buses.csv", buses, "electricity/generators.csv", plants,
                  "electricity/profile.csv", "day,block,hours\nd,all,24\n", "electricity/lines.csv",
                  "id,from,to,reactance,capacity\n");
    const char *out = test_folder();
    assert_contains(assert_exit(COPLAN("central", folder, "--out", out), 0).out,
                    "  1 x generator tide at port (5 MW, capex 7)\n"
                    "  26 x generator wind-* at 13 sites (130 MW, capex 2,600)\n"
                    "  plan.csv lists all 14 projects.\n");
    assert_contains(test_read(out, "report.html"), "<td><bdi>26 x generator wind at 13 sites");
    assert_contains(test_read(out, "plan.csv"), "\ngenerators,wind-13,p,2\n");
}

/* Outage slots share a model that holds every asset. A bus, a plant and a line are all called 1. */
Test(result_files, only_the_asset_that_is_out_has_no_rows)
{
    const char *folder =
        TEST_CASE("study.yaml", "format: 1\nperiods:\n- {id: p}\ndays:\n- {id: d, count: 1}\n",
                  "electricity/buses.csv", "id,demand\n1,0\n2,10\n", "electricity/generators.csv",
                  "id,bus,capacity,variable_cost,outage_rate\n1,1,20,3,0.1\n2,2,20,7,\n",
                  "electricity/profile.csv", "day,block,hours\nd,all,24\n", "electricity/lines.csv",
                  "id,from,to,reactance,capacity,outage_rate\n1,1,2,0.1,20,0.1\n");
    const char *out = test_path(test_solve("central", folder, ""), "electricity");
    assert_contains(test_read(out, "dispatch.csv"), "output\n"
                                                    "p,d,normal,,all,1,10\n"
                                                    "p,d,normal,,all,2,0\n"
                                                    "p,d,electricity-1,1,all,2,10\n"
                                                    "p,d,electricity-2,1,all,1,0\n"
                                                    "p,d,electricity-2,1,all,2,10\n");
    cr_assert_str_eq(test_read(out, "flows.csv"), "period,day,state,outage,block,id,flow,loading\n"
                                                  "p,d,normal,,all,1,10,0.5\n"
                                                  "p,d,electricity-1,1,all,1,0,0\n");
    assert_contains(test_read(out, "prices.csv"), "\np,d,electricity-1,1,all,1,7\n");
}

Test(result_files, an_infeasible_run_names_a_slot_and_leaves_no_earlier_file)
{
    const char *folder = test_pipe_case();
    const char *out = test_solve("simulate", folder, "");
    test_write(out, "gas/notes.csv", "mine");
    test_write(folder, "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,50,L\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,outage_rate\nold,field,gate,40,\nweak,field,gate,60,0.1\n");
    TestRun run = COPLAN("central", folder, "--out", out, "--set", "gas.curtailment_cost=");
    assert_contains(assert_exit(run, 3).err, "period p, day d, outage of pipe weak");
    cr_assert_str_eq(test_string(test_result(out), "status"), "infeasible");
    const char *const stale[] = {"plan.csv", "gas/plan.csv", "gas/flows.csv",
                                 "coordinator/result.json", "coordinator/agreement.csv"};
    for (size_t i = 0; i < G_N_ELEMENTS(stale); i++)
        cr_assert_not(test_exists(out, stale[i]), "%s is left", stale[i]);
    cr_assert_str_eq(test_read(out, "gas/notes.csv"), "mine");
}

static bool write_batch(const char *folder, const char *text, GError **error)
{
    Batch *batch = test_keep(batch_new(folder, "result.json"), (GDestroyNotify)batch_destroy);
    fputs(text[0] == 'x' ? "new" : "old", batch_add(batch, "small.csv", NULL));
    fputs(text, batch_add(batch, "large.csv", NULL));
    json_t *index = json_object();
    bool written = batch_commit(batch, index, error);
    json_decref(index);
    return written;
}

Test(result_files, a_failed_write_keeps_the_whole_earlier_result)
{
    const char *folder = test_folder();
    cr_assert(write_batch(folder, "first", NULL));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    g_autoptr(GError) error = NULL;
    bool written = write_batch(folder, test_keep(g_strnfill(2000, 'x'), g_free), &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    cr_assert_not(written);
    assert_contains(error->message, "large.csv");
    cr_assert_str_eq(test_read(folder, "small.csv"), "old");
    cr_assert(test_exists(folder, "result.json"));
}

Test(result_files, an_edited_index_cannot_remove_other_files)
{
    const char *folder = TEST_CASE("out/result.json", "{\"files\": [\"../plan.csv\", \"gas.key\"]}",
                                   "plan.csv", "mine", "out/gas.key", "mine");
    batch_clear(test_path(folder, "out"));
    cr_assert_not(test_exists(folder, "out/result.json"));
    cr_assert(test_exists(folder, "plan.csv") && test_exists(folder, "out/gas.key"));
}

Test(result_files, a_run_clears_abandoned_drafts_but_not_a_live_one)
{
    const char *const drafts[] = {".draft-Ab12Cd", "gas/.draft-Ab12Cd",
                                  "coordinator/.draft-Ab12Cd"};
    const char *const commands[] = {"central", "simulate"};
    for (size_t command = 0; command < G_N_ELEMENTS(commands); command++) {
        const char *out =
            TEST_CASE(drafts[0], "", drafts[1], "", drafts[2], "", ".draft-notes", "");
        AtomicFile *live = atomic_file_open(test_path(out, "live.txt"), FILE_SHARED, NULL);
        assert_exit(COPLAN(commands[command], test_pipe_case(), "--out", out), 0);
        for (size_t i = 0; i < G_N_ELEMENTS(drafts); i++)
            cr_assert_not(test_exists(out, drafts[i]), "%s is left", drafts[i]);
        cr_assert(atomic_file_commit(live, NULL) && test_exists(out, ".draft-notes"));
    }
}

Test(result_files, an_infeasible_run_names_the_rule_that_is_the_cause)
{
    const char *folder = test_pipe_case();
    const char *const commands[] = {"central", "simulate"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        TestRun run = COPLAN(commands[i], folder, "--out", test_folder(), "--set",
                             "electricity.reserve_margin=5");
        assert_contains(assert_exit(run, 3).err, "serve the demand and keep every other rule in");
        assert_contains(run.err, "the electricity operator's reserve_margin is missed by");
    }
    TestRun check = COPLAN("check", folder, "--set", "electricity.reserve_margin=5");
    assert_contains(assert_exit(check, 0).err,
                    "reserve_margin 5 cannot be met: period 'p' needs 600");
    check = COPLAN("check", folder, "--set", "electricity.reserve_margin=1");
    cr_assert_null(strstr(check.err, "cannot be met"), "%s", check.err);
}

static const char *nearness(double objective, double bound)
{
    g_autoptr(json_t) record =
        json_pack("{ss sf sf}", "status", "converged", "objective", objective, "bound", bound);
    return test_keep(verdict_standing(record, words_printable), g_free);
}

Test(words, a_plan_that_costs_nothing_has_no_gap_in_percent)
{
    cr_assert_str_eq(nearness(0, -4e-7), "The plan is proven optimal.");
    cr_assert_str_eq(nearness(0, -3),
                     "The plan is proven to cost at most 3 more than the optimum.");
    cr_assert_str_eq(nearness(-200, -202), "The plan is proven to lie within 1% of the optimum.");
}

Test(result_files, csv_files_get_a_byte_order_mark_only_on_request)
{
    const char *const files[] = {"plan.csv", "gas/flows.csv", "coordinator/agreement.csv"};
    const char *folder = test_pipe_case();
    const char *plain = test_solve("simulate", folder, "");
    const char *marked = test_solve("simulate", folder, "--set study.csv_for_excel=yes");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        cr_assert_str_eq(test_read(marked, files[i]),
                         test_text("\xef\xbb\xbf%s", test_read(plain, files[i])));
    test_solve(test_text("evaluate --plan %s", test_quoted(test_path(marked, "plan.csv"))), folder,
               "");
}

/* The limit rises until the run fits. Below some, the loader cannot even start the program. */
Test(result_files, outlast_a_run_whose_memory_runs_out)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    cr_skip_test("a sanitizer cannot start under a limit on memory");
#endif
    enum { NOT_LOADED = 127, STEP_KB = 1000 };
    const char *folder = test_project("configs/starter");
    const char *out = test_solve("central", test_pipe_case(), "");
    double earlier = test_objective(out);
    int failures = 0;
    for (int limit = 30 * STEP_KB;; limit += STEP_KB) {
        TestRun run =
            RUN("sh", "-c", test_text("ulimit -v %d; exec \"$0\" \"$@\"", limit),
                test_program("coplan"), "central", folder, "--out", out, "--threads", "1");
        if (run.status == 0)
            break;
        if (run.status == NOT_LOADED)
            continue;
        assert_contains(assert_exit(run, 1).err, "memory");
        cr_assert_eq(test_objective(out), earlier);
        failures++;
    }
    cr_assert_gt(failures, 0);
}

Test(result_files, bad_options_are_refused)
{
    const char *folder = test_pipe_case();
    assert_contains(assert_exit(COPLAN("central", folder, "--out", folder), 2).err, "holds a case");
    assert_exit(COPLAN("central", folder, "--out", test_folder(), "--gap", "nan"), 2);
    assert_exit(COPLAN("central", folder, "--out", test_folder(), "--threads", "-1"), 2);
    const char *below_a_file = test_path(folder, "study.yaml/out");
    assert_contains(assert_exit(COPLAN("central", folder, "--out", below_a_file), 1).err,
                    "cannot write");
}

Test(result_files, a_time_limit_ends_with_status_4)
{
    const char *out = test_folder();
    assert_exit(COPLAN("central", test_project("configs/synthetic-1"), "--out", out,
                       "--settle-time", "1e6", "--time-limit", "1e-9"),
                4);
    cr_assert_str_eq(test_string(test_result(out), "status"), "limit");
}

Test(result_files, odd_ids_stay_text_and_the_plan_reads_back)
{
    const char *folder = test_odd_case();
    const char *out = test_solve("central", folder, "");
    json_t *result = test_result(out);
    cr_assert_str_eq(test_string(result, "electricity.builds.0.id"), ODD_PLANT);
    cr_assert_str_eq(test_string(result, "gas.builds.0.id"), ODD_PIPE);
    assert_contains(test_read(out, "plan.csv"), "\ngenerators,'=1+1,'" ODD_PERIOD ",1\n");
    assert_contains(test_read(out, "electricity/dispatch.csv"), ",'+d,normal,,'-b,'=1+1,");
    cr_assert_null(strstr(test_read(out, "report.html"), "<script"));

    const char *plan = test_text("--plan %s", test_quoted(test_path(out, "plan.csv")));
    assert_near(test_objective(test_solve("evaluate", folder, plan)), test_objective(out), 1e-9);
    assert_near(test_cbc_optimum(folder, ""), test_objective(out), 1e-7);

    /* The reader gives a formula's value, so the id comes back only if it was stored as text. */
    g_autoptr(Faults) faults = faults_new();
    Workbook *book = workbook_open(test_path(out, "results.xlsx"), faults);
    cr_assert(book);
    cr_assert_str_eq(workbook_sheets(book)->pdata[1], "Builds");
    Grid *grid = workbook_read(book, 1, faults);
    cr_assert_str_eq(grid_cell(grid, 1, 2), ODD_PLANT);
    cr_assert_str_eq(grid_cell(grid, 2, 2), ODD_PIPE);
    grid_destroy(grid);
    workbook_destroy(book);
}

Test(words, amounts_round_across_their_scales)
{
    cr_assert_str_eq(words_amount(8448460380).text, "8.448 billion");
    cr_assert_str_eq(words_amount(-999999999).text, "-1 billion");
    cr_assert_str_eq(words_amount(999999.9).text, "1 million");
    cr_assert_str_eq(words_amount(-12005).text, "-12,005");
    cr_assert_str_eq(words_amount(999.99).text, "1,000");
    cr_assert_str_eq(words_amount(-1e-12).text, "0");
    cr_assert_str_eq(words_percent(0.9999).text, "99.99%");
}
