#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

static TestRun evaluate(const char *folder, const char *plan, const char *out)
{
    return COPLAN("evaluate", folder, "--plan", test_write(test_folder(), "my plan.txt", plan),
                  "--out", out);
}

Test(plan_file, is_read_as_a_spreadsheet_saves_it)
{
    const char *out = test_folder();
    assert_exit(evaluate(test_pipe_case(),
                         "\xEF\xBB\xBFMy plan\r\nUnits;ID;Table\r\n1,0;plant;Generators\r\n"
                         "1;new;pipes\r\n",
                         out),
                0);
    assert_near(test_objective(out), 248000, 1e-9);
    cr_assert(json_is_null(test_member(test_result(out), "bound")));
}

Test(plan_file, without_rows_builds_nothing)
{
    const char *out = test_folder();
    assert_exit(evaluate(test_pipe_case(), "table,id,period,units\n", out), 0);
    assert_near(test_objective(out), 240000, 1e-9);
}

Test(plan_file, lists_every_fault_with_its_line)
{
    TestRun run = evaluate(test_pipe_case(),
                           "table,id,period,units\ngenerators,plnt,p,1\npipe,new,p,1\n"
                           "pipes,old,p,1\npipes,new,q,1\npipes,new,p,0.5\npipes,new,p,2\n"
                           "generators,plant,p,1\ngenerators,plant,p,1\npipes,new,p,-1\n",
                           test_folder());
    assert_exit(run, 2);
    assert_contains(run.err, ":2: unknown id 'plnt' in generators; did you mean 'plant'?");
    assert_contains(run.err, ":3: the case has no assets in a table 'pipe'; did you mean 'pipes'?");
    assert_contains(run.err, ":4: 'old' exists already");
    assert_contains(run.err, ":5: unknown period 'q'");
    assert_contains(run.err, ":6: 'new' is built in whole units");
    assert_contains(run.err, ":7: this makes 2 units of 'new'");
    assert_contains(run.err, ":9: 'plant' is listed twice");
    assert_contains(run.err, ":10: units");
}

Test(plan_file, a_blank_cell_is_one_fault)
{
    TestRun run = evaluate(test_pipe_case(), "table,id,units\npipes,,1\n,new,1\n", test_folder());
    assert_contains(assert_exit(run, 2).err, ":2: id is blank");
    cr_assert_null(strstr(run.err, "''"), "%s", run.err);
}

Test(plan_file, limits_units_along_each_path)
{
    const char *folder = test_pipe_case();
    test_write(folder, "study.yaml",
               "format: 1\ninvestment: staged\ndays: [{id: d, count: 1}]\nlinks: [{id: L}]\n"
               "periods: [{id: p}, {id: a, probability: 0.5}, "
               "{id: b, parent: p, probability: 0.5}]\n");
    const char *header = "table,id,period,units\npipes,new,a,1\n";
    assert_exit(evaluate(folder, test_text("%spipes,new,b,1\n", header), test_folder()), 0);
    TestRun run = evaluate(folder, test_text("%spipes,new,p,1\n", header), test_folder());
    assert_contains(assert_exit(run, 2).err, ":3: this makes 2 units");
}

Test(plan_file, outlives_an_infeasible_evaluation_in_its_own_folder)
{
    const char *folder = test_pipe_case();
    const char *out = test_solve("central", folder, "");
    const char *plan = test_read(out, "plan.csv");
    test_write(folder, "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,50,L\n");
    TestRun run = COPLAN("evaluate", folder, "--plan", test_path(out, "plan.csv"), "--out", out,
                         "--set", "gas.curtailment_cost=");
    assert_contains(assert_exit(run, 3).err,
                    "The given plan cannot serve the demand and keep every other rule in period p");
    cr_assert_str_eq(test_read(out, "plan.csv"), plan);
}
