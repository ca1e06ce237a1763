/* What flows and lifts cost. A plant behind a link at B serves 40 MW with 40 units of gas, or oil
 * does at 20. The gas is at A, at 50 bar at most, and costs 10. */
#include "tests/gas_agent/gas_case.h"
#include "tests/support/claims.h"

#define LINKED "id,pressure_min,pressure_max,links\n"

static const char *with_plant(GasCase files)
{
    files.study = "periods: [{id: p}]\ndays: [{id: d, count: 1}]\nlinks: [{id: L, tariff: 10}]\n";
    files.supplies = files.supplies ? files.supplies : "id,node,price\nwell,A,10\n";
    const char *folder = gas_case(files);
    test_write(folder, "electricity/operator.yaml", "risk_weight: 0\n");
    test_write(folder, "electricity/buses.csv", "id,demand\nX,40\n");
    test_write(folder, "electricity/profile.csv", "day,block,hours,factor\nd,all,24,1\n");
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,link,heat_rate,second_fuel_cost\nplant,X,40,L,1,20\n");
    return folder;
}

/* The cheap pipe carries its 30 at 2, against its direction. The other is dearer than oil. */
Test(running_costs, a_flow_costs_by_its_direction)
{
    GasCase files = {.nodes = LINKED "A,30,50,\nB,30,50,L\n",
                     .pipes = "id,from,to,weymouth,capacity,variable_cost,reverse_cost\n"
                              "cheap,B,A,9,30,15,2\ndear,A,B,9,30,15,\n"};
    files.settings = "flow: transport\n";
    assert_all_solve(with_plant(files), 24 * (30 * 12 + 10 * 20));
    files.settings = "flow: relaxed\n";
    assert_all_solve(with_plant(files), 24 * (30 * 12 + 10 * 20));
}

/* B needs 60 bar, and 60² − 50² = 1,100. The regulator's 50² − 20² costs more than gas saves. */
Test(running_costs, a_station_costs_by_its_lift)
{
    GasCase files = {
        .settings = "flow: relaxed\n",
        .nodes = LINKED "A,30,50,\nB,60,80,L\n",
        .tables = {"compressors.csv", "id,from,to,ratio_max,lift_cost\nc,A,B,2,0.1\n"}};
    assert_all_solve(with_plant(files), 24 * (400 + 110));
    files.nodes = LINKED "A,50,50,\nB,10,20,L\n";
    files.tables[0] = "regulators.csv";
    files.tables[1] = "id,from,to,capacity,lift_cost\nr,A,B,50,0.1\n";
    assert_all_solve(with_plant(files), 24 * (400 + 210));
    files.tables[1] = "id,from,to,capacity,lift_cost\nr,A,B,50,0.2\n";
    assert_all_solve(with_plant(files), 24 * 800);
}

/* The export holds only the relaxation of this fuel. */
static void assert_burns(const char *pressure_min, const char *columns, double fuel)
{
    const char *folder = with_plant((GasCase){
        .settings = "flow: relaxed\nsound_speed: 350\nunit_mass: 3600\nheat_capacity_ratio: 1.4\n",
        .nodes = test_text(LINKED "A,30,50,\nM,30,100,\nB,%s,80,L\n", pressure_min),
        .pipes = "id,from,to,weymouth\np,M,B,1\n",
        .tables = {
            "compressors.csv",
            test_text("id,from,to,capacity,ratio_max,lift_fuel_share,heat_rate\nc,A,M,60,1.8,%s\n",
                      columns)}});
    double optimum = 24 * 10 * (40 + fuel);
    cr_assert_leq(test_cbc_optimum(folder, ""), optimum * (1 + 1e-6));
    const char *out = test_solve("central", folder, "");
    assert_near(gas_cell(out, "flows", "c", "fuel"), fuel, 1e-2);
    assert_near(test_objective(out), optimum, 1e-3);
    assert_near(test_objective(test_solve("simulate", folder, "")), optimum, 1e-3);
}

/* The pipe takes 40 from 50 bar to 30, or from 85 to 75. So the lift is 0 or 35 bar. */
Test(running_costs, fuel_grows_with_the_lift)
{
    assert_burns("30", "0.002,", 0);
    assert_burns("75", "0.002,", 40 * 35 * 0.002);
}

/* At a ratio of 1.7, a kilogram takes 350² × 3.5 × (1.7^(2/7) − 1) J. From 58 to 42 it is 1.16. */
Test(running_costs, fuel_grows_with_the_power)
{
    assert_burns("75", ",1", 40 * 0.42875 * (pow(1.7, 2 / 7.0) - 1));
    assert_burns("42", ",1", 40 * 0.42875 * (pow(1.16, 2 / 7.0) - 1));
}

/* Gas passes a valve that carries 50 or nothing, or comes from a dear well of 20. The plant can
 * take only 40, so the valve is of no use; and without oil there is no plan at all. */
Test(running_costs, a_valve_that_cannot_open_is_found_out)
{
    const char *folder = with_plant(
        (GasCase){.settings = "flow: transport\n",
                  .nodes = LINKED "A,30,50,\nB,30,50,L\n",
                  .supplies = "id,node,capacity,price\nwell,A,100,10\ndear,B,20,15\n",
                  .tables = {"valves.csv", "id,from,to,capacity,minimum\nv,A,B,60,50\n"}});
    assert_all_solve(folder, 24 * (20 * 15 + 20 * 20));
    test_write(folder, "electricity/operator.yaml", "second_fuel: off\n");
    assert_exit(COPLAN("central", folder, "--out", test_folder()), 3);
    assert_exit(COPLAN("simulate", folder, "--out", test_folder()), 3);
}
