#include "tests/electricity_agent/power_case.h"

#include "library/case/case.h"

static void write_or(const char *folder, const char *name, const char *text, const char *fallback)
{
    test_write(folder, name, text ? text : fallback);
}

static void add_gas(const char *folder, const char *supply)
{
    test_write(folder, "study.yaml",
               test_text("%slinks: [{id: L, tariff: 2}]\n", test_read(folder, "study.yaml")));
    test_write(folder, "gas/operator.yaml", "flow: transport\n");
    test_write(folder, "gas/nodes.csv", "id,demand,links\nN,0,L\n");
    test_write(folder, "gas/pipes.csv", "id,from,to\n");
    test_write(folder, "gas/supplies.csv",
               test_text("id,node,capacity,price\nwell,N,%s\n", supply));
    test_write(folder, "gas/profile.csv", "day,factor\nd,1\n");
}

const char *power_case(PowerCase files)
{
    const char *folder = test_folder();
    const char *side = test_path(folder, "electricity");
    write_or(folder, "study.yaml", files.study,
             "format: 1\nperiods: [{id: p1}]\ndays: [{id: d, count: 1}]\n");
    if (files.gas)
        add_gas(folder, files.gas);
    write_or(side, "operator.yaml", files.settings, "risk_weight: 0\n");
    write_or(side, "buses.csv", files.buses, "id,demand\nA,100\n");
    write_or(side, "lines.csv", files.lines, "id,from,to,reactance\n");
    write_or(side, "generators.csv", files.generators, "id,bus,capacity\n");
    write_or(side, "profile.csv", files.profile, "day,block,hours,factor\nd,all,24,1\n");
    for (const char *const *table = files.tables; *table; table += 2)
        test_write(side, table[0], table[1]);
    return folder;
}

json_t *assert_optimum(PowerCase files, double objective)
{
    const char *folder = power_case(files);
    assert_near(test_cbc_optimum(folder, ""), objective, 1e-6);
    json_t *result = test_result(test_solve("central", folder, ""));
    assert_near(test_number(result, "objective"), objective, 1e-6);
    return result;
}

const char *power_faults(PowerCase files)
{
    g_autoptr(Faults) faults = faults_new();
    g_autoptr(Case) whole = case_read(power_case(files), NULL, faults);
    cr_assert_null(whole);
    return test_keep(faults_text(faults), g_free);
}
