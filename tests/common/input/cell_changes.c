/* --set and --vary on the cells of tables. */
#include "library/coplan.h"
#include "tests/support/support.h"

static const char *starter(void)
{
    return test_project("configs/starter");
}

/* A column as the case has it under changes between spaces, with its cells between spaces. */
static const char *column_under(const char *folder, const char *changes, const char *name,
                                const char *column)
{
    CoplanCase *input =
        test_keep(coplan_case_open(folder, NULL), (GDestroyNotify)coplan_case_destroy);
    g_auto(GStrv) list = g_strsplit(changes, " ", -1);
    for (char **change = list; *change; change++)
        coplan_case_set(input, *change);
    CoplanError *error = NULL;
    CoplanTable *table = coplan_case_table(input, name, &error);
    cr_assert(table, "%s", coplan_error_message(error));
    const char *cells = "";
    for (size_t row = 0; row < coplan_table_rows(table); row++)
        cells =
            test_text("%s%s%.10g", cells, row ? " " : "", coplan_table_numbers(table, column)[row]);
    coplan_table_destroy(table);
    return cells;
}

Test(cell_changes, rows_are_named_by_id_first_cell_or_number)
{
    static const char *const cases[][4] = {
        {"gas.pipes.trunk.capacity=5", "gas.pipes", "capacity", "5 1500"},
        {"Gas.Pipes.TRUNK-loop.Capacity=5", "gas.pipes", "capacity", "1800 5"},
        {"gas.pipes#2.capacity=5", "gas.pipes", "capacity", "1800 5"},
        {"gas.pipes.capacity=5", "gas.pipes", "capacity", "5 5"},
        {"gas.pipes.trunk.capacity=", "gas.pipes", "capacity", "inf 1500"},
        {"gas.pipes.capacity*=150%", "gas.pipes", "capacity", "2700 2250"},
        {"gas.pipes.trunk.capacity= gas.pipes.capacity*=2 gas.pipes.capacity*=0.1", "gas.pipes",
         "capacity", "inf 300"},
        {"gas.pipes.life*=0.5", "gas.pipes", "life", "nan 20"},
        {"gas.pipes.trunk.outage_rate=1%", "gas.pipes", "outage_rate", "0.01 0"},
        {"electricity.profile.winter.factor*=2", "electricity.profile", "factor", "2 1.4 0.65"},
        {"electricity.growth.late.factor=1.4", "electricity.growth", "factor", "1 1.4"},
        {"electricity.lines.capacity=0.4GW", "electricity.lines", "capacity", "400 400"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *cells = column_under(starter(), cases[i][0], cases[i][1], cases[i][2]);
        cr_assert_str_eq(cells, cases[i][3], "%s gives %s", cases[i][0], cells);
    }
}

Test(cell_changes, a_cost_per_unit_of_capacity_follows_the_capacity)
{
    const char *folder = test_copy(starter());
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity (kW),variable_cost,candidate,capex ($/kW)\n"
               "v1.2,city,1000,3,yes,700\nb,city,1000,3,yes,500\n");
    const char *changes = "electricity.generators.capex*=2 electricity.generators.v1.2.capacity=3";
    cr_assert_str_eq(column_under(folder, changes, "electricity.generators", "capacity"), "3 1");
    cr_assert_str_eq(column_under(folder, changes, "electricity.generators", "capex"),
                     "4200000 1000000");
}

Test(cell_changes, a_change_that_cannot_be_made_is_a_fault)
{
    static const char *const cases[][2] = {
        {"gas.pipe.capex=1", "unknown table 'pipe'; did you mean 'pipes'?"},
        {"electricity.pipes.capex=1", "unknown table 'pipes'"},
        {"gas.pipes.trunk.capx=1", "unknown column 'capx'; did you mean 'capex'?"},
        {"gas.pipes.trunc.capex=1", "no row has the id 'trunc'; did you mean 'trunk'?"},
        {"gas.pipes..capex=1", "no row has the id ''"},
        {"gas.pipes#3.capex=1", "the table has 2 rows"},
        {"gas.pipes#0.capex=1", "expected TABLE#N.COLUMN"},
        {"gas.pipes#1.trunk.capex=1", "expected TABLE#N.COLUMN"},
        {"gas.valves.capex=1", "the table has 0 rows"},
        {"gas.pipes.trunk.id=x", "an id cannot be changed"},
        {"gas.pipes.trunk.from=", "from cannot be blank"},
        {"gas.pipes.capex=1,500", "capex '1,500' is ambiguous"},
        {"gas.pipes.capex*=-1", "capex must be 0 or more"},
        {"gas.pipes.capex*=+20%", "the factor must be a number"},
        {"gas.pipes.capex*=", "the factor must be a number"},
        {"gas.pipes.from*=2", "from holds no numbers"},
        {"study.links.port-gate.tariff=2", "unknown key"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(assert_exit(COPLAN("check", starter(), "--set", cases[i][0]), 2).err,
                        test_text("--set %s: %s", cases[i][0], cases[i][1]));
    assert_contains(
        assert_exit(COPLAN("check", starter(), "--set", "gas.pipes.trunk.to=moon"), 2).err,
        "pipes.csv:3: to: unknown id 'moon'");
    assert_contains(
        assert_exit(COPLAN("check", starter(), "--set", "gas.pipes.trunk.capex*=2"), 0).err,
        "warning: this changes nothing");
}

Test(cell_changes, a_sweep_varies_a_factor, .timeout = TEST_SECONDS)
{
    const char *out = test_solve("sweep", starter(), "--vary 'gas.pipes.capex*=1,2'");
    assert_near(test_number(test_json(out, "sweep.json"), "variants.1.objective"),
                test_cbc_optimum(starter(), "--set gas.pipes.trunk-loop.capex=6e7"), 1e-3);
}

Test(cell_changes, a_resumed_run_notices_a_repeated_factor, .timeout = TEST_SECONDS)
{
    const char *change = "--set=gas.pipes.capex*=2";
    const char *out = test_folder();
    assert_exit(COPLAN("simulate", starter(), "--out", out, change), 0);
    TestRun run = COPLAN("simulate", starter(), "--out", out, change, change, "--resume");
    assert_contains(assert_exit(run, 2).err, "--set gas.pipes.capex* (change 2) (new)");
}

/* Its derived cases hold the changed cells, which must not be changed again. */
Test(cell_changes, the_value_of_information_takes_a_factor_once, .timeout = TEST_SECONDS)
{
    const char *tree = "--set 'study.periods=[{id: early}, {id: late, probability: 0.5}, "
                       "{id: calm, parent: early, probability: 0.5}]'";
    const char *by_factor =
        test_solve("value", starter(), test_text("%s --set 'gas.supplies.price*=2'", tree));
    const char *by_value =
        test_solve("value", starter(), test_text("%s --set gas.supplies.price=9", tree));
    assert_near(test_number(test_json(by_factor, "value.json"), "perfect_information"),
                test_number(test_json(by_value, "value.json"), "perfect_information"), 1e-9);
}
