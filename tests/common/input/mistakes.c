/* Small cases, each with one thing that planners' files often hold. */
#include "tests/common/input/sample.h"

static const char *case_named(const char *name)
{
    return test_project(test_text("tests/common/input/mistakes/%s", name));
}

Test(mistakes, are_read_as_they_are_meant_or_named)
{
    static const struct {
        const char *name;
        double cost; /* NAN: it is refused */
        const char *said;
    } cases[] = {
        {"dash-for-blank", 49000, ""},
        {"unit-in-cell", 48000, ""},
        {"unit-in-heading", 336000, ""},
        {"unit-in-heading-kw", 57600, ""},
        {"text-thousands", 166800, ""},
        {"total-row", 240000, "buses.csv:4: warning: this row is a total"},
        {"total-row-stale", 32640000, "buses.csv:4: warning: 'Total' is read as data"},
        {"blank-capex", 48000, "generators.csv:3: warning: candidate 'new' has no capex"},
        {"blank-price", 54000, "supplies.csv:3: warning: price is blank"},
        {"unit-in-heading-gas", NAN, "nodes.csv:1: column 'demand (MMcfd)'"},
        {"plus-percent", NAN, "growth.csv:2: factor multiplies, so '+25%' is ambiguous"},
        {"uncalculated-formula", NAN, "=B2*4"},
        {"ref-heading", NAN, "generators.csv:1: the heading '#REF!'"},
        {"merged-across", NAN, ":2: the cells C2:D2 are merged"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *out = test_folder();
        TestRun run = COPLAN("central", case_named(cases[i].name), "--out", out);
        assert_contains(assert_exit(run, isnan(cases[i].cost) ? 2 : 0).err, cases[i].said);
        if (isnan(cases[i].cost))
            continue;
        assert_near(test_objective(out), cases[i].cost, 1e-9);
        const char *cause = strstr(cases[i].said, "warning: ");
        if (cause) {
            assert_contains(test_read(out, "result.json"), cause + strlen("warning: "));
            assert_contains(test_read(out, "report.html"), "Warnings about the input");
        }
    }
}

Test(mistakes, a_warning_reaches_the_daemon_that_it_concerns_and_no_other)
{
    const char *folder = test_copy(test_project("configs/starter"));
    replace_in(folder, "gas/nodes.csv", "\nterminal", "\nlonely,0\nterminal");
    const char *warning = "'lonely' is isolated";
    const char *out = test_folder();
    assert_contains(assert_exit(COPLAN("simulate", folder, "--out", out), 0).err, warning);
    const char *const told[] = {"result.json", "gas/result.json", "gas/daemon.log"};
    for (size_t i = 0; i < G_N_ELEMENTS(told); i++)
        assert_contains(test_read(out, told[i]), warning);
    const char *const untold[] = {"electricity/result.json", "coordinator/result.json"};
    for (size_t i = 0; i < G_N_ELEMENTS(untold); i++)
        cr_assert_null(strstr(test_read(out, untold[i]), "lonely"));
}

Test(mistakes, a_growth_rate_in_the_place_of_a_factor_gets_a_warning)
{
    const char *folder = test_copy(case_named("plus-percent"));
    replace_in(folder, "electricity/growth.csv", "+25%", "3%");
    assert_contains(assert_exit(COPLAN("check", folder), 0).err,
                    "growth.csv:2: warning: factor 3% multiplies by 0.03");
}

Test(mistakes, a_cost_for_each_mw_needs_a_capacity)
{
    const char *folder = test_copy(case_named("total-row"));
    test_write(folder, "electricity/lines.csv",
               "id,from,to,reactance,candidate,capex ($/MW)\nnew,port,city,1,yes,5\n");
    assert_contains(assert_exit(COPLAN("check", folder), 2).err,
                    "lines.csv:2: capex '5' is in terms of capacity");
}

/* The demand of 100 MW doubles, and the wind gives 50 MW of it once built, at half its capex. */
Test(mistakes, ids_resolve_in_any_letter_case)
{
    const char *generators = "id,bus,capacity,variable_cost,availability,candidate,capex\n"
                             "coal,CITY,300,10,,,\nwind,city,100,0,WIND,yes,1000\n";
    const char *folder = TEST_CASE(
        "study.yaml", "periods: [{id: p1}, {id: p2, parent: P1}]\ndays: [{id: d, count: 1}]\n",
        "electricity/buses.csv", "id,demand,region\nCity,100,North\n", "electricity/generators.csv",
        generators, "electricity/profile.csv", "day,block,hours\nD,all,24\n",
        "electricity/series.csv", "series,block,factor\nWind,ALL,0.5\n", "electricity/growth.csv",
        "period,factor\nP2,2\n", "electricity/reserves.csv", "region,margin\nnorth,0.1\n",
        "electricity/capex.csv", "period,id,factor\nP1,Wind,0.5\n");
    assert_near(test_objective(test_solve("central", folder, "")), 500 + 240 * (50 + 150), 1e-9);
}

Test(mistakes, an_unknown_remark_in_a_heading_gets_a_warning_and_an_unknown_unit_is_refused)
{
    static const struct {
        const char *heading;
        int status;
        const char *said;
    } cases[] = {
        {"capacity (derated)", 0, "warning: column 'capacity (derated)' has a word"},
        {"capacity (MW EIA)", 0, "its numbers are read as MW"},
        {"capacity (МВт)", 0, ""},
        {"capacity (hp)", 2, "'hp' is no unit"},
        {"capacity (kilojoule)", 2, "'kilojoule' is no unit"},
        {"capacity (derated kW)", 2, "'derated' is no unit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *folder =
            starter_with("electricity/generators.csv", "capacity", cases[i].heading);
        assert_contains(assert_exit(COPLAN("check", folder), cases[i].status).err, cases[i].said);
    }
}
