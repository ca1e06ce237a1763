#include "tests/common/input/sample.h"

typedef struct {
    Plant plant;
    const char *faults;
} Settings;

static Settings settings_of(const char *text, const char *override)
{
    g_autoptr(Faults) faults = faults_new();
    Settings settings = {0};
    settings_read(test_write(test_folder(), "plant.yaml", text), plant_table.fields, NULL,
                  &settings.plant, "gas", (const char *const[]){override, NULL}, faults);
    test_keep(settings.plant.id, g_free);
    settings.faults = test_keep(faults_text(faults), g_free);
    return settings;
}

Test(settings, read_as_people_type_them)
{
    static const char *const variants[] = {
        "id: a\ncapacity: 1.500\noutage_rate: 0.05\nfuel: off\n",
        "\ufeff---\r\n\tID:\u00a0a\r\n\tCapacity: 1,5\r\n\tOutage rate: 5 % # note\r\n\tfuel: "
        "false\r\n---\r\n",
        "{id: 'a', capacity: \"1,5\", outage-rate: 5e-2, fuel: OFF, cost: null}",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(variants); i++) {
        Settings read = settings_of(variants[i], NULL);
        cr_assert_str_eq(read.faults, "", "%s", read.faults);
        cr_assert_str_eq(read.plant.id, "a");
        cr_assert(read.plant.capacity == 1.5 && read.plant.rate == 0.05 && read.plant.fuel == 2 &&
                      isnan(read.plant.cost),
                  "%s", variants[i]);
    }
}

Test(settings, each_fault_has_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"id: a\ncapacity: 1,500\n", ":2: capacity '1,500' is ambiguous"},
        {"{id: a, capacity: 1,5}", ":1: unknown key '5'; between { and } a number with a comma"},
        {"id: a\ncapcity: 1\n", ":2: unknown key 'capcity'; did you mean 'capacity'?"},
        {"id: a\nid: b\n", ":2: key 'id' is given twice"},
        {"id: a\ncost: [1]\n", ":2: cost must be a single value"},
        {"cost: 1\n", "key 'id' is missing"},
        {"id:a\n", ":1: expected 'key: value'"},
        {"id: a\n cost: 1\n", ":2: not valid YAML"},
        {"id: a\n---\ncost: 1\n", ":3: a second document"},
        {"id: [[[[[[[[[[[[[[[[[[[[a", "over the limit of 16 nested levels"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(settings_of(cases[i][0], NULL).faults, cases[i][1]);
}

Test(settings, overrides_of_their_scope_win)
{
    const char *text = "id: a\ncost: 1\n";
    cr_assert(settings_of(text, "gas.cost=2").plant.cost == 2);
    cr_assert(settings_of(text, "electricity.cost=2").plant.cost == 1);
    cr_assert(isnan(settings_of(text, "gas.cost=").plant.cost));
    assert_contains(settings_of(text, "gas.cost=x").faults,
                    "--set gas.cost=x: cost must be a number");
}
