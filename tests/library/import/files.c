/* Small files, each with one thing that the field's files often hold. */
#include "tests/support/support.h"

static const char *file_of(const char *name, const char *file)
{
    return test_project(test_text("tests/library/import/files/%s/%s", name, file));
}

static const char *imported(const char *format, const char *name, const char *file)
{
    const char *folder = test_folder();
    assert_exit(COPLAN("import", format, file_of(name, file), "--out", folder), 0);
    return folder;
}

static double cost_of(const char *command, const char *folder)
{
    return test_objective(test_solve(command, folder, ""));
}

Test(files, power_files_give_their_own_cost)
{
    static const struct {
        const char *name;
        double cost;
    } files[] = {{"dcline-dropped", 1000},
                 {"format1-results-as-angles", 1200},
                 {"infinite-pmin", 800},
                 {"kw-conversion", 8},
                 {"pwl-repeated-point", 1100},
                 {"quadratic-huge-pmax", 2380},
                 {"quadratic-wide-limits", 2380},
                 {"series-capacitor", 1000},
                 {"unbuilt-carries-flow", 1005001},
                 {"unbuilt-phase-shifter", 6300}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *out = test_solve("central", imported("matpower", files[i].name, "power.m"), "");
        assert_near(test_objective(out), files[i].cost, 1e-7);
        cr_assert_str_eq(test_string(test_result(out), "status"), "optimal", "%s", files[i].name);
    }
}

Test(files, an_unbuilt_branch_serves_no_load)
{
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    const char *folder = imported("matpower", "unbuilt-carries-flow", "power.m");
    assert_contains(
        assert_exit(COPLAN("evaluate", folder, "--plan", plan, "--out", test_folder()), 3).err,
        "bus '2' is short of 1 MW");
}

Test(files, a_load_behind_a_weak_branch_is_named)
{
    const char *folder = imported("matpower", "infeasible-wrong-cause", "power.m");
    const char *said = assert_exit(COPLAN("central", folder, "--out", test_folder()), 3).err;
    assert_contains(said, "bus '207' is short of 60 MW");
    assert_contains(said, "the flow of 'branch-1' at 40");
}

/* At the ratio 1.5 it needs 2.63 of its 2.8 MW, so no second one is built. */
Test(files, a_compressor_has_its_whole_power_at_any_ratio)
{
    assert_near(cost_of("central", imported("matgas", "compressor-power-overstated", "gas.m")), 0,
                1e-9);
}

Test(files, gas_files_name_their_loss_until_it_is_accepted)
{
    static const struct {
        const char *name;
        const char *loss;
        double cost;
    } files[] = {{"transfer-trades-with-itself", "gas.m:14: a case cannot hold a transfer", 108000},
                 {"loss-resistor", "p_loss of a loss_resistor", 36000}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *folder = test_folder();
        const char *file = file_of(files[i].name, "gas.m");
        const char *said = assert_exit(COPLAN("import", "matgas", file, "--out", folder), 2).err;
        assert_contains(said, files[i].loss);
        assert_exit(COPLAN("import", "matgas", file, "--out", folder, "--accept-loss"), 0);
        assert_near(cost_of("central", folder), files[i].cost, 1e-7);
    }
}

/* 5 kg/s are enough for 25 MW at 20, and the other 75 cost 100. */
Test(files, a_delivery_limits_its_plant)
{
    const char *name = "plant-delivery-limit";
    const char *folder = test_folder();
    assert_exit(COPLAN("import", "gaspowermodels", file_of(name, "power.m"), file_of(name, "gas.m"),
                       file_of(name, "links.json"), "--out", folder),
                0);
    assert_near(cost_of("central", folder), 8000, 1e-7);
    assert_near(cost_of("simulate", folder), 8000, 1e-4);
}
