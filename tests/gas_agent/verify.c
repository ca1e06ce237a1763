#include "common/model/check/check.h"
#include "library/case/case.h"
#include "tests/gas_agent/gas_case.h"

typedef struct {
    double supplied;
    double compressed;
    double piped;
    double pressures[3];
} Flows;

/* A at 50 is lifted to 78, and 72 reach B at 30. */
static const Flows sound = {72, 72, 72, {50, 78, 30}};

static Violation worst_of(const Operator *gas, const Reading *listed, guint count)
{
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(Reading));
    g_autoptr(GArray) builds = g_array_new(FALSE, FALSE, sizeof(Build));
    g_autoptr(Cells) cells = cells_new(1);
    cells_put(cells, 0, g_array_append_vals(readings, listed, count));
    OperatorResult result = {gas, .builds = builds, .offtake = (double[]){0}, .cells = cells};
    CheckReport report = check_operation(&result, 0);
    return check_report_worst(&report);
}

static void assert_violation(Flows cells, const char *rule, double size)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(
        gas_case((GasCase){
            .settings = PHYSICAL,
            .nodes = NODES "A,0,30,50\nM,0,30,100\nB,72,30,50\n",
            .pipes = "id,from,to,weymouth\np,M,B,1\n",
            .tables = {"compressors.csv", "id,from,to,ratio_max,power_max\nc,A,M,1.6,4.3\n"}}),
        NULL, faults);
    const Reading listed[] = {
        {"dispatch", "well", .column = "output", .value = cells.supplied},
        {"flows", "c", .column = "flow", .value = cells.compressed},
        {"flows", "p", .column = "flow", .value = cells.piped},
        {"pressures", "A", .column = "pressure", .value = cells.pressures[0]},
        {"pressures", "M", .column = "pressure", .value = cells.pressures[1]},
        {"pressures", "B", .column = "pressure", .value = cells.pressures[2]},
    };
    Violation worst = worst_of(whole->operators[ROLE_GAS], listed, G_N_ELEMENTS(listed));
    assert_near(worst.size, size, 1e-4);
    if (rule)
        cr_assert_str_eq(worst.rule, rule);
}

Test(gas_verify, passes_a_sound_state)
{
    assert_violation(sound, NULL, 0);
}

Test(gas_verify, names_and_measures_what_is_broken)
{
    /* √(75² − 45²) = 60 is lawful. */
    assert_violation((Flows){72, 72, 72, {50, 75, 45}}, "pipe law", 12.0 / 60);
    assert_violation((Flows){80, 72, 72, {50, 78, 30}}, "balance", 8.0 / 76);
    assert_violation((Flows){72, 72, 72, {55, 78, 30}}, "pressure limit", 5.0 / 100);
    /* 72 kg/s × 428,750 J × ((78/49)^(2/7) − 1) = 4.3851 MW. */
    assert_violation((Flows){72, 72, 72, {49, 78, 30}}, "power limit", 4.3851 / 4.3 - 1);
}

Test(gas_verify, reaches_the_terminal_and_the_record)
{
    const char *out = test_folder();
    const char *folder = gas_case((GasCase){.pipes = "id,from,to,weymouth\np,A,B,2\n"});
    assert_contains(assert_exit(COPLAN("central", folder, "--out", out), 0).out, "Worst violation");
    cr_assert_lt(test_number(test_result(out), "gas.worst_violation"), 1e-4);
}

#define TWO_PERIODS                                                                                \
    "format: 1\nperiods: [{id: a, years: 5}, {id: b, years: 5}]\ndays: [{id: d, count: 1}]\n"

Test(gas_verify, knows_what_is_worn_out_or_retired)
{
    const char *const rows[] = {"no,,5,", "retirable,,5,", "yes,1,5,", "retirable,,,1e9"};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const char *out = gas_solve((GasCase){
            .study = TWO_PERIODS "investment: staged\n",
            .pipes = test_text("id,from,to,weymouth,candidate,capex,service_years,fixed_cost\n"
                               "lasting,A,B,1\nother,A,B,1,%s\n",
                               rows[i])});
        cr_assert_lt(test_number(test_result(out), "gas.worst_violation"), 1e-4, "%s", rows[i]);
    }
}

Test(gas_verify, knows_what_is_out_in_a_state_that_was_fed_back)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole =
        case_read(gas_case((GasCase){.nodes = NODES "A,0,30,50\nB,0,30,50\n",
                                     .pipes = "id,from,to,weymouth\np,A,B,1\n"}),
                  NULL, faults);
    const Reading listed[] = {{"pressures", "A", .column = "pressure", .value = 50},
                              {"pressures", "B", .column = "pressure", .value = 30}};
    const Operator *gas = whole->operators[ROLE_GAS];
    g_autoptr(GHashTable) states = g_hash_table_new(NULL, NULL);
    g_hash_table_add(states, GINT_TO_POINTER(NORMAL_STATE));
    Asset *pipe = gas->assets->pdata[1];
    pipe->also_out = states;
    assert_near(worst_of(gas, listed, G_N_ELEMENTS(listed)).size, 0, 1e-9);
    pipe->also_out = NULL;
}
