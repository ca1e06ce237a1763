/* The check of results, on sound ones and on ones that are corrupted on purpose. */
#include "common/model/check/check.h"
#include "common/methods/central.h"
#include "common/model/timing.h"
#include "common/study/numbers.h"
#include "electricity_agent/generation/fuel.h"
#include "electricity_agent/generation/generator.h"
#include "electricity_agent/generation/pollutant.h"
#include "electricity_agent/line.h"
#include "library/case/case.h"
#include "library/case/operator_formats.h"
#include "tests/support/support.h"

typedef struct {
    Case *whole;
    CentralResult result;
} Solved;

static void solved_destroy(void *data)
{
    Solved *solved = data;
    central_result_clear(&solved->result);
    case_destroy(solved->whole);
    g_free(solved);
}

static Solved *solve(const char *folder)
{
    g_autoptr(Faults) faults = faults_new();
    Solved *solved = test_keep(g_new0(Solved, 1), solved_destroy);
    solved->whole = case_read(folder, NULL, faults);
    cr_assert(solved->whole, "%s", faults_text(faults));
    g_autoptr(GError) error = NULL;
    cr_assert(central_solve(solved->whole->study, solved->whole->operators,
                            &(CentralOptions){.threads = 1, .gap = 1e-3}, &solved->result, &error),
              "%s", error->message);
    return solved;
}

/* Every kind of electricity's assets in a ring of three buses, and a gas network with pressures.
 * The best plan builds `peaker`, and not the line `spare`. */
static Solved *solved_case(void)
{
    const char *generators =
        "id,bus,capacity,variable_cost,quadratic_cost,link,heat_rate,second_fuel_cost,min_output,"
        "start_cost,fuel,fuel_rate,emission_rate,renewable,candidate,capex,life,outage_rate\n"
        "coal,A,120,20,0.02,,,,30,100,coal,2,1,,,,,\n"
        "turbine,B,80,2,,L,8,90,,,,,0.4,,,,,0.05\n"
        "wind,C,30,0,,,,,,,,,,yes,,,,\n"
        "peaker,C,60,70,,,,,,,,,0.6,,yes,1000,10,\n";
    const char *folder = TEST_CASE(
        "study.yaml",
        ("discount_rate: 0.05\nperiods: [{id: p, years: 2}]\nlinks: [{id: L, tariff: 1}]\n"
         "days: [{id: cold, count: 100, outages: true}, {id: warm, count: 265}]\n"),
        "electricity/operator.yaml",
        ("curtailment_cost: 1000\nrisk_weight: 0.5\nemission_cap: 1e7\nrenewable_share: 0.05\n"
         "reserve_margin: 0.05\nunserved_limit: 1e6\n"),
        "electricity/buses.csv", "id,demand\nA,40\nB,60\nC,120\n", "electricity/generators.csv",
        generators, "electricity/lines.csv",
        ("id,from,to,reactance,capacity,candidate,capex\nAB,A,B,0.1,100,,\nBC,B,C,0.1,100,,\n"
         "AC,A,C,0.2,100,,\nspare,A,C,0.1,100,yes,1e9\n"),
        "electricity/dc_lines.csv", "id,from,to,capacity,loss_share\ncable,A,C,10,0.02\n",
        "electricity/storage.csv", "id,bus,capacity,energy,charge_efficiency\ncell,C,5,40,0.9\n",
        "electricity/power_to_gas.csv", "id,bus,link,capacity,yield\nmaker,A,L,5,2\n",
        "electricity/fuels.csv", "id,price,yearly_limit\ncoal,1,1e8\n", "electricity/budgets.csv",
        "limit\n1e6\n", "electricity/profile.csv",
        "day,block,hours,factor\ncold,night,8,0.5\ncold,day,16,1\nwarm,all,24,0.6\n",
        "gas/operator.yaml", "flow: weymouth\ncurtailment_cost: 100\n", "gas/nodes.csv",
        "id,demand,pressure_min,pressure_max,links\nS,0,30,50,\nM,0,30,70,\nT,300,30,70,L\n",
        "gas/supplies.csv", "id,node,capacity,price\nwell,S,700,3\n", "gas/compressors.csv",
        "id,from,to,ratio_max,fuel_share\nstation,S,M,1.4,0.01\n", "gas/pipes.csv",
        "id,from,to,weymouth\ntrunk,M,T,20\n", "gas/gas_storage.csv",
        "id,node,capacity,volume\ncave,T,100,1e5\n", "gas/profile.csv",
        "day,factor\ncold,1.5\nwarm,0.5\n");
    return solve(folder);
}

static CheckReport report_of(const OperatorResult *result)
{
    g_autofree double *costs = numbers_new(result->owner->study->slot_count);
    return check_result(result, costs);
}

/* The check of the result with `change` added to one cell in one slot. */
static CheckReport report_with(const OperatorResult *result, int slot, int cell, double change)
{
    int slots = result->owner->study->slot_count;
    g_autoptr(Cells) cells = cells_new(slots);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
    for (int i = 0; i < slots; i++) {
        cells_get(result->cells, i, values);
        if (i == slot)
            g_array_append_vals(values, &(CellValue){cell, change}, 1);
        g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(Reading));
        for (guint k = 0; k < values->len; k++) {
            CellValue value = g_array_index(values, CellValue, k);
            const Cell *at = cells_at(result->cells, value.cell);
            Reading reading = {at->sheet,  at->id,    at->block,
                               at->column, at->share, .value = value.value};
            g_array_append_val(readings, reading);
        }
        cells_put(cells, i, readings);
    }
    OperatorResult corrupted = *result;
    corrupted.cells = cells;
    return report_of(&corrupted);
}

Test(result_check, passes_a_sound_result_and_catches_a_change_in_any_cell)
{
    /* These follow from the others, or are no part of the operation. */
    static const char *const derived[] = {"price", "loading", "emissions", "starts", NULL};
    const Solved *solved = solved_case();
    int changed = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const OperatorResult *result = solved->result.operators[role];
        CheckReport sound = report_of(result);
        cr_assert_null(check_report_failure(&sound));
        g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CellValue));
        for (int slot = 0; slot < result->owner->study->slot_count; slot++) {
            cells_get(result->cells, slot, values);
            for (guint i = 0; i < values->len; i++) {
                int number = g_array_index(values, CellValue, i).cell;
                const Cell *cell = cells_at(result->cells, number);
                bool level = g_str_equal(cell->column, "level");
                if (g_strv_contains(derived, cell->column) || (level && role == ROLE_GAS) ||
                    (level && g_str_equal(cell->block, "all")))
                    continue;
                bool pressure = g_str_equal(cell->column, "pressure");
                CheckReport report = report_with(result, slot, number, pressure ? 45 : 0.1);
                cr_expect(check_report_failure(&report), "%s of %s in slot %d", cell->column,
                          cell->id, slot);
                changed++;
            }
        }
    }
    cr_assert_gt(changed, 100);
}

static void *asset_named(const Operator *owner, const char *id)
{
    for (guint i = 0; i < owner->assets->len; i++)
        if (g_str_equal(((Asset *)owner->assets->pdata[i])->id, id))
            return owner->assets->pdata[i];
    cr_assert_fail("there is no %s", id);
    return NULL;
}

static double *number_of(const Operator *owner, const char *id, const char *column)
{
    Asset *asset = asset_named(owner, id);
    const TableSpec *const *spec = operator_formats[owner->role].tables;
    while (!g_str_equal((*spec)->name, asset->table))
        spec++;
    const Field *field = (*spec)->fields;
    while (!g_str_equal(field->name, column))
        field++;
    return G_STRUCT_MEMBER_P(asset, field->offset);
}

static void expect_failure(const OperatorResult *result, CheckKind kind, const char *rule)
{
    const char *found = report_of(result).failure[kind].rule;
    cr_expect(g_strcmp0(found, rule) == 0, "%s is broken, but the check finds %s", rule,
              found ? found : "nothing");
}

/* A result no longer fits a case, or itself, once one number of either has changed. */
static void expect_with(const OperatorResult *result, double *number, double value, CheckKind kind,
                        const char *rule)
{
    double before = *number;
    *number = value;
    expect_failure(result, kind, rule);
    *number = before;
}

Test(result_check, names_the_rule_that_an_operation_breaks)
{
    const Solved *solved = solved_case();
    OperatorResult *result = solved->result.operators[ROLE_ELECTRICITY];
    PowerSystem *system = (PowerSystem *)solved->whole->operators[ROLE_ELECTRICITY];
    Generator *coal = asset_named(&system->base, "coal");
    Line *line = asset_named(&system->base, "AC");
    Stock *stock = table_rows(system->fuels);
    expect_with(result, &line->reactance, 0.21, CHECK_FLOW_LAWS, "DC flow law");
    expect_with(result, &line->phase_shift, 1, CHECK_FLOW_LAWS, "DC flow law");
    expect_with(result, &line->asset.capacity, 10, CHECK_LIMITS, "flow limit");
    expect_with(result, &line->angle_max, 0.5, CHECK_LIMITS, "angle limit");
    expect_with(result, &coal->asset.capacity, 100, CHECK_LIMITS, "output limit");
    expect_with(result, &coal->daily_energy, 500, CHECK_LIMITS, "daily_energy");
    expect_with(result, &coal->yearly_energy, 1e5, CHECK_POLICIES, "yearly energy");
    expect_with(result, &coal->cost.quadratic, 0.0201, CHECK_COSTS, "hourly cost");
    expect_with(result, &line->asset.service_years, 1, CHECK_OUT_OF_SERVICE,
                "zero flow out of service");
    expect_with(result, &stock->daily_limit, 100, CHECK_POLICIES, "daily_limit");
    expect_with(result, &stock->yearly_limit, 1e5, CHECK_POLICIES, "yearly_limit");
    expect_with(result, &system->emission_cap.value, 1e5, CHECK_POLICIES, "emission_cap");
    expect_with(result, &system->renewable_share.value, 0.5, CHECK_POLICIES, "renewable_share");
    expect_with(result, &system->reserve_margin, 0.5, CHECK_POLICIES, "reserve_margin");
    expect_with(result, &result->offtake[0], result->offtake[0] + 1, CHECK_BALANCES,
                "balance of burn and offtake");

    /* The line that is out in a state carries power in it. */
    line->asset.entry = 0;
    expect_failure(result, CHECK_OUT_OF_SERVICE, "zero flow out of service");

    result = solved->result.operators[ROLE_GAS];
    expect_with(result, number_of(result->owner, "trunk", "weymouth"), 19, CHECK_FLOW_LAWS,
                "pipe law");
    expect_with(result, number_of(result->owner, "cave", "volume"), 1e3, CHECK_LIMITS, "volume");
    expect_with(result, &result->offtake[0], result->offtake[0] + 1, CHECK_BALANCES,
                "balance of delivery and offtake");
}

Test(result_check, names_what_is_wrong_with_a_plan_or_its_cost)
{
    const Solved *solved = solved_case();
    OperatorResult *result = solved->result.operators[ROLE_ELECTRICITY];
    cr_assert_eq(result->builds->len, 1);
    Build *peaker = &g_array_index(result->builds, Build, 0);
    Budget *budget = &g_array_index(result->owner->timing->budgets, Budget, 0);
    expect_with(result, &peaker->units, 0, CHECK_OUT_OF_SERVICE, "zero flow out of service");
    expect_with(result, &peaker->units, 0.9, CHECK_PLAN, "whole units");
    expect_with(result, &peaker->units, 2, CHECK_PLAN, "max_units");
    expect_with(result, &budget->limit, 999, CHECK_PLAN, "budget");
    expect_with(result, &result->hourly_cost[1], 1.001 * result->hourly_cost[1], CHECK_COSTS,
                "hourly cost");
    expect_with(result, &result->investment, 1000, CHECK_OBJECTIVE, "investment");
    expect_with(result, &result->cvar, 1.001 * result->cvar, CHECK_OBJECTIVE, "CVaR");
    expect_with(result, &result->objective, 0.999 * result->objective, CHECK_OBJECTIVE,
                "objective");
}

/* The model takes a line's slope, which is derived once, and the check its reactance. */
Test(result_check, a_result_that_fails_it_ends_the_run_with_the_cause)
{
    Solved *solved = solved_case();
    central_result_clear(&solved->result);
    ((Line *)asset_named(solved->whole->operators[ROLE_ELECTRICITY], "AC"))->slope *= 2;
    g_autoptr(GError) error = NULL;
    cr_assert_not(central_solve(solved->whole->study, solved->whole->operators,
                                &(CentralOptions){.threads = 1, .gap = 1e-3}, &solved->result,
                                &error));
    assert_contains(error->message, "the electricity result fails its check");
    assert_contains(error->message, "DC flow law at 'AC' is missed by");
}

Test(result_check, a_bound_is_kept_as_proven_or_withdrawn)
{
    Summary summary = {.objective = 1000};
    cr_assert_not(summary_set_bound(&summary, 990, 1e-3, 1, false));
    cr_assert(summary_set_bound(&summary, 1000.001, 1e-3, 1, false));
    cr_assert_gt(summary.bound, summary.objective);
    cr_assert_not(summary_set_bound(&summary, 1001, 1e-3, 1, false));
    cr_assert(summary.refuted && isnan(summary.bound));
}

/* The store takes 500 MWh on each windy day, and is full after both. Gas must be lifted by 10 bar,
 * and is too little for the calm days, so coal and the new plant help. */
Test(result_check, names_the_rules_that_span_days_fuels_and_operators)
{
    const Solved *solved = solve(TEST_CASE(
        "study.yaml",
        ("periods: [{id: p}]\nlinks: [{id: L}]\nemission_cap: 1e5\n"
         "days: [{id: windy, count: 2}, {id: calm, count: 2}]\n"),
        "electricity/operator.yaml", "demand_interval: 0.1\n", "electricity/buses.csv",
        "id,demand\nA,0\nB,100\n", "electricity/lines.csv",
        "id,from,to,reactance,variable_cost\nAB,A,B,1,1\n", "electricity/profile.csv",
        "day,block,hours,factor\nwindy,all,24,1\ncalm,all,24,1\n", "electricity/series.csv",
        "series,day,factor\nwind,windy,1\nwind,calm,0\n", "electricity/generators.csv",
        ("id,bus,capacity,link,heat_rate,emission_rate,availability,candidate,capex,max_units_a_"
         "year\n"
         "plant,A,200,L,1,0.5\nwind,A,200,,,,wind\nnew,A,5,,,,,yes,1,1\n"),
        "electricity/fuels.csv", "id,price\ncoal,30\n", "electricity/other_fuels.csv",
        "id,generator,fuel,fuel_rate\non-coal,plant,coal,1\n", "electricity/pollutants.csv",
        "id,cap\nSO2,1e4\n", "electricity/pollutant_rates.csv",
        "pollutant,generator,on,rate\nSO2,plant,on-coal,1\n", "electricity/storage.csv",
        "id,bus,capacity,energy,cycle\ncave,B,100,1000,year\n", "gas/operator.yaml",
        "flow: relaxed\nemission_rate: 0.5\n", "gas/nodes.csv",
        "id,pressure_min,pressure_max,links\nS,30,50,\nT,60,70,L\n", "gas/supplies.csv",
        "id,node,capacity,price\nwell,S,40,10\n", "gas/pipes.csv", "id,from,to\n",
        "gas/compressors.csv",
        "id,from,to,capacity,ratio_max,lift_fuel_share\nstation,S,T,50,1.4,0.002\n",
        "gas/profile.csv", "day,factor\nwindy,1\ncalm,1\n"));
    const OperatorResult *result = solved->result.operators[ROLE_ELECTRICITY];
    PowerSystem *power = (PowerSystem *)solved->whole->operators[ROLE_ELECTRICITY];
    const Operator *owner = &power->base;
    expect_with(result, number_of(owner, "cave", "energy"), 700, CHECK_LIMITS,
                "energy over the year");
    expect_with(result, number_of(owner, "AB", "variable_cost"), 2, CHECK_COSTS, "hourly cost");
    expect_with(result, &((Stock *)table_rows(power->fuels))->price, 31, CHECK_COSTS,
                "hourly cost");
    expect_with(result, &((Pollutant *)table_rows(power->pollutants))->cap, 100, CHECK_POLICIES,
                "cap");
    expect_with(result, &power->demand_interval, 9, CHECK_POLICIES, "interval of net load");
    expect_with(result, &((Asset *)asset_named(owner, "new"))->max_units_a_year, 0.5, CHECK_PLAN,
                "max_units_a_year");
    expect_with(result, &solved->whole->study->periods->emission_cap, 100, CHECK_POLICIES,
                "joint emission_cap");
    result = solved->result.operators[ROLE_GAS];
    expect_with(result, number_of(result->owner, "station", "lift_fuel_share"), 0.003,
                CHECK_BALANCES, "fuel for the lift");
    expect_with(result, number_of(result->owner, "well", "emission_rate"), 1e4, CHECK_POLICIES,
                "part of the joint emission_cap");
}
