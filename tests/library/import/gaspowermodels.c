#include "tests/support/support.h"

/* 100 MW of demand, a gas plant at 10 and another plant at 50. */
static const char power[] = "mpc.baseMVA = 100;\nmpc.bus = [1 3 100 0 0 0 1];\nmpc.branch = [];\n"
                            "mpc.gen = [1 0 0 0 0 1 100 1 200 0; 1 0 0 0 0 1 100 1 200 0];\n"
                            "mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 50 0];\n";

/* One junction with a receipt of up to `supply`. */
static const char *gas(const char *constants, double pressure, double supply)
{
    return test_text("mgc.units = 'si';\nmgc.sound_speed = 300;\nmgc.standard_density = 0.8;\n%s\n"
                     "mgc.junction = [1 0 %g 0 0 1];\nmgc.pipe = [];\n"
                     "mgc.receipt = [1 1 0 %g 0 1 1];\nmgc.delivery = [7 1 0 1000 0 1 1];\n",
                     constants, pressure, supply);
}

static const char *entry(int key, const char *delivery, const char *generator, const char *curve)
{
    return test_text("\"%d\": {\"delivery\": {\"id\": %s}, \"gen\": {\"id\": %s}, \"status\": 1, "
                     "\"heat_rate_curve_coefficients\": [%s]}",
                     key, delivery, generator, curve);
}

static TestRun import(const char *gas_text, const char *entries, const char *out)
{
    const char *folder = test_folder();
    const char *links = test_text("{\"it\": {\"dep\": {\"delivery_gen\": {%s}}}}", entries);
    return COPLAN("import", "gaspowermodels", test_write(folder, "power.m", power),
                  test_write(folder, "gas.m", gas_text), test_write(folder, "links.json", links),
                  "--out", out);
}

static double objective_of(const char *command, const char *folder)
{
    return test_objective(test_solve(command, folder, ""));
}

/* 5e6 J/s for each MW, at 2.5e-8 m³/J and 0.8 kg/m³, is 0.1 kg/s; the constant term is 1 kg/s. So
 * 7 kg/s give 60 MW. The per-unit file says the same on a base of 10 kg/s. */
Test(gaspowermodels, heat_rates_become_gas_flows_in_si_and_per_unit)
{
    const char *files[] = {
        gas("mgc.is_per_unit = 0; mgc.energy_factor = 2.5e-8;", 8e6, 7),
        gas("mgc.is_per_unit = 1; mgc.energy_factor = 2.5e-9; mgc.base_flow = 10;\n"
            "mgc.base_pressure = 8e6; mgc.base_length = 1;",
            1, 0.7),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *folder = test_folder();
        assert_exit(import(files[i], entry(1, "\"7\"", "1", "0, 5e6, 5e7"), folder), 0);
        assert_near(objective_of("central", folder), 60 * 10 + 40 * 50, 1e-6);
    }
}

Test(gaspowermodels, faulty_links_are_listed_at_once)
{
    const char *entries =
        test_text("%s, %s, %s, %s", entry(1, "7", "3", "0, 1, 0"), entry(2, "8", "1", "0, 1"),
                  entry(3, "7", "1", "0, 1, 0"), entry(4, "\"x\"", "2", "0, 1, 0"));
    const char *faults =
        assert_exit(import(gas("mgc.is_per_unit = 0;", 8e6, 7), entries, test_folder()), 2).err;
    assert_contains(faults, "'energy_factor' is missing");
    assert_contains(faults, "'1': the power file has no generator 3");
    assert_contains(faults, "'2': heat_rate_curve_coefficients must be three numbers");
    assert_contains(faults, "'3': generator 1 already has a delivery");
    assert_contains(faults, "'4': delivery.id must be a whole number");
    assert_contains(faults, "'8'");
}

static void assert_agreement(const char *power_name, const char *gas_name, const char *links_name)
{
    const char *data = test_shared("data/gaspowermodels");
    const char *folder = test_folder();
    assert_exit(COPLAN("import", "gaspowermodels", test_path(data, power_name),
                       test_path(data, gas_name), test_path(data, links_name), "--out", folder),
                0);
    assert_near(objective_of("simulate", folder), objective_of("central", folder), 1e-3);
}

Test(coupled_systems, belgium_is_negotiated_to_the_central_cost)
{
    assert_agreement("case14-ne.m", "belgian_ne.m", "belgian-case14-ne.json");
}

Test(coupled_systems, the_north_east_is_negotiated_to_the_central_cost)
{
    test_takes_long();
    assert_agreement("case36-ne-1.0.m", "northeast-ne-1.0.m", "northeast-case36.json");
}
