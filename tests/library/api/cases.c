/* Checking, reading and changing a case through coplan.h. */
#include "tests/library/api/api.h"

static CoplanFaults *check(CoplanCase *input)
{
    return KEEP(coplan_case_check(input), faults);
}

Test(api_cases, faults_have_file_line_and_cause)
{
    const char *folder = test_copy(test_project("configs/starter"));
    test_write(folder, "gas/supplies.csv", "id,node,capacity,price\nimport,terminal,lots,4.5\n");
    test_write(folder, "gas/remarks.csv", "a\n");
    CoplanCase *input = open_case(folder);
    const CoplanFaults *faults = check(input);
    cr_assert(coplan_faults_have_error(faults));
    cr_assert_eq(coplan_faults_count(faults), 2, "%s", coplan_faults_text(faults));
    cr_assert(coplan_faults_is_warning(faults, 0));
    cr_assert_str_eq(coplan_faults_file(faults, 0), test_path(folder, "gas/remarks.csv"));
    cr_assert(!coplan_faults_is_warning(faults, 1));
    cr_assert_str_eq(coplan_faults_file(faults, 1), test_path(folder, "gas/supplies.csv"));
    cr_assert_eq(coplan_faults_line(faults, 1), 2);
    cr_assert_str_eq(coplan_faults_cause(faults, 1), "capacity must be a number, not 'lots'");
    cr_assert_null(coplan_faults_cause(faults, 2));
    cr_assert_null(coplan_case_summary(input));

    CoplanError *error = NULL;
    cr_assert_null(coplan_central(input, NULL, &error));
    cr_assert_eq(coplan_faults_line(coplan_error_faults(error), 1), 2);
    assert_refused(false, &error, COPLAN_ERROR_BAD_INPUT, "supplies.csv:2: capacity must");
    assert_refused(coplan_case_table(input, "gas.pipes", &error), &error, COPLAN_ERROR_BAD_INPUT,
                   "supplies.csv:2");
    cr_assert_null(coplan_central(input, NULL, NULL));
    assert_refused(coplan_case_open(test_path(folder, "none"), &error), &error,
                   COPLAN_ERROR_BAD_INPUT, "no such folder");
}

Test(api_cases, tables_are_read_with_their_defaults)
{
    CoplanCase *input = open_starter();
    cr_assert_eq(coplan_faults_count(check(input)), 0);
    assert_contains(coplan_case_summary(input), "Two towns");
    const CoplanTable *pipes = case_table(input, "gas.pipes");
    cr_assert_eq(coplan_table_rows(pipes), 2);
    cr_assert(g_strv_contains(coplan_table_columns(pipes), "weymouth"));
    cr_assert_str_eq(coplan_table_texts(pipes, "id")[1], "trunk-loop");
    cr_assert_str_eq(coplan_table_texts(pipes, "candidate")[0], "no");
    cr_assert_eq(coplan_table_numbers(pipes, "capex")[1], 3e7);
    cr_assert(isnan(coplan_table_numbers(pipes, "life")[0]));
    cr_assert_null(coplan_table_numbers(pipes, "id"));
    cr_assert_null(coplan_table_texts(pipes, "colour"));
    const CoplanTable *valves = case_table(input, "gas.valves");
    cr_assert_eq(coplan_table_rows(valves), 0);
    cr_assert_not_null(coplan_table_texts(valves, "id"));
    CoplanError *error = NULL;
    assert_refused(coplan_case_table(input, "gas.pipe", &error), &error, COPLAN_ERROR_BAD_INPUT,
                   "did you mean 'gas.pipes'?");
}

/* A table that its operator read in another way would drop changes in silence. */
Test(api_cases, every_table_can_be_read_and_heeds_changes)
{
    CoplanCase *input = open_starter();
    const char *const *names = coplan_case_tables(input);
    cr_assert(g_strv_contains(names, "electricity.generators"));
    for (; *names; names++) {
        cr_assert_not_null(*coplan_table_columns(case_table(input, *names)));
        coplan_case_set(input, test_text("%s.colour=red", *names));
        assert_contains(coplan_faults_text(check(input)), "unknown column 'colour'");
        cr_assert(coplan_case_undo(input));
    }
    cr_assert(!coplan_case_undo(input));
}

Test(api_cases, a_change_acts_like_an_edit_and_leaves_the_files_alone)
{
    const char *folder = test_copy(test_project("configs/starter"));
    const char *before = test_read(folder, "gas/pipes.csv");
    CoplanCase *input = open_case(folder);
    double usual = coplan_result_objective(run_central(input, NULL));
    cr_assert_eq(coplan_table_numbers(case_table(input, "gas.pipes"), "capex")[1], 3e7);
    cr_assert(coplan_case_set_cell(input, "gas.pipes", 1, "capex", "9e9", NULL));
    coplan_case_set(input, "electricity.risk_weight=0");
    cr_assert_eq(coplan_table_numbers(case_table(input, "gas.pipes"), "capex")[1], 9e9);

    const char *edited = test_copy(folder);
    test_write(edited, "gas/pipes.csv",
               "id,from,to,capacity,candidate,capex,life\ntrunk,terminal,town,1800,,,\n"
               "trunk-loop,terminal,town,1500,yes,9e9,40\n");
    double expected = test_cbc_optimum(edited, "--set electricity.risk_weight=0");
    assert_near(coplan_result_objective(run_central(input, NULL)), expected, 1e-6);
    assert_near(coplan_result_objective(run_simulate(input, simulate_options())), expected, 1e-3);
    cr_assert_str_eq(test_read(folder, "gas/pipes.csv"), before);

    cr_assert(coplan_case_undo(input) && coplan_case_undo(input));
    assert_near(coplan_result_objective(run_central(input, NULL)), usual, 1e-9);
    CoplanError *error = NULL;
    assert_refused(coplan_case_set_cell(input, "gas.pipes", 1, "capx", "1", &error), &error,
                   COPLAN_ERROR_BAD_INPUT, "did you mean 'capex'?");
}

Test(api_cases, one_operator_is_checked_alone)
{
    CoplanCase *input = open_case(test_copy(test_project("configs/starter/gas")));
    assert_contains(coplan_faults_text(check(input)), "there is no study.yaml");
    cr_assert(coplan_case_use_study(input, test_project("configs/starter/study.yaml"), NULL));
    cr_assert(!coplan_faults_have_error(check(input)));
    cr_assert(!g_strv_contains(coplan_case_tables(input), "electricity.buses"));
    cr_assert(!coplan_case_use_study(open_starter(), "study.yaml", NULL));
    cr_assert_eq(coplan_table_numbers(case_table(input, "gas.nodes"), "demand")[1], 1500);
}
