#include "tests/support/support.h"

#define SI "mgc.units = 'si';\nmgc.sound_speed = 350;\n"
#define JUNCTIONS "mgc.junction = [\n1 3e6 5e6 3e6 0 1\n2 3e6 5e6 3e6 0 1\n];\n"
#define PIPE "mgc.pipe = [\n1 1 2 0.5 50000 0.01 0 5e6 1\n];\n"
/* Gas is free at junction 1 and costs 1 a kilogram at junction 2, which takes 100 kg/s. */
#define TRADE                                                                                      \
    "mgc.receipt = [\n1 1 0 200 0 1 1 0\n2 2 0 200 0 1 1 1\n];\n"                                  \
    "mgc.delivery = [\n1 2 0 150 100 0 1\n];\n"

/* The pipe's K is area / (350 × √1000) = 1.77403e-5, and it has √(5² − 3²) MPa to work with. */
static const double PIPED = 70.9613;

static TestRun import(const char *text, const char *out)
{
    return COPLAN("import", "matgas", test_write(test_folder(), "case.m", text), "--out", out);
}

static double cost_of(const char *text)
{
    const char *folder = test_folder();
    assert_exit(import(text, folder), 0);
    return test_objective(test_solve("central", folder, ""));
}

static double piped_in(const char *text)
{
    return 100 - cost_of(text) / 3600;
}

static const char *faults_of(const char *text)
{
    return assert_exit(import(text, test_folder()), 2).err;
}

Test(matgas, si_values_give_the_cost_of_an_hour)
{
    assert_near(piped_in(SI JUNCTIONS PIPE TRADE), PIPED, 1e-4);
}

Test(matgas, per_unit_values_give_the_same)
{
    assert_near(piped_in(SI "mgc.is_per_unit = 1;\nmgc.base_pressure = 1e6;\nmgc.base_flow = 50;\n"
                            "mgc.base_length = 5000;\nmgc.junction = [1 3 5 3 0 1; 2 3 5 3 0 1];\n"
                            "mgc.pipe = [1 1 2 0.5 10 0.01 0 5 1];\n"
                            "mgc.receipt = [1 1 0 4 0 1 1 0; 2 2 0 4 0 1 1 50];\n"
                            "mgc.delivery = [1 2 0 3 2 0 1];\n"),
                PIPED, 1e-4);
}

/* A standard cubic metre weighs 101325 × 0.6 × 0.02896 / (8.314 × 288) = 0.735300 kg, so a million
 * cubic feet a day are 0.240988 kg/s. */
Test(matgas, us_values_give_the_same)
{
    assert_near(piped_in("mgc.units = 'usc';\nmgc.sound_speed = 350;\nmgc.temperature = 288;\n"
                         "mgc.gas_specific_gravity = 0.6;\n"
                         "mgc.junction = [1 435.113 725.189 0 0 1; 2 435.113 725.189 0 0 1];\n"
                         "mgc.pipe = [1 1 2 19.68504 31.06856 0.01 0 800 1];\n"
                         "mgc.receipt = [1 1 0 900 0 1 1 0; 2 2 0 900 0 1 1 0.240988];\n"
                         "mgc.delivery = [1 2 0 900 414.958 0 1];\n"),
                PIPED, 1e-4);
}

Test(matgas, extension_tables_limit_and_direct_the_flow)
{
    assert_near(
        piped_in(SI JUNCTIONS PIPE TRADE "%column_names% flow_max\nmgc.pipe_data = [20];\n"), 20,
        1e-6);
    assert_near(
        piped_in(SI JUNCTIONS PIPE TRADE "%column_names% flow_direction\nmgc.pipe_data = [-1];\n"),
        0, 1e-6);
}

/* Held at 3.4 MPa, the inlet leaves √(3.4² − 3²) = 1.6 of the 4 MPa. */
Test(matgas, a_slack_junction_or_a_pipe_limits_the_pressure)
{
    assert_near(
        piped_in(SI "mgc.junction = [1 3e6 5e6 3.4e6 1 1; 2 3e6 5e6 3e6 0 1];\n" PIPE TRADE),
        0.4 * PIPED, 1e-4);
    assert_near(piped_in(SI JUNCTIONS "mgc.pipe = [1 1 2 0.5 50000 0.01 0 3.4e6 1];\n" TRADE),
                0.4 * PIPED, 1e-4);
}

/* The narrow candidate adds 0.6^2.5 = 28% to the old pipe: too little. */
Test(matgas, an_expansion_costs_its_construction_alone)
{
    assert_near(cost_of(SI JUNCTIONS PIPE "mgc.receipt = [1 1 0 200 0 1 1 7];\n"
                                          "mgc.delivery = [1 2 0 150 100 0 1];\n"
                                          "mgc.ne_pipe = [1 1 2 0.3 50000 0.01 0 5e6 1 10\n"
                                          "2 2 1 0.4 50000 0.01 0 5e6 1 25];\n"),
                25, 1e-9);
}

Test(matgas, receipts_that_miss_the_deliveries_by_rounding_still_balance)
{
    const char *folder = test_folder();
    TestRun run = import(SI JUNCTIONS PIPE "mgc.receipt = [1 1 0 70 66.6666 0 1];\n"
                                           "mgc.delivery = [1 2 0 70 66.6667 0 1];\n",
                         folder);
    assert_contains(test_text("%s%s", run.out, run.err), "an imbalance of 0.0001 kg/s");
    assert_near(test_objective(test_solve("central", folder, "")), 0, 1e-9);
}

Test(matgas, what_is_left_out_is_listed_with_its_line)
{
    TestRun run =
        import(SI JUNCTIONS PIPE "mgc.pipe_name = [1 2 3];\nmgc.valve = [1 1 2 0];\n" TRADE,
               test_folder());
    const char *said = test_text("%s%s", assert_exit(run, 0).out, run.err);
    assert_contains(said, "case.m:10: the table 'pipe_name'");
    assert_contains(said, "case.m:11: a valve that is out of service");
}

Test(matgas, what_can_change_the_answer_is_refused)
{
    assert_contains(faults_of(SI JUNCTIONS PIPE "mgc.storage = [1 2 3];\n" TRADE),
                    "case.m:10: a case cannot hold the table 'storage'");
    assert_contains(
        faults_of(SI JUNCTIONS TRADE "mgc.ne_pipe = [1 1 2 0.3 50000 0.01 0 4e6 1 10];\n"),
        "a candidate's pressure limit");
}

/* √(0.8 · 8.314 · 288 / (0.6 · 0.02896)) */
Test(matgas, a_derived_speed_of_sound_is_stated)
{
    TestRun run =
        import("mgc.units = 'si';\nmgc.temperature = 288;\nmgc.compressibility_factor = 0.8;\n"
               "mgc.gas_specific_gravity = 0.6;\n" JUNCTIONS PIPE TRADE,
               test_folder());
    assert_contains(assert_exit(run, 0).out, "derived as √(Z·R·T/M) = 332.025 m/s");
}

Test(matgas, faults_are_listed_with_their_lines)
{
    const char *faults =
        faults_of(SI JUNCTIONS "mgc.pipe = [\n1 1 2 0.5 0 0.01 0 5e6 1\n2 1 9 0.5 1 0.01 0 5e6 1\n"
                               "2 1 2 0.5 1 0.01 0 5e6 1\n];\nmgc.is_per_unit = 1;\n"
                               "%column_names% flow_max\nmgc.pipe_data = [1];\n");
    assert_contains(faults, "case.m:8: length is 0");
    assert_contains(faults, "case.m:9: to_junction: unknown junction '9'");
    assert_contains(faults, "case.m:10: pipe: duplicate id '2'");
    assert_contains(faults, "case.m:12: the values are per unit, but base_pressure is missing");
    assert_contains(faults, "case.m:14: pipe_data has 1 rows, but pipe has 3");
    assert_contains(faults_of(JUNCTIONS PIPE), "units is missing");
}

static void assert_published(const char *name, double cost, double last_digit)
{
    const char *folder = test_folder();
    const char *file = test_shared(test_text("data/gasmodels/%s.m", name));
    assert_exit(COPLAN("import", "matgas", file, "--out", folder), 0);
    json_t *result = test_result(test_solve("central", folder, ""));
    cr_assert_str_eq(test_string(result, "status"), "optimal");
    cr_assert_lt(fabs(test_number(result, "objective") - cost), last_digit, "%s", name);
    cr_assert_lt(test_number(result, "gas.worst_violation"), 0.01);
}

/* The least expansion costs that the tests of GasModels.jl state. */
Test(matgas, small_published_optima)
{
    assert_published("A1", 144.45, 0.005);
    assert_published("A2", 1687.46, 0.005);
    assert_published("case-6-ne", 1476, 0.005);
}

Test(matgas, gaslib_published_optima)
{
    test_takes_long();
    assert_published("gaslib-40-E-5", 11.92, 0.01);
    assert_published("gaslib-40-E-10", 32.83, 0.01);
    assert_published("gaslib-40-E-50", 156.06, 0.01);
    assert_published("gaslib-40-E-100", 551.64, 0.01);
    /* The figure stated is 60.43. The optimum is one pipe, which the file prices at 60.440. */
    assert_published("gaslib-135-F-25", 60.44, 1e-6);
}

Test(matgas, an_id_stays_text_in_a_spreadsheet)
{
    const char *folder = test_folder();
    assert_exit(import(SI "mgc.junction = ['=1+1' 3e6 5e6 3e6 0 1; '# 2' 3e6 5e6 3e6 0 1];\n"
                          "mgc.pipe = [1 '=1+1' '# 2' 0.5 50000 0.01 0 5e6 1];\n",
                       folder),
                0);
    assert_contains(test_read(folder, "gas/nodes.csv"), "\n'=1+1,");
}
