#include "tests/support/support.h"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): a file's text runs over several lines. */
#define TWO_HOURS "snapshots.csv", ",snapshot,objective,stores\n0,night,30,30\n1,day,30,30\n"
#define ONE_BUS "buses.csv", "name\nA\n", "loads.csv", "name,bus,p_set\nL,A,100\n"
#define GAS "generators.csv", "name,bus,p_nom,marginal_cost\ngas,A,200,50\n"

static TestRun import(const char *network, const char *out, const char *options)
{
    return test_coplan("import pypsa %s --out %s %s", test_quoted(network), test_quoted(out),
                       options);
}

static double cost_of(const char *network)
{
    const char *folder = test_folder();
    assert_exit(import(network, folder, ""), 0);
    return test_objective(test_solve("central", folder, ""));
}

Test(pypsa, an_example_costs_what_pypsa_finds)
{
    assert_near(cost_of(test_shared("data/pypsa/ac-dc-meshed")), 18441021.48, 1e-6);
}

Test(pypsa, the_large_examples_cost_what_pypsa_finds, .timeout = TEST_SECONDS)
{
    test_takes_long();
    assert_near(cost_of(test_shared("data/pypsa/scigrid-de")), 6684817.32, 1e-6);
    assert_near(cost_of(test_shared("data/pypsa/model-energy")), 8078135675, 1e-6);
}

/* The 10 MW that must be built cost as the rest do. Each MW up to 200 gives 0.5 MW for 30 hours,
 * which saves 750. */
Test(pypsa, the_least_size_of_an_extendable_asset_is_paid_for)
{
    assert_near(cost_of(TEST_CASE(TWO_HOURS, ONE_BUS, "generators.csv",
                                  "name,bus,p_nom,marginal_cost,p_nom_extendable,p_nom_min,"
                                  "capital_cost\ngas,A,200,50,False,,\nsun,A,7,0,True,10,700\n",
                                  "generators-p_max_pu.csv", ",sun\n0,0\n1,0.5\n")),
                200 * 700 + 30 * 100 * 50, 1e-6);
}

/* Snapshots of 30 hours are longer than a day. The store takes 600 MWh at 10, and saves 50. */
Test(pypsa, a_store_spans_all_snapshots)
{
    assert_near(cost_of(TEST_CASE(TWO_HOURS, ONE_BUS, GAS, "generators-marginal_cost.csv",
                                  ",gas\n0,10\n1,50\n", "stores.csv", "name,bus,e_nom\nS,A,600\n")),
                3000 * 10 + 3000 * 50 - 600 * 40, 1e-7);
}

/* Coal emits 0.4 / 0.5 t for each MWh, so 800 t allow 1000 of the 6000 MWh. */
Test(pypsa, an_emission_limit_goes_by_carrier_and_efficiency)
{
    assert_near(cost_of(TEST_CASE(ONE_BUS, "snapshots.csv", "name,weightings\nnight,30\nday,30\n",
                                  "generators.csv",
                                  "name,bus,p_nom,marginal_cost,carrier,efficiency\n"
                                  "clean,A,200,50,,\ncoal,A,200,10,coal,0.5\n",
                                  "carriers.csv", "name,co2_emissions\ncoal,0.4\n",
                                  "global_constraints.csv", "name,sense,constant\nco2,<=,800\n")),
                1000 * 10 + 5000 * 50, 1e-7);
}

/* The typed line has 0.301 × 100 / 2 ohms, half as much as the other, so it carries twice as much.
 * The link brings 0.8 of 10 MW. */
Test(pypsa, lines_share_flows_by_their_types_and_a_link_has_losses)
{
    assert_near(cost_of(TEST_CASE("buses.csv", "name,v_nom\nA,220\nB,220\n", "loads.csv",
                                  "name,bus,p_set\nL,A,100\n", "generators.csv",
                                  "name,bus,p_nom,marginal_cost\ndear,A,200,50\ncheap,B,200,10\n",
                                  "lines.csv",
                                  "name,bus0,bus1,type,length,num_parallel,x,s_nom,s_max_pu\n"
                                  "1,A,B,Al/St 240/40 2-bundle 220.0,100,2,,99,\n"
                                  "2,A,B,,,,30.1,40,0.5\n",
                                  "links.csv", "name,bus0,bus1,p_nom,efficiency\nK,B,A,10,0.8\n")),
                70 * 10 + 32 * 50, 1e-7);
}

/* The link takes 20 and then -10 MW from B, and gives A 0.9 of that. It needs a size of 40, which
 * is 3 modules of 15. */
Test(pypsa, a_link_with_a_set_flow_is_paid_for_and_moves_its_power)
{
    const char *network = TEST_CASE(
        TWO_HOURS, "buses.csv", "name\nA\nB\n", "loads.csv", "name,bus,p_set\nL,A,100\nM,B,30\n",
        "generators.csv", "name,bus,p_nom,marginal_cost\ndear,A,200,50\ncheap,B,200,10\n",
        "links.csv",
        "name,bus0,bus1,efficiency,p_min_pu,p_nom_extendable,p_nom_max,p_nom_mod,capital_cost,"
        "marginal_cost\nK,B,A,0.9,-0.25,True,60,15,7,2\n",
        "links-p_set.csv", ",K\n0,20\n1,-10\n");
    assert_near(cost_of(network), 30 * (50 * (82 + 109) + 10 * (50 + 20) + 2 * 10) + 7 * 45, 1e-9);
    test_write(network, "links-p_set.csv", ",K\n0,20\n1,-16\n");
    assert_contains(assert_exit(import(network, test_folder(), ""), 2).err,
                    "links.csv:2: p_set: lies outside the link's limits");
    test_write(network, "links-p_set.csv", ",K\n0,20\n1,\n");
    assert_contains(assert_exit(import(network, test_folder(), ""), 2).err,
                    "'p_set' for only some snapshots");
}

Test(pypsa, only_a_cell_that_is_read_has_a_limit)
{
    const char *long_text = test_keep(g_strnfill(20000, '7'), g_free);
    assert_near(cost_of(TEST_CASE(ONE_BUS, GAS, "network.csv",
                                  test_text("name,geometry\ngrid,%s\n", long_text))),
                5000, 1e-9);
    static const char *const places[][2] = {
        {"name,bus\n", ",A\n"}, {"name,bus\nL,", "\n"}, {"name,bus,", "\nL,A\n"}};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        const char *loads = test_text("%s%s%s", places[i][0], long_text, places[i][1]);
        assert_contains(
            assert_exit(import(TEST_CASE(ONE_BUS, GAS, "loads.csv", loads), test_folder(), ""), 2)
                .err,
            "over the limit of 16384 bytes in a cell");
    }
}

Test(pypsa, a_file_from_a_spreadsheet_reads_like_a_clean_one)
{
    assert_near(cost_of(TEST_CASE(ONE_BUS, "Generators.CSV",
                                  "\xef\xbb\xbfsep=;\r\nBus;Name;P Nom;marginal_cost;active;\r\n"
                                  "A;gas;1.200,0;50,5;TRUE;\r\nA;off;100;1;FALSE;\r\n;;;;;\r\n")),
                5050, 1e-7);
    assert_near(cost_of(TEST_CASE(ONE_BUS, "generators.csv",
                                  "name,bus,p_nom,marginal_cost\ngas,A,\"200,5\",\"1,125\"\n")),
                112.5, 1e-7);
}

Test(pypsa, what_can_change_the_answer_needs_consent)
{
    static const char *const files[][3] = {
        {"generators.csv", "name,bus,p_nom,committable,min_up_time\ngas,A,200,True,4\n",
         "generators.csv:2: a case cannot hold minimum up and down times"},
        {"global_constraints.csv", "name,type\nlv,transmission_volume_expansion_limit\n",
         "a global constraint of the type 'transmission_volume_expansion_limit'"},
        {"storage_units.csv", "name,bus,p_nom,marginal_cost_storage\nS,A,1,2\n",
         "'marginal_cost_storage'"},
        {"network.csv", "name,co2_limit\nold,1000\n", "'co2_limit', of an early PyPSA"},
        {"transport_links.csv", "name,bus0,bus1\nT,A,A\n", "'transport_links', of an early PyPSA"},
        {"generators-marginal_cost-pw.csv", "x\n", "the file of 'marginal_cost-pw'"},
        {"snapshots.csv", ",period,timestep\n0,2030,noon\n1,2040,noon\n", "investment periods"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *network = TEST_CASE(ONE_BUS, GAS, files[i][0], files[i][1]);
        const char *said = assert_exit(import(network, test_folder(), ""), 2).err;
        assert_contains(said, files[i][2]);
        assert_contains(said, "--accept-loss");
        assert_contains(assert_exit(import(network, test_folder(), "--accept-loss"), 0).out,
                        "Left out, though it can change the answer");
    }
}

Test(pypsa, faults_name_their_lines)
{
    static const char *const files[][3] = {
        {"loads.csv", "name,bus,p_set\nL,B,1\n", "loads.csv:2: bus: there is no bus 'B'"},
        {"loads.csv", "name,bus,p_set\nL,A,1\nL,A,2\n", "loads.csv:3: two rows are named 'L'"},
        {"loads.csv", "name,bus,p_set\nL,A,much\n", "loads.csv:2: p_set: 'much' is not a number"},
        {"loads-p_set.csv", ",L\n0,1\n", "it has 1 rows, and there are 2 snapshots"},
        {"loads-p_set.csv", ",L\n0,1\n1,\n", "loads-p_set.csv:3: L: a number is needed"},
        {"loads-p_set.csv", ",M\n0,1\n1,2\n", "the column 'M' names no row of loads.csv"},
        {"lines.csv", "name,bus0,bus1,type\n1,A,A,wire\n", "type: 'wire' is neither a standard"},
        {"loads-p_set.csv", "", "loads-p_set.csv: the file is empty"},
        {"buses.csv", "scenario,name\nlow,A\n", "the network has scenarios"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *network = TEST_CASE(TWO_HOURS, ONE_BUS, GAS, files[i][0], files[i][1]);
        assert_contains(assert_exit(import(network, test_folder(), ""), 2).err, files[i][2]);
    }
}
/* NOLINTEND(bugprone-suspicious-missing-comma) */
