/* Planning under `outage_model: independent`, against enumeration and convolution. */
#include "common/model/outage_table.h"
#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

#define INDEPENDENT "--set study.outage_model=independent"

static const char *one_bus(const char *generators)
{
    return TEST_CASE("study.yaml",
                     "outage_model: independent\nperiods: [{id: p}]\ndays: [{id: d, count: 1}]\n",
                     "electricity/operator.yaml", "curtailment_cost: 1000\n",
                     "electricity/buses.csv", "id,demand\ntown,100\n", "electricity/profile.csv",
                     "day,block,hours\nd,all,24\n", "electricity/generators.csv", generators);
}

static double binomial(int units, int out, double rate)
{
    double ways = 1;
    for (int i = 0; i < out; i++)
        ways = ways * (units - i) / (i + 1);
    return ways * pow(rate, out) * pow(1 - rate, units - out);
}

/* A day's running cost at 10 a MWh, with `old` units at a rate of 0.1 and `built` at 0.2. */
static double day_cost(int old, double old_size, int built, double size)
{
    double unserved = 0;
    for (int a = 0; a <= old; a++)
        for (int b = 0; b <= built; b++)
            unserved += binomial(old, a, 0.1) * binomial(built, b, 0.2) *
                        fmax(100 - (old - a) * old_size - (built - b) * size, 0);
    return 24 * (1000 + 990 * unserved);
}

static const char *two_old_and_three_new(const char *columns, const char *old, const char *added)
{
    return one_bus(
        test_text("id,bus,capacity,variable_cost,outage_rate,candidate,max_units,capex%s\n"
                  "a,town,60,10,0.1,,,%s\nb,town,60,10,0.1,,,%s\n"
                  "new,town,40,10,0.2,yes,3,20000%s\n",
                  columns, old, old, added));
}

Test(independent, each_unit_of_a_row_fails_on_its_own)
{
    const char *folder = two_old_and_three_new("", "", "");
    for (int built = 0; built <= 3; built++) {
        const char *plan =
            test_write(test_folder(), "plan.csv",
                       test_text("table,id,period,units\ngenerators,new,p,%d\n", built));
        assert_near(test_objective(
                        test_solve("evaluate", folder, test_text("--plan %s", test_quoted(plan)))),
                    20000 * built + day_cost(2, 60, built, 40), 1e-7);
    }
    const char *out = test_solve("central", folder, "");
    cr_assert_str_eq(test_read(out, "plan.csv"), "table,id,period,units\ngenerators,new,p,2\n");
    assert_near(test_objective(out), 40000 + day_cost(2, 60, 2, 40), 1e-7);
    assert_near(test_cbc_optimum(folder, ""), test_objective(out), 1e-6);
    assert_contains(test_read(out, "electricity/slots.csv"), ",a b new#2,");
}

/* The margin needs 240 MW, and so all three units. */
Test(independent, fixed_costs_and_reserves_count_units_that_are_out)
{
    const char *folder = two_old_and_three_new(",fixed_cost", ",", ",500");
    assert_near(
        test_objective(test_solve("central", folder, "--set electricity.reserve_margin=1.4")),
        3 * 20500 + day_cost(2, 60, 3, 40), 1e-7);
}

Test(independent, agrees_with_the_extensive_form_on_yearly_limits_and_minimum_output)
{
    const char *folders[] = {two_old_and_three_new(",yearly_energy", ",", ",300"),
                             two_old_and_three_new(",min_output", ",", ",35")};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        assert_near(test_objective(test_solve("central", folders[i], "--gap 1e-6")),
                    test_cbc_optimum(folders[i], ""), 1e-5);
}

/* Of five units that cost 20,000 each to keep, four stay. */
Test(independent, closes_units_one_by_one)
{
    const char *folder = one_bus("id,bus,capacity,variable_cost,outage_rate,candidate,max_units,"
                                 "capex,fixed_cost\nold,town,50,10,0.1,retirable,5,0,20000\n");
    assert_near(test_objective(test_solve("central", folder, "")), 80000 + day_cost(4, 50, 0, 0),
                1e-7);
}

/* Each of n lines of 60 MW is out for a fifth of the time. */
Test(independent, each_copy_of_a_line_fails_on_its_own)
{
    const char *folder = one_bus("id,bus,capacity,variable_cost\nfar,hill,200,10\n");
    test_write(folder, "electricity/buses.csv", "id,demand\ntown,100\nhill,0\n");
    test_write(folder, "electricity/lines.csv",
               "id,from,to,reactance,capacity,outage_rate,candidate,max_units,capex\n"
               "line,hill,town,0.1,60,0.2,yes,4,100000\n");
    assert_near(test_objective(test_solve("central", folder, "")), 300000 + day_cost(0, 0, 3, 60),
                1e-7);
}

/* The day is two spells of 12 hours. One or both see the outage with a chance of 1 - 0.9² = 0.19,
 * and it then fills 0.1 / 0.19 of the hours on average. */
Test(independent, an_outcome_is_the_worst_spell_of_a_year)
{
    const char *folder = one_bus("id,bus,capacity,variable_cost,outage_rate,repair_hours\n"
                                 "a,town,100,10,0.1,12\n");
    json_t *result = test_result(test_solve("central", folder, "--set electricity.risk_weight=1"));
    assert_near(test_number(result, "electricity.expected_unserved"), 240, 1e-7);
    assert_near(test_number(result, "electricity.cvar"), 24 * (1000 + 99000 * 0.1 / 0.19), 1e-7);
}

/* 15 units are too many to enumerate. */
Test(independent, strata_come_near_the_convolution)
{
    const char *folder =
        one_bus("id,bus,capacity,variable_cost,outage_rate,repair_hours,candidate,max_units,capex\n"
                "old,town,10,10,0.1,2,retirable,12,1e6\nnew,town,10,10,0.2,2,yes,3,6000\n");
    const char *out = test_solve("central", folder, "");
    cr_assert_str_eq(test_read(out, "plan.csv"), "table,id,period,units\ngenerators,new,p,2\n");
    assert_near(test_objective(out), 12000 + day_cost(12, 10, 2, 10), 0.02);
}

Test(independent, both_networks_fail_together_in_private_too)
{
    const char *folder = test_pipe_case();
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,variable_cost,link,heat_rate,candidate,max_units,capex,outage_rate,"
               "repair_hours\n"
               "oil,town,100,100,,,,,,0.1,6\nplant,town,50,0,L,1,yes,3,12000,0.05,6\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,candidate,max_units,capex,outage_rate,repair_hours\n"
               "old,field,gate,40,,,,0.2,3\nnew,field,gate,60,yes,2,50000,0.1,3\n");
    const char *const states[] = {"", "--set study.outage_states=20"};
    for (size_t i = 0; i < G_N_ELEMENTS(states); i++) {
        const char *options = test_text(INDEPENDENT " --set electricity.risk_weight=0.5 "
                                                    "--set gas.risk_weight=0.2 %s",
                                        states[i]);
        double optimum = test_cbc_optimum(folder, options);
        assert_near(test_objective(test_solve("central", folder, options)), optimum, 1e-3);
        assert_near(test_objective(test_solve("simulate --quiet", folder, options)), optimum, 1e-3);
        test_solve("compare", folder, options);
    }
}

Test(independent, ranks_give_each_unit_its_rate)
{
    enum { UNITS = 40, DRAWS = 20000 };
    FailingUnit units[UNITS];
    for (int i = 0; i < UNITS; i++)
        units[i] = (FailingUnit){0.01 * (i % 7), i * i % 23};
    g_autoptr(OutageTable) table = outage_table_new(units, UNITS);
    double out[UNITS] = {0};
    for (int draw = 0; draw < DRAWS; draw++) {
        g_autofree bool *drawn = outage_table_draw(table, (draw + 0.5) / DRAWS);
        for (int i = 0; i < UNITS; i++)
            out[i] += drawn[i];
    }
    for (int i = 0; i < UNITS; i++)
        cr_assert_leq(fabs(out[i] - DRAWS * units[i].rate), 4 * sqrt(DRAWS * units[i].rate),
                      "unit %d", i);
}

/* Both units are out for 0.3² of the time. */
Test(independent, the_default_model_warns_when_outages_often_coincide)
{
    const char *folder = one_bus("id,bus,capacity,outage_rate\na,town,100,0.3\nb,town,100,0.3\n");
    const char *single = "--set study.outage_model=single";
    const char *said = assert_exit(test_coplan("check %s %s", test_quoted(folder), single), 0).err;
    assert_contains(said, "for 9% of the time");
    assert_contains(said, "outage_model: independent");
    assert_contains(test_read(test_solve("central", folder, single), "report.html"),
                    "outage_model: independent");
    cr_assert_str_empty(assert_exit(COPLAN("check", folder), 0).err);
    folder = one_bus("id,bus,capacity,outage_rate\na,town,100,0.02\nb,town,100,0.02\n");
    cr_assert_str_empty(
        assert_exit(test_coplan("check %s %s", test_quoted(folder), single), 0).err);
}

Test(independent, its_number_of_states_is_refused_under_the_default_model)
{
    assert_contains(
        assert_exit(COPLAN("check", test_pipe_case(), "--set", "study.outage_states=9"), 2).err,
        "outage_states needs 'outage_model: independent'");
}

/* Of twenty spurs, the thinnest is out least often, but for long enough to pay for a second one. */
Test(independent, a_thin_line_that_rarely_fails_is_among_the_draws)
{
    GString *buses = g_string_new("id,demand\ntown,0\nhamlet,1\n");
    GString *lines = g_string_new("id,from,to,reactance,capacity,outage_rate,candidate,capex\n"
                                  "thin,town,hamlet,0.1,2,0.001,,\nnew,town,hamlet,0.1,2,,yes,1\n");
    for (int i = 0; i < 19; i++) {
        g_string_append_printf(buses, "b%d,1\n", i);
        g_string_append_printf(lines, "l%d,town,b%d,0.1,%d,%g,,\n", i, i, 100 + i,
                               0.002 + i * 1e-4);
    }
    const char *folder = one_bus("id,bus,capacity\nplant,town,100\n");
    test_write(folder, "electricity/buses.csv", test_keep(g_string_free(buses, FALSE), g_free));
    test_write(folder, "electricity/lines.csv", test_keep(g_string_free(lines, FALSE), g_free));
    cr_assert_str_eq(
        test_read(test_solve("central", folder, "--set study.outage_states=40"), "plan.csv"),
        "table,id,period,units\nlines,new,p,1\n");
}
