#include "tests/support/support.h"

/* Each member holds the rows of a table, or further statements. */
typedef struct {
    const char *bus;
    const char *gen;
    const char *gencost;
    const char *branch;
    const char *more;
    const char *options;
} Matpower;

#define BUS(number, type, demand, shunt)                                                           \
#number " " #type " " #demand " 0 " #shunt " 0 1 1 0 1 1 1 1;"
#define GEN(bus, status, most, least) #bus " 0 0 0 0 1 100 " #status " " #most " " #least ";"
#define BRANCH(from, to, r, x, rating, tap, shift, status, angle)                                  \
#from " " #to " " #r " " #x " 0 " #rating " 0 0 " #tap " " #shift " " #status " -" #angle      \
          " " #angle ";"

#define DC_LINE(from, to, least, most, loss0, loss1)                                               \
    "mpc.dcline = [" #from " " #to " 1 0 0 0 0 1 1 " #least " " #most " 0 0 0 0 " #loss0           \
    " " #loss1 "];\n"

static const char *or_else(const char *text, const char *fallback)
{
    return text ? text : fallback;
}

/* By default, bus 2 draws 100 MW, and makes it at 50 unless bus 1 sends it at 10. The tables start
 * on lines 3, 4, 5 and 6. */
static TestRun import(Matpower file, const char *out)
{
    const char *text = test_text(
        "mpc.version = '2';\nmpc.baseMVA = 100;\nmpc.bus = [%s];\nmpc.gen = [%s];\n"
        "mpc.gencost = [%s];\nmpc.branch = [%s];\n%s",
        or_else(file.bus, BUS(1, 3, 0, 0) BUS(2, 1, 100, 0)),
        or_else(file.gen, GEN(1, 1, 200, 0) GEN(2, 1, 200, 0)),
        or_else(file.gencost, "2 0 0 2 10 0; 2 0 0 2 50 0"),
        or_else(file.branch, BRANCH(1, 2, 0, 0.1, 0, 0, 0, 1, 360)), or_else(file.more, ""));
    return test_coplan("import matpower %s --out %s %s",
                       test_quoted(test_write(test_folder(), "case.m", text)), test_quoted(out),
                       or_else(file.options, ""));
}

static double cost_of_case(const char *folder)
{
    return test_objective(test_solve("central", folder, ""));
}

static double cost_of(Matpower file)
{
    const char *folder = test_folder();
    assert_exit(import(file, folder), 0);
    return cost_of_case(folder);
}

static double cost_when_sending(double flow)
{
    return 10 * flow + 50 * (100 - flow);
}

static const double degree = 100 * G_PI / 180; /* MW for each degree across a reactance of 1 */

/* The first branch is full at 20 MW. The second has 0.1 · 2 of reactance, so it carries 10 MW and
 * what a degree of shift adds. In series it has (0.2² + 0.1²) / 0.1 = 0.5, and carries 4 MW. */
Test(matpower, taps_and_shifts_count_unless_the_susceptance_is_series)
{
    Matpower file = {.branch = BRANCH(1, 2, 0, 0.1, 20, 0, 0, 1, 360)
                         BRANCH(1, 2, 0.2, 0.1, 0, 2, -1, 1, 360)};
    assert_near(cost_of(file), cost_when_sending(30 + degree / 0.2), 1e-7);
    file.options = "--susceptance series";
    assert_near(cost_of(file), cost_when_sending(24), 1e-7);
}

Test(matpower, angle_limits_hold_unless_both_are_zero)
{
    assert_near(cost_of((Matpower){.branch = BRANCH(1, 2, 0, 0.1, 0, 0, 0, 1, 2)}),
                cost_when_sending(2 * degree / 0.1), 1e-7);
    assert_near(cost_of((Matpower){.branch = BRANCH(1, 2, 0, 0.1, 0, 0, 0, 1, 0)}), 1000, 1e-7);
}

/* Beside 0.1, a reactance of −0.5 sends a fifth back: 50 MW on the first bring 40. */
Test(matpower, a_reactance_may_be_negative)
{
    Matpower file = {.branch = BRANCH(1, 2, 0, 0.1, 50, 0, 0, 1, 360)
                         BRANCH(1, 2, 0, -0.5, 0, 0, 0, 1, 360)};
    assert_near(cost_of(file), cost_when_sending(40), 1e-7);
}

/* The branch is out, so each bus stands alone. Bus 1 draws its shunt of 30 less 10. The free unit
 * is out of service, and the isolated bus 3 does not count. */
Test(matpower, islands_shunts_and_rows_out_of_service)
{
    Matpower file = {
        .bus = BUS(1, 3, -10, 30) BUS(2, 3, 100, 0) BUS(3, 4, 999, 0),
        .gen = GEN(1, 1, Inf, 0) GEN(2, 1, 200, 0) GEN(2, 0, 200, 0) GEN(3, 1, 9, 9),
        .gencost = "2 0 0 2 10 0; 2 0 0 2 50 0; 2 0 0 2 0 7; 2 0 0 2 1 7",
        .branch = BRANCH(1, 2, 0, 0.1, 0, 0, 0, 0, 360) BRANCH(2, 3, 0, 0.1, 0, 0, 0, 1, 360),
    };
    assert_near(cost_of(file), 20 * 10 + 100 * 50, 1e-7);
}

/* Unit 2 must give 30 MW, which its points price at 1,500. Unit 3 draws 5 to 20 MW and values them
 * at 12, so it takes 20 while unit 1 is at a slope of 1 + 2 · 0.05 · 90 = 10. Unit 1 is far larger
 * than its output, which is where tangents are least exact. */
Test(matpower, costs_of_every_shape)
{
    Matpower file = {
        .gen = GEN(1, 1, 5000, 0) GEN(2, 1, 200, 30) GEN(2, 1, -5, -20),
        .gencost = "2 0 0 4 0 0.05 1 7 0 0; 1 0 0 3 0 0 50 2500 200 20000; 2 0 0 2 12 0 0 0 0 0",
    };
    assert_near(cost_of(file), (0.05 * 90 * 90 + 90 + 7) + 1500 - 20 * 12, 1e-5);
}

/* A twin of the 40 MW branch saves 1,600 for its 900, though nothing needs it. */
Test(matpower, candidate_branches_are_read_by_their_column_names)
{
    Matpower file = {.branch = BRANCH(1, 2, 0, 0.1, 40, 0, 0, 1, 360),
                     .more = "%column_names% construction_cost f_bus t_bus br_x rate_a\n"
                             "mpc.ne_branch = [900 1 2 0.1 40];\n"};
    assert_near(cost_of(file), 900 + cost_when_sending(80), 1e-7);
    file.options = "--expansion-only";
    assert_near(cost_of(file), 0, 1e-7);
}

Test(matpower, an_infeasible_file_exits_3)
{
    const char *folder = test_folder();
    Matpower file = {.gen = GEN(1, 1, 200, 0) GEN(2, 1, 10, 0),
                     .branch = BRANCH(1, 2, 0, 0.1, 0, 0, 0, 1, 2)};
    assert_exit(import(file, folder), 0);
    assert_exit(COPLAN("central", folder, "--out", test_folder()), 3);
}

Test(matpower, lists_what_it_leaves_out)
{
    const char *folder = test_folder();
    Matpower file = {.gencost = "2 500 0 2 10 0; 2 500 0 2 50 0", .more = "mpc.areas = [1 1];"};
    const char *listed = assert_exit(import(file, folder), 0).out;
    assert_contains(listed,
                    "case.m:5: start-up and shut-down costs, as every unit runs (and 1 more)");
    assert_contains(listed, "case.m:7: the table 'areas', of 1 row");
    assert_contains(test_read(folder, "import.txt"), "case.m:7: the table 'areas'");
}

Test(matpower, what_can_change_the_answer_is_left_out_only_on_request)
{
    const struct {
        Matpower file;
        const char *loss;
    } files[] = {
        {{.more = "mpc.storage = [1 2 3];"}, "case.m:7: a case cannot hold the table 'storage'"},
        {{.more = "mpc.if.lims = [1 -5 5];"}, "the table 'if.lims'"},
        {{.bus = BUS(1, 3, 0, 0) BUS(2, 3, 100, 0)}, "a second reference bus"},
        {{.gen = GEN(1, 1, Inf, 0) GEN(2, 1, 0, -Inf)}, "trade without limit"},
        {{.more = DC_LINE(1, 2, -9, 9, 0, 0) "mpc.dclinecost = [2 0 0 2 3 0];"}, "dclinecost"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *folder = test_folder();
        Matpower file = files[i].file;
        const char *said = assert_exit(import(file, folder), 2).err;
        assert_contains(said, files[i].loss);
        assert_contains(said, "--accept-loss");
        file.options = "--accept-loss";
        assert_exit(import(file, folder), 0);
        assert_contains(test_read(folder, "import.txt"), "though it can change the answer");
    }
}

static double cost_over(const char *dc_line)
{
    return cost_of((Matpower){.branch = "", .more = dc_line});
}

/* (1 − LOSS1) · PF − LOSS0 arrives. Backwards, PMIN limits what `to` gives, LOSS0 included. */
Test(matpower, a_dcline_keeps_to_the_formats_law_in_both_directions)
{
    assert_near(cost_over(DC_LINE(1, 2, 0, 80, 1, 0.05) "mpc.dclinecost = [2 0 0 2 3 0];"),
                80 * 13 + 25 * 50, 1e-7);
    assert_near(cost_over(DC_LINE(2, 1, -41, 80, 1, 0.2)), 41 * 10 + 50 * 50, 1e-7);
    assert_near(cost_over(DC_LINE(2, 1, -30, -10, 0, 0)), cost_when_sending(30), 1e-7);
}

/* Unit 2 buys at 50 all that unit 1 has left. */
Test(matpower, an_infinite_pmin_draws_all_that_there_is)
{
    assert_near(cost_of((Matpower){.gen = GEN(1, 1, 200, 0) GEN(2, 1, 0, -Inf)}),
                200 * 10 - 100 * 50, 1e-7);
}

Test(matpower, rts_gmlc_costs_what_is_published_with_its_dc_line)
{
    const char *folder = test_folder();
    assert_exit(
        COPLAN("import", "matpower", test_shared("data/rts-gmlc/RTS_GMLC.m"), "--out", folder), 0);
    assert_contains(test_read(folder, "electricity/dc_lines.csv"), "dcline-1,113,316,100,100");
    cr_assert_lt(fabs(cost_of_case(folder) - 225806.07), 0.005);
}

Test(matpower, faults_name_their_lines_and_nothing_is_written)
{
    const char *parent = test_folder();
    Matpower file = {
        .bus = BUS(1, 3, many, 0) BUS(2, 1, 100, 0) BUS(2, 1, 0, 0),
        .gen = GEN(9, 1, 200, 0) GEN(2, 1, 10, 20),
        .gencost = "2 0 0 2 10 0 0 0; 2 0 0 4 1 0 0 0",
        .branch = BRANCH(1, 2, 0, 0, 0, 0, 0, 1, 360),
        .more = "mpc.ne_branch = [1 2 3];",
    };
    const char *faults = assert_exit(import(file, test_path(parent, "case")), 2).err;
    assert_contains(faults, "case.m:3: Pd: 'many' is not a number");
    assert_contains(faults, "case.m:3: bus 2 is already on line 3");
    assert_contains(faults, "case.m:4: bus: there is no bus 9");
    assert_contains(faults, "case.m:4: Pmin 20 is above Pmax 10");
    assert_contains(faults, "case.m:5: a cost may be quadratic at most");
    assert_contains(faults, "case.m:6: br_x");
    assert_contains(faults, "case.m:7: a row of 'ne_branch' needs 14 values");

    /* This one is found by the reader of the written case. */
    file = (Matpower){.branch = BRANCH(1, 2, 0, 0.1, -5, 0, 0, 1, 360)};
    assert_contains(assert_exit(import(file, test_path(parent, "case")), 2).err,
                    "case.m:6: as a row of electricity/lines: capacity");
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    cr_assert_null(g_dir_read_name(entries));
}

Test(matpower, a_missing_base_is_no_guess)
{
    const char *file = test_write(test_folder(), "case.m", "mpc.bus = [" BUS(1, 3, 0, 0) "];\n");
    TestRun run = assert_exit(COPLAN("import", "matpower", file, "--out", test_folder()), 2);
    assert_contains(run.err, "'baseMVA' is missing");
    assert_contains(run.err, "'gen' is missing");
}

Test(matpower, replaces_an_earlier_import_but_no_edited_case)
{
    const char *folder = test_folder();
    assert_exit(import((Matpower){.gencost = "1 0 0 2 0 0 9 9; 1 0 0 2 0 0 9 9"}, folder), 0);
    cr_assert(test_exists(folder, "electricity/cost_curves.csv"));
    assert_exit(import((Matpower){0}, folder), 0);
    cr_assert_not(test_exists(folder, "electricity/cost_curves.csv"));
    test_write(folder, "electricity/operator.yaml", "risk_weight: 1\n");
    assert_contains(assert_exit(import((Matpower){0}, folder), 2).err, "have changed since");
    cr_assert_str_eq(test_read(folder, "electricity/operator.yaml"), "risk_weight: 1\n");
}

/* The DC costs of PGLib-OPF's BASELINE.md. */
Test(matpower, pglib_costs_are_the_published_ones)
{
    const struct {
        const char *name;
        double cost;
    } published[] = {{"5_pjm", 17480},    {"14_ieee", 2051.5},     {"24_ieee_rts", 61001},
                     {"39_epri", 136890}, {"73_ieee_rts", 183000}, {"118_ieee", 93101}};
    for (size_t i = 0; i < G_N_ELEMENTS(published); i++) {
        const char *file =
            test_shared(test_text("data/pglib/pglib_opf_case%s.m", published[i].name));
        const char *folder = test_folder();
        assert_exit(COPLAN("import", "matpower", file, "--out", folder, "--susceptance", "series"),
                    0);
        assert_near(cost_of_case(folder), published[i].cost, 1e-4);
    }
}
