#include "common/input/units/unit_text.h"
#include "common/study/study_file.h"
#include "library/case/operator_formats.h"
#include "tests/common/input/sample.h"

static const double MMBTU_IN_MWH = 0.29307107017222;

typedef struct {
    const char *typed;
    const char *declared;
    double factor; /* 1 also for a text that names no unit; 0 if it is refused */
    int capacity_power;
} Example;

static void assert_examples(const char *gas_unit, const char *heating_value,
                            const Example *examples, size_t count)
{
    for (const Example *example = examples; example < examples + count; example++) {
        Notation notation = {0};
        cr_assert_null(notation_state_gas(&notation, gas_unit, heating_value));
        Conversion found;
        g_autofree char *cause =
            units_convert(&notation, example->typed, example->declared, "MW", &found);
        double factor = cause ? 0 : found.factor == 0 ? 1 : found.factor;
        cr_expect(fabs(factor - example->factor) <= 1e-9 * factor &&
                      (cause || found.capacity_power == example->capacity_power),
                  "'%s' gives %.12g %s, not %.12g: %s", example->typed, factor, example->declared,
                  example->factor, cause);
    }
}

Test(units, a_certain_unit_converts)
{
    const Example examples[] = {
        {"(kW)", "MW", 1e-3, 0},
        {"[in GW, net]", "MW", 1e3, 0},
        {"(peak 2030)", "MW", 1, 0},
        {"(GWh)", "MWh a year", 1e3, 0},
        {"(GWh/a)", "MWh a year", 1e3, 0},
        {"(MW/min)", "MW/h", 60, 0},
        {"(EUR/kWh)", "money per MWh", 1e3, 0},
        {"(ct/kWh)", "money per MWh", 10, 0},
        {"($)", "money per MWh", 1, 0},
        {"(per MWh)", "money per MWh", 1, 0},
        {"($/MWh²)", "money per hour and MW²", 1, 0},
        {"($/MW^2h)", "money per hour and MW²", 1, 0},
        {"(M$)", "money per unit", 1e6, 0},
        {"(kEUR)", "money per unit", 1e3, 0},
        {"(US$ '000s)", "money per unit", 1e3, 0},
        {"(2020 $m)", "money per unit", 1e6, 0},
        {"($/kW)", "money per unit", 1e3, 1},
        {"(M€/MW)", "money per unit", 1e6, 1},
        {"($/kW-yr)", "money per unit and year", 1e3, 1},
        {"($/kW-month)", "money per unit and year", 12e3, 1},
        {"($/kW)", "money per unit and year", 1e3, 1},
        {"(MW)", "units", 1, -1},
        {"(kg CO2e/MWh)", "t/MWh", 1e-3, 0},
        {"(Mt)", "t a year", 1e6, 0},
        {"(days)", "hours a year", 24, 0},
        {"(months)", "years", 1 / 12.0, 0},
        {"(in)", "m", 0.0254, 0},
        {"(miles)", "km", 1.609344, 0},
        {"(rad)", "degrees", 180 / G_PI, 0},
        {"(p.u. on 100 MVA)", "p.u.", 1, 0},
        {"(% p.a.)", "per year", 1, 0},
        {"(MMBtu)", "gas units/h", 1, 0},
        {"(Dth/day)", "gas units/h", 1 / 24.0, 0},
        {"(MW)", "gas units/h", 1 / MMBTU_IN_MWH, 0},
        {"(Btu/kWh)", "gas units per MWh", 1e-3, 0},
        {"（ｋＷ）", "MW", 1e-3, 0},
        {"(MWth)", "gas units/h", 1 / MMBTU_IN_MWH, 0},
        {"(€/MWh_th)", "money per gas unit", MMBTU_IN_MWH, 0},
        {"(daily)", "gas units/h", 1 / 24.0, 0},
        {"(per year)", "days a year", 1, 0},
        {"(annual, k$)", "money per unit and year", 1e3, 0},
        {"(p.u.)", NULL, 1, 0},
    };
    assert_examples("MMBtu", NULL, examples, G_N_ELEMENTS(examples));
}

Test(units, an_uncertain_unit_is_refused)
{
    static const char *const pairs[][2] = {
        {"MWh", "MW"},
        {"GWh/yr", "MW"},
        {"hp", "MW"},
        {"p.u.", "MW"},
        {"500 MW", "MW"},
        {"MW", "MWh a day"},
        {"k$", "money per MWh"},
        {"$/kW-yr", "money per unit"},
        {"$/kWh", "money per unit"},
        {"$/km", "money per unit"},
        {"ohm", "p.u."},
        {"MT", "t a year"},
        {"barg", "pressure units"},
        {"GWh", "gas units/h"},
        {"PJ/yr", "gas units/h"},
        {"MMcfd", "gas units/h"},
        {"MBtu/h", "gas units/h"},
        {"% per year", NULL},
        {"annual", "money per unit"},
        {"MWth", "MW"},
        {"$/th", "money per gas unit"},
        {"$/2000 lb", "money per t"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        assert_examples("MMBtu", NULL, &(Example){pairs[i][0], pairs[i][1], 0, 0}, 1);
}

Test(units, gas_converts_through_the_heating_value)
{
    const Example of_energy[] = {
        {"MMcfd", "gas units/h", 1037 / 24.0, 0}, {"$/Mcf", "money per gas unit", 1 / 1.037, 0},
        {"Nm3/h", "gas units/h", 0, 0},           {"kg/s", "gas units/h", 0, 0},
        {"mcm/d", "gas units/h", 0, 0},           {"MMcfd", "MW", 0, 0}};
    assert_examples("MMBtu", "1037 Btu/scf", of_energy, G_N_ELEMENTS(of_energy));
    const Example of_volume[] = {{"GJ/MWh", "gas units per MWh", 1 / 36.0, 0},
                                 {"10³ m³/d", "gas units/h", 1 / 24.0, 0},
                                 {"€/MWh", "money per gas unit", 10, 0},
                                 {"$/1,000 m3", "money per gas unit", 1, 0}};
    assert_examples("thousand m3", "36 MJ/m3", of_volume, G_N_ELEMENTS(of_volume));
    assert_examples("kg/s·h", NULL, &(Example){"kg/s", "gas units/h", 1, 0}, 1);
    const Example of_label[] = {{"Mm3/day", "gas units/h", 1 / 24.0, 0},
                                {"MMcfd", "gas units/h", 0, 0}};
    assert_examples("Mm3", NULL, of_label, G_N_ELEMENTS(of_label));
}

static void assert_understood(const Field *fields)
{
    for (const Field *field = fields; field && field->name; field++)
        if (field->unit && !g_str_equal(field->unit, "any"))
            cr_expect(!*unit_text_parse(field->unit, (UnitContext){0}).unknown, "%s", field->unit);
}

Test(units, every_declared_unit_is_understood)
{
    assert_understood(study_fields);
    assert_understood(asset_fields);
    assert_understood(operator_fields);
    for (int list = 0; list < LIST_COUNT; list++)
        assert_understood(study_lists[list].fields);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        assert_understood(operator_formats[role].keys);
        for (const TableSpec *const *spec = operator_formats[role].tables; *spec; spec++)
            assert_understood((*spec)->fields);
    }
}

Test(units, a_cell_may_name_its_own)
{
    Plants plants = plants_of("id;capacity;cost\na;1,5 GW;EUR 0,03/kWh\nb;6e4kW;30 €/MWh\n");
    cr_assert_str_empty(plants.faults, "%s", plants.faults);
    cr_assert(plants.rows[0].capacity == 1500 && plants.rows[0].cost == 30);
    cr_assert(plants.rows[1].capacity == 60 && plants.rows[1].cost == 30);
    static const char *const refused[][2] = {
        {"id,capacity\na,350 MWh\n", ":2: capacity '350 MWh': it has no certain value in MW"},
        {"id,capacity\na,10 to 20\n", "'to' is no unit"},
        {"id,capacity\na,10-20\n", "must be a number"},
        {"id,capacity\na,10 max\n", "must be a number"},
        {"id,capacity (kW)\na,3 MW\n", "is in another unit than its heading"},
        {"id,cost\na,$5\nb,€5\n", ":3: cost '€5': it is in euros, other numbers are in dollars"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
        assert_contains(plants_of(refused[i][0]).faults, refused[i][1]);
}

static const char *gas_case(const char *study_keys, const char *settings, const char *nodes,
                            const char *pipes)
{
    return TEST_CASE("study.yaml",
                     test_text("%s\nperiods: [{id: p}]\ndays: [{id: d, count: 1}]\n", study_keys),
                     "gas/operator.yaml", settings, "gas/nodes.csv", nodes, "gas/pipes.csv", pipes,
                     "gas/supplies.csv", "id,node,price\ncheap,A,1\ndear,b,2\n", "gas/profile.csv",
                     "day,factor\nD,1\n");
}

static double hourly_cost(const char *folder)
{
    return test_objective(test_solve("central", folder, "")) / 24;
}

/* 2.4 MMcfd are 100 MMBtu an hour, of which 40 are piped. Curtailing costs 1.5 for each. */
Test(units, a_study_converts_its_tables_and_keys)
{
    const char *nodes = "id,demand (MMcfd)\na,0\nb,2.4\n";
    const char *pipes = "id,from,to,capacity\np,a,b,400 therms/h\n";
    assert_near(hourly_cost(gas_case("gas_unit: MMBtu\nheating_value: 1000 Btu/cf",
                                     "curtailment_cost: 15 cents/therm\n", nodes, pipes)),
                40 + 60 * 1.5, 1e-9);
    const char *folder = gas_case("gas_unit: MMBtu\nheating_value: 38", "#\n", nodes, pipes);
    assert_contains(assert_exit(COPLAN("check", folder), 2).err,
                    "study.yaml:2: heating_value '38' must be an energy for each volume");
}

Test(units, without_a_gas_unit_the_first_one_named_stands)
{
    const char *nodes = "id,demand (GJ/h)\na,0\nb,100\n";
    const char *folder = gas_case("", "#\n", nodes, "id,from,to,capacity (GJ/h)\np,a,b,40\n");
    assert_contains(COPLAN("check", folder).err, "warning: column 'demand (GJ/h)' is not conv");
    assert_near(hourly_cost(folder), 40 + 60 * 2, 1e-9);
    folder = gas_case("", "#\n", nodes, "id,from,to,capacity (MW)\np,a,b,40\n");
    assert_contains(assert_exit(COPLAN("check", folder), 2).err, "state a gas_unit");
}

/* The pipe carries K · √(500² − 300²) = 40, in any one unit of pressure. */
Test(units, pressures_keep_their_unit_unless_another_is_stated)
{
    const char *pipes = "id,from,to,weymouth\np,a,b,0.1\n";
    const char *in_psi = "id,demand,pressure_min (psi),pressure_max (psia)\na,0,,500\nb,100,300,\n";
    const char *mixed = "id,demand,pressure_min (kPa),pressure_max (bar)\na,0,,5\nb,100,300,\n";
    assert_near(hourly_cost(gas_case("", "flow: weymouth\n", in_psi, pipes)), 160, 1e-4);
    assert_near(hourly_cost(gas_case("", "flow: weymouth\npressure_unit: 1 kPa\n", mixed, pipes)),
                160, 1e-4);
    assert_contains(COPLAN("check", gas_case("", "flow: weymouth\n", mixed, pipes)).err,
                    "state the pressure_unit");
    const char *folder = gas_case("", "flow: weymouth\nsound_speed: 350\nunit_mass: 1\n", in_psi,
                                  "id,from,to,length,diameter,friction\np,a,b,1,1,0.01\n");
    assert_contains(assert_exit(COPLAN("check", folder), 2).err, "needs their pressure_unit");
}

Test(units, a_code_page_can_be_named)
{
    const char *folder =
        gas_case("", "encoding: windows-1251\n", "id,demand\na,0\nb,1\n\xc2\xf3,1\n",
                 "id,from,to\np,a,b\nq,a,Ву\n");
    cr_assert_str_empty(assert_exit(COPLAN("check", folder), 0).err);
    assert_contains(assert_exit(COPLAN("check", folder, "--set", "gas.encoding=x-1"), 2).err,
                    "'x-1' is no known code page");
}
