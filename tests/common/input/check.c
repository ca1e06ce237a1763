#include "tests/common/input/sample.h"
#include "tests/support/pipe_case.h"

#include <glib/gstdio.h>

typedef struct {
    const char *file;
    const char *old;
    const char *new;
    const char *message;
} Change;

static const Change FAULTS[] = {
    {"electricity/lines.csv", "port-city,port", "port-city,prot",
     "lines.csv:3: from: unknown id 'prot', which is not in buses.csv; did you mean 'port'?"},
    {"electricity/lines.csv", "0.1,200,yes", "0,200,yes", "lines.csv:4: reactance must be"},
    {"electricity/generators.csv", "new-city-gas", "city-oil", "generators.csv:6: duplicate id"},
    {"electricity/generators.csv", "350", "-350", "generators.csv:3: capacity must be"},
    {"electricity/buses.csv", "400", "many", "buses.csv:4: demand must be a number, not 'many'"},
    {"electricity/operator.yaml", "risk_weight", "risk_wieght",
     "operator.yaml:3: unknown key 'risk_wieght'; did you mean 'risk_weight'?"},
    {"gas/supplies.csv", "node,capacity", "node,capasity",
     "supplies.csv:2: unknown column 'capasity'; did you mean 'capacity'?"},
    {"gas/nodes.csv", ",city-gate", ",", "no node serves link 'city-gate'"},
    {"study.yaml", "late, years: 5", "late, years: 5, probability: 0.9",
     "study.yaml:12: the probabilities of the periods that follow 'early' sum to 0.9"},
};

Test(check, lists_every_fault_at_once)
{
    const char *folder = starter_with("study.yaml", "Two towns", "Faulty");
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++)
        replace_in(folder, FAULTS[i].file, FAULTS[i].old, FAULTS[i].new);
    TestRun run = assert_exit(COPLAN("check", folder), 2);
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++)
        assert_contains(run.err, FAULTS[i].message);
    cr_assert_str_eq(run.out, "");
}

static void assert_each(const Change *changes, size_t count, int status)
{
    for (const Change *change = changes; change < changes + count; change++) {
        const char *folder = starter_with(change->file, change->old, change->new);
        const char *said = assert_exit(COPLAN("check", folder), status).err;
        assert_contains(said, change->message);
    }
}

Test(check, refuses_an_unsound_study)
{
    static const Change changes[] = {
        {"study.yaml", "format: 1", "format: 2", "study.yaml:3: this release reads format 1"},
        {"study.yaml", "id: late,", "id: late, parent: erly,",
         ":12: parent 'erly' is not a period listed above this one; did you mean 'early'?"},
        {"study.yaml", "id: late, years: 5", "id: late, years: 4, parent: null",
         "every path must span the same years"},
        {"study.yaml", "years: 5", "years: 5000", "beyond the limit of 1000 years"},
        {"study.yaml", "id: mild", "id: winter", ":17: duplicate id 'winter'"},
        {"study.yaml", "days:", "day:", "unknown key 'day'; did you mean 'days'?"},
        {"study.yaml", "0.06", "6", ":6: discount_rate must be from 0 to 1, not 6; for a"},
        {"electricity/lines.csv", "yes", "sized", "lines.csv:4: candidate cannot be 'sized'"},
        {"electricity/generators.csv", "yes,2", "yes,2.5", ":5: max_units must be whole"},
    };
    assert_each(changes, G_N_ELEMENTS(changes), 2);
}

Test(check, warns_of_likely_slips)
{
    static const Change changes[] = {
        {"electricity/buses.csv", "400", "400000",
         "warning: peak demand, 500125, is above all capacity, 1200"},
        {"electricity/generators.csv", "350", "350000", "times peak demand"},
        {"gas/supplies.csv", "7000", "7", "nodes.csv: warning: peak demand, 1700, is above"},
        {"gas/nodes.csv", "town,", "farm,0,\ntown,", "nodes.csv:4: warning: 'farm' is isolated"},
        {"electricity/lines.csv", "0.01", "0.98", "lines.csv:3: warning: outage_rate 0.98 means"},
        {"gas/pipes.csv", "yes", "", "pipes.csv:4: warning: 'trunk-loop' has a capex"},
        {"study.yaml", "275", "6600", "warning: the days' counts sum to 6690"},
    };
    assert_each(changes, G_N_ELEMENTS(changes), 0);
}

Test(check, a_misspelt_file_is_not_left_out_in_silence)
{
    static const char *const moves[][3] = {
        {"electricity/growth.csv", "electricity/grwoth.csv", "did you mean 'growth.csv'?"},
        {"electricity/growth.csv", "electricity/growth.ods", "save it as .xlsx or CSV"},
        {"gas/operator.yaml", "gas/operator.yml", "did you mean 'operator.yaml'?"},
        {"gas", "Gas", "did you mean 'gas'?"},
        {"gas/nodes.csv", "gas/points.csv", "nodes.csv: the file is missing"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        const char *folder = test_copy(test_project("configs/starter"));
        cr_assert_eq(g_rename(test_path(folder, moves[i][0]), test_path(folder, moves[i][1])), 0);
        const char *said = assert_exit(COPLAN("check", folder), 2).err;
        assert_contains(said, moves[i][2]);
    }
}

Test(check, refuses_overrides_that_would_do_nothing)
{
    TestRun run =
        COPLAN("check", test_project("configs/starter"), "--set", "electricty.confidence=0.9",
               "--set", "gas.flwo=relaxed", "--set", "discount_rate=0");
    assert_exit(run, 2);
    assert_contains(run.err, "unknown scope 'electricty'; did you mean 'electricity'?");
    assert_contains(run.err, "unknown key 'flwo'; did you mean 'flow'?");
    assert_contains(run.err, "--set discount_rate=0: expected SCOPE.KEY=VALUE");
}

Test(check, takes_one_operators_folder_alone)
{
    const char *whole = test_project("configs/starter");
    TestRun run = assert_exit(COPLAN("check", test_path(whole, "gas")), 0);
    assert_contains(run.out, "\ngas\n  nodes        2\n");
    cr_assert_null(strstr(run.out, "generators"));

    const char *apart = test_copy(test_path(whole, "electricity"));
    run = assert_exit(COPLAN("check", apart), 2);
    assert_contains(run.err, "name it with --study");
    run = assert_exit(COPLAN("check", apart, "--study", test_path(whole, "study.yaml")), 0);
    assert_contains(run.out, "generators   2 existing, 2 candidates");
}

Test(check, counts_a_retirable_row_as_existing)
{
    const char *folder = test_pipe_case();
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,candidate,max_units\nold,town,60,retirable,2\nnew,town,50,yes,3\n");
    assert_contains(assert_exit(COPLAN("check", folder), 0).out,
                    "1 existing, 1 candidate, 0 that can fail; 120 MW in service");
}

Test(check, every_example_is_clean)
{
    const char *list = assert_exit(COPLAN("init", "--list"), 0).out;
    assert_contains(list, "new-england-1\n");
    g_auto(GStrv) names = g_strsplit(list, "\n", -1);
    for (char **name = names; **name; name++) {
        TestRun run = assert_exit(COPLAN("check", test_path(test_project("configs"), *name)), 0);
        cr_assert_str_eq(run.err, "", "%s", run.err);
    }
}

Test(init, writes_a_case_and_overwrites_nothing)
{
    const char *folder = test_path(test_folder(), "new/case");
    assert_exit(COPLAN("init", folder), 0);
    assert_exit(COPLAN("check", folder), 0);
    test_write(folder, "study.yaml", "mine");
    assert_exit(COPLAN("init", folder), 2);
    cr_assert_str_eq(test_read(folder, "study.yaml"), "mine");
    TestRun run = assert_exit(COPLAN("init", test_folder(), "--example", "korasan"), 2);
    assert_contains(run.err, "did you mean 'khorasan'?");
}

/* The fixture is never edited: later releases must open it and give it the same meaning. The
 * figure is what the cbc program finds on its export. */
Test(format_1, a_case_keeps_its_meaning)
{
    const char *folder = test_project("tests/fixtures/format-1/case");
    assert_near(test_objective(test_solve("central", folder, "--gap 1e-7")), 1483157693.4, 1e-6);
}

Test(options, a_word_that_is_no_choice_is_refused)
{
    const char *folder = test_pipe_case();
    TestRun run = COPLAN("central", folder, "--out", test_folder(), "--method", "guess");
    assert_contains(assert_exit(run, 2).err, "--method must be benders, columns or columns-async");
    run = COPLAN("simulate", folder, "--out", test_folder(), "--disclosure", "all");
    assert_contains(assert_exit(run, 2).err, "--disclosure must be strict or joint-cost");
}

Test(check, lines_and_pipes_may_be_absent_only_with_one_site)
{
    const char *folder = TEST_CASE(
        "study.yaml", "format: 1\nperiods: [{id: p}]\ndays: [{id: d, count: 1}]\n",
        "electricity/buses.csv", "id,demand\na,1\n", "electricity/generators.csv",
        "id,bus,capacity\ng,a,2\n", "electricity/profile.csv",
        "day,block,hours,factor\nd,all,24,1\n", "gas/nodes.csv", "id,demand\nn,1\n",
        "gas/supplies.csv", "id,node,price\ns,n,1\n", "gas/profile.csv", "day,factor\nd,1\n");
    assert_near(test_objective(test_solve("central", folder, "")), 24, 1e-9);
    test_write(folder, "electricity/buses.csv", "id,demand\na,1\nb,0\n");
    test_write(folder, "gas/nodes.csv", "id,demand\nn,1\nm,0\n");
    TestRun run = assert_exit(COPLAN("check", folder), 2);
    assert_contains(run.err, "lines.csv: the file is missing");
    assert_contains(run.err, "pipes.csv: the file is missing");
}
