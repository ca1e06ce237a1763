/* Seeded networks with loops, limits, stations and candidates. */
#include "tests/gas_agent/gas_case.h"

enum { NODE_COUNT = 7, PIPE_COUNT = 10 };

static const char *keep(GString *text)
{
    return test_keep(g_string_free(text, FALSE), g_free);
}

/* A tree and then chords, the last two of them candidates. */
static const char *random_pipes(GRand *random)
{
    GString *pipes = g_string_new("id,from,to,weymouth,capacity,candidate,capex\n");
    for (int pipe = 0; pipe < PIPE_COUNT; pipe++) {
        int to = pipe + 1 < NODE_COUNT ? pipe + 1 : g_rand_int_range(random, 1, NODE_COUNT);
        int from = g_rand_int_range(random, 0, to);
        g_string_append_printf(pipes, "p%d,n%d,n%d,%d,", pipe, from, to,
                               g_rand_int_range(random, 1, 5));
        g_string_append_printf(pipes, "%d,%s\n", g_rand_int_range(random, 20, 200),
                               pipe >= PIPE_COUNT - 2 ? "yes,1000" : ",");
    }
    return keep(pipes);
}

static GasCase random_mesh(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    GString *nodes = g_string_new(NODES "field,0,20,40\n");
    for (int node = 0; node < NODE_COUNT; node++)
        g_string_append_printf(nodes, "n%d,%d,30,60\n", node, g_rand_int_range(random, 0, 60));
    return (GasCase){
        .nodes = keep(nodes),
        .pipes = random_pipes(random),
        .supplies = "id,node,price,capacity\nwell,field,1,\nimport,n6,4,60\n",
        .tables = {"compressors.csv", "id,from,to,ratio_max,fuel_share\nc,field,n0,1.4,0.02\n"}};
}

/* Recomputes the existing pipes' law from the files, as a user would. */
static void assert_written_flows_are_lawful(const char *results, const char *pipes)
{
    g_auto(GStrv) lines = g_strsplit(pipes, "\n", -1);
    for (int pipe = 1; pipe <= PIPE_COUNT - 2; pipe++) {
        g_auto(GStrv) cells = g_strsplit(lines[pipe], ",", -1);
        double from = gas_cell(results, "pressures", cells[1], "pressure");
        double to = gas_cell(results, "pressures", cells[2], "pressure");
        double constant = g_ascii_strtod(cells[3], NULL);
        double lawful = copysign(constant * sqrt(fabs(from * from - to * to)), from - to);
        double least = constant * 60 * sqrt(1e-3);
        cr_assert_lt(fabs(gas_cell(results, "flows", cells[0], "flow") - lawful),
                     0.01 * fmax(fabs(lawful), least));
        cr_assert(fmin(from, to) > 30 - 1e-6 && fmax(from, to) < 60 + 1e-6);
    }
}

static void check_mesh(guint32 seed)
{
    GasCase files = random_mesh(seed);
    const char *whole = gas_solve(files);
    assert_written_flows_are_lawful(whole, files.pipes);
    double optimum = test_objective(whole);
    cr_assert_str_eq(test_string(test_result(whole), "status"), "optimal", "seed %u", seed);
    cr_assert_leq(test_cbc_optimum(gas_case(files), "--set gas.flow=relaxed"),
                  optimum * (1 + 1e-6));

    files.study = FIVE_DAYS;
    files.profile = FIVE_DAYS_PROFILE;
    const char *by_slots = gas_solve(files);
    assert_written_flows_are_lawful(by_slots, files.pipes);
    cr_assert_lt(fabs(test_objective(by_slots) / optimum - 1), 1e-3, "seed %u: %.9g, not %.9g",
                 seed, test_objective(by_slots), optimum);
    cr_assert_leq(test_number(test_result(by_slots), "bound"), optimum * (1 + 1e-4), "seed %u",
                  seed);
}

Test(gas_meshes, whole_and_by_slots_agree_and_keep_the_law)
{
    for (guint32 seed = 1; seed <= 3; seed++)
        check_mesh(seed);
}

Test(gas_meshes, many_more_do)
{
    test_takes_long();
    for (guint32 seed = 4; seed <= 40; seed++)
        check_mesh(seed);
}
