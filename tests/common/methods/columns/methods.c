/* `central --method columns` and `columns-async` against known optima. */
#include "tests/support/claims.h"
#include "tests/support/pipe_case.h"

#include <criterion/parameterized.h>

enum { QUICK_CASES = 2, LONG_CASES = 12 };

static void assert_method_solves(const Known *known, const char *method)
{
    const char *command = test_text("central --threads 2 --gap 1e-5 --method %s", method);
    const char *out = test_solve(command, known->folder, known->options);
    assert_cost(known, method, test_objective(out), 1e-5);
    double bound = test_number(test_result(out), "bound");
    cr_assert(bound <= known->optimum * (1 + known->precision),
              "%s: %s proves %.10g, above the optimum %.10g", known->label, method, bound,
              known->optimum);
}

static void assert_both_solve(const Known *known)
{
    assert_method_solves(known, "columns");
    assert_method_solves(known, "columns-async");
}

static Known reference_row(const char *name, const char *folder, const char *setting)
{
    const char *start = test_text("\n%s,%s,", name, setting);
    const char *row = strstr(test_read(test_project("tests/reference"), "expected.csv"), start);
    cr_assert(row, "no row begins %s", start);
    return (Known){name, folder, *setting ? test_text("--set %s", setting) : "",
                   g_ascii_strtod(row + strlen(start), NULL), 1e-6};
}

Test(columns, meet_the_staged_synthetic_1, .timeout = TEST_SECONDS)
{
    test_takes_long();
    Known known = reference_row("synthetic-1", test_project("configs/synthetic-1"),
                                "study.investment=staged");
    assert_both_solve(&known);
}

Test(columns, meet_the_staged_synthetic_2, .timeout = TEST_SECONDS)
{
    test_takes_long();
    Known known =
        reference_row("synthetic-2", test_shared("cases/synthetic-2"), "study.investment=staged");
    assert_both_solve(&known);
}

Test(columns, meet_lead_1, .timeout = TEST_SECONDS)
{
    test_takes_long();
    Known known = reference_row("lead-1", test_project("configs/lead-1"), "");
    assert_both_solve(&known);
}

static void free_seeds(struct criterion_test_params *seeds)
{
    cr_free(seeds->params);
}

ParameterizedTestParameters(columns, agree_with_cbc)
{
    int count = test_long_run() ? LONG_CASES : QUICK_CASES;
    int *seeds = cr_calloc((size_t)count, sizeof *seeds);
    for (int i = 0; i < count; i++)
        seeds[i] = i + 1;
    return cr_make_param_array(int, seeds, (size_t)count, free_seeds);
}

ParameterizedTest(const int *seed, columns, agree_with_cbc, .timeout = TEST_SECONDS)
{
    Known known = {
        .label = test_text("generate --mix --size tiny --periods 2 --scenarios 2 --seed %d%s%s%s",
                           *seed, *seed % 4 == 3 ? "" : " --investment staged",
                           *seed % 2 == 0 ? " --timing" : "",
                           *seed <= QUICK_CASES ? " --buses 2 --nodes 2 --links 1 --days 1" : ""),
        .folder = test_folder(),
        .options = "",
        .precision = 1e-6,
    };
    assert_exit(test_coplan("%s --out %s", known.label, test_quoted(known.folder)), 0);
    known.optimum = test_cbc_optimum(known.folder, "");
    assert_both_solve(&known);
}

Test(columns, report_a_period_that_cannot_be_served)
{
    const char *folder = TEST_CASE(
        "study.yaml", "days: [{id: d, count: 365}]\nperiods: [{id: early}, {id: late}]\n",
        "electricity/operator.yaml", "risk_weight: 0\n", "electricity/buses.csv",
        "id,demand\nA,100\n", "electricity/lines.csv", "id,from,to,reactance\n",
        "electricity/generators.csv", "id,bus,capacity,candidate,capex\nunit,A,100,yes,1000\n",
        "electricity/profile.csv", "day,block,hours\nd,all,24\n", "electricity/growth.csv",
        "period,factor\nlate,2\n");
    TestRun run = COPLAN("central", folder, "--method", "columns-async", "--out", test_folder());
    assert_contains(assert_exit(run, 3).err, "late");
}

/* Each year needs 876,000 MWh, of which the cap lets coal give half at 10; the clean unit costs
 * 1000 and gives the rest at 30. */
Test(columns, keep_to_a_yearly_limit)
{
    const char *folder =
        TEST_CASE("study.yaml", "days: [{id: d, count: 365}]\nperiods: [{id: early}, {id: late}]\n",
                  "electricity/operator.yaml", "emission_cap: 438000\n", "electricity/buses.csv",
                  "id,demand\nA,100\n", "electricity/lines.csv", "id,from,to,reactance\n",
                  "electricity/generators.csv",
                  ("id,bus,capacity,variable_cost,emission_rate,candidate,capex\n"
                   "coal,A,100,10,1,,\nclean,A,100,30,0,yes,1000\n"),
                  "electricity/profile.csv", "day,block,hours\nd,all,24\n");
    assert_both_solve(&(Known){"a cap", folder, "", 1000 + 2 * 438000 * (10 + 30), 1e-6});
}

Test(columns, refuse_an_unknown_method)
{
    TestRun run = COPLAN("central", test_project("configs/starter"), "--method", "simplex", "--out",
                         test_folder());
    assert_contains(assert_exit(run, 2).err, "benders, columns or columns-async");
}

static const char *said_by_columns(const char *folder, const char *options)
{
    return assert_exit(test_coplan("central %s --method columns --out %s %s", test_quoted(folder),
                                   test_quoted(test_folder()), options),
                       0)
        .err;
}

Test(columns, a_study_that_they_do_not_suit_is_told_so)
{
    const char *folder = test_pipe_case();
    assert_contains(said_by_columns(folder, ""),
                    "warning: method 'columns' does not suit this study, as it has only one "
                    "period; it is solved by 'benders'");
    test_write(folder, "study.yaml",
               "periods: [{id: a}, {id: b, parent: a}]\ndays: [{id: d, count: 1}]\nlinks: [{id: L, "
               "tariff: 10}]\n");
    cr_assert_null(strstr(said_by_columns(folder, ""), "does not suit"));
    assert_contains(said_by_columns(folder, "--set electricity.emission_cap=1e9"),
                    "as its days share a yearly limit");
}
