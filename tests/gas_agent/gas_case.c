#include "tests/gas_agent/gas_case.h"

#include "library/case/case.h"

static const char *or_else(const char *text, const char *fallback)
{
    return text ? text : fallback;
}

const char *gas_case(GasCase files)
{
    const char *folder = test_folder();
    const char *side = test_path(folder, "gas");
    test_write(folder, "study.yaml",
               or_else(files.study, "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\n"));
    test_write(side, "operator.yaml",
               or_else(files.settings, "flow: weymouth\ncurtailment_cost: 10\n"));
    test_write(side, "nodes.csv", or_else(files.nodes, NODES "A,0,30,50\nB,100,30,50\n"));
    test_write(side, "pipes.csv", or_else(files.pipes, "id,from,to\n"));
    test_write(side, "supplies.csv", or_else(files.supplies, "id,node,price\nwell,A,1\n"));
    test_write(side, "profile.csv", or_else(files.profile, "day,factor\nd,1\n"));
    for (const char *const *table = files.tables; *table; table += 2)
        test_write(side, table[0], table[1]);
    return folder;
}

double cost_of_serving(double served)
{
    return served + 10 * (100 - served);
}

const char *gas_solve(GasCase files)
{
    return test_solve("central --threads 1", gas_case(files), or_else(files.options, ""));
}

static void assert_lawful_cost(GasCase files, double cost, double precision)
{
    json_t *result = test_result(gas_solve(files));
    assert_near(test_number(result, "objective") / 24, cost, precision);
    json_t *violation = json_object_get(test_member(result, "gas"), "worst_violation");
    cr_assert_lt(json_number_value(violation), 0.01);
}

void assert_hourly_cost(GasCase files, double cost)
{
    assert_lawful_cost(files, cost, 1e-4);
    files.study = FIVE_DAYS;
    files.profile = FIVE_DAYS_PROFILE;
    /* By slots a pipe follows its tangents, and curtailment magnifies what that adds. */
    assert_lawful_cost(files, cost, 1e-3);
}

static int column_of(char *const *header, const char *name)
{
    for (int i = 0; header[i]; i++)
        if (strcmp(header[i], name) == 0)
            return i;
    cr_assert_fail("no column %s", name);
    return 0;
}

double gas_cell(const char *results, const char *sheet, const char *id, const char *column)
{
    char **lines =
        test_keep(g_strsplit_set(test_read(results, test_text("gas/%s.csv", sheet)), "\r\n", -1),
                  (GDestroyNotify)g_strfreev);
    char **header = test_keep(g_strsplit(lines[0], ",", -1), (GDestroyNotify)g_strfreev);
    for (char **line = lines + 1; *line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, ",", -1);
        if (**line && strcmp(cells[column_of(header, "id")], id) == 0)
            return g_ascii_strtod(cells[column_of(header, column)], NULL);
    }
    cr_assert_fail("%s.csv has no row for %s", sheet, id);
    return NAN;
}

const char *gas_faults(GasCase files)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(gas_case(files), NULL, faults);
    cr_assert_null(whole);
    return test_keep(faults_text(faults), g_free);
}
