/* The loop form and its switches against the textbook's angle form, on random networks. */
#include "common/model/operation.h"
#include "common/solver/program.h"
#include "library/case/case.h"
#include "tests/electricity_agent/power_case.h"

enum { BUSES = 7, LINES = 10, NETWORKS = 150, PLANS = 8, SHED_COST = 1000 };

typedef struct {
    int from;
    int to;
    double reactance;
    double capacity;
    double shift; /* degrees, as is the limit */
    double angle_limit;
    int max_units; /* 0 for an existing line */
    int units;
} TestLine;

typedef struct {
    int demand[BUSES];
    int supply[BUSES];
    int price[BUSES];
    TestLine lines[LINES];
} Network;

static bool chance(GRand *random, double probability)
{
    return g_rand_double(random) < probability;
}

static Network random_network(GRand *random)
{
    Network network;
    for (int bus = 0; bus < BUSES; bus++) {
        network.demand[bus] = g_rand_int_range(random, 0, 100);
        network.supply[bus] = chance(random, 0.4) ? g_rand_int_range(random, 50, 400) : 0;
        network.price[bus] = g_rand_int_range(random, 1, 90);
    }
    double candidates = g_rand_double(random);
    for (TestLine *line = network.lines; line < network.lines + LINES; line++) {
        bool capacitor = chance(random, 0.07);
        line->from = g_rand_int_range(random, 0, BUSES);
        line->to = (line->from + g_rand_int_range(random, 1, BUSES)) % BUSES;
        line->reactance = g_rand_double_range(random, 0.02, 0.6) * (capacitor ? -0.3 : 1);
        line->capacity =
            capacitor || chance(random, 0.6) ? g_rand_double_range(random, 20, 200) : INFINITY;
        line->shift = chance(random, 0.15) ? g_rand_double_range(random, -6, 6) : 0;
        line->angle_limit = chance(random, 0.3) ? g_rand_double_range(random, 6, 30) : INFINITY;
        line->max_units = chance(random, candidates) ? g_rand_int_range(random, 1, 3) : 0;
    }
    return network;
}

static const char *cell(double value)
{
    return isinf(value) ? "" : test_text("%.17g", value);
}

static const char *write_network(const Network *network)
{
    g_autoptr(GString) buses = g_string_new("id,demand\n");
    g_autoptr(GString) generators = g_string_new("id,bus,capacity,variable_cost\n");
    g_autoptr(GString) lines = g_string_new(
        "id,from,to,reactance,capacity,phase_shift,angle_min,angle_max,candidate,max_units\n");
    for (int bus = 0; bus < BUSES; bus++) {
        g_string_append_printf(buses, "b%d,%d\n", bus, network->demand[bus]);
        g_string_append_printf(generators, "g%d,b%d,%d,%d\n", bus, bus, network->supply[bus],
                               network->price[bus]);
    }
    for (int i = 0; i < LINES; i++) {
        const TestLine *line = &network->lines[i];
        g_string_append_printf(lines, "l%d,b%d,b%d,%s,%s,%s,%s,%s,%s,%d\n", i, line->from, line->to,
                               cell(line->reactance), cell(line->capacity), cell(line->shift),
                               cell(-line->angle_limit), cell(line->angle_limit),
                               line->max_units > 0 ? "yes" : "no", MAX(line->max_units, 1));
    }
    return power_case((PowerCase){.settings = test_text("curtailment_cost: %d\n", SHED_COST),
                                  .buses = buses->str,
                                  .lines = lines->str,
                                  .generators = generators->str});
}

/* INFINITY if the model is infeasible. */
static double least_cost(const Model *model, Terms cost)
{
    Program *program = program_new(model);
    for (int i = 0; i < cost.count; i++)
        lp_add_cost(program->lp, cost.items[i].var, cost.items[i].coefficient);
    LpStatus status = program_solve(program);
    cr_assert(status == LP_OPTIMAL || status == LP_INFEASIBLE);
    double least = status == LP_OPTIMAL ? terms_value(cost, lp_values(program->lp)) : INFINITY;
    program_destroy(program);
    return least;
}

static double cost_by_angles(const Network *network)
{
    const double degree = 100 * G_PI / 180;
    g_autoptr(Model) model = model_new(false);
    g_autoptr(GArray) cost = g_array_new(FALSE, FALSE, sizeof(Term));
    Var angle[BUSES];
    Row balance[BUSES];
    for (int bus = 0; bus < BUSES; bus++) {
        double demand = network->demand[bus];
        Var output = model_var(model, 0, network->supply[bus], "output");
        Var shed = model_var(model, 0, demand, "shed");
        angle[bus] = model_var(model, -1e5, 1e5, "angle");
        balance[bus] = model_row(model, demand, demand, TERMS({output, 1}, {shed, 1}), "balance");
        terms_append(cost, output, network->price[bus]);
        terms_append(cost, shed, SHED_COST);
    }
    for (const TestLine *line = network->lines; line < network->lines + LINES; line++) {
        if (line->units == 0)
            continue;
        Var flow = model_var(model, -line->capacity, line->capacity, "flow");
        Var from = angle[line->from];
        Var to = angle[line->to];
        model_add_term(model, balance[line->from], flow, -line->units);
        model_add_term(model, balance[line->to], flow, line->units);
        model_row(model, line->shift * degree, line->shift * degree,
                  TERMS({from, 1}, {to, -1}, {flow, -line->reactance}), "law");
        model_row(model, -line->angle_limit * degree, line->angle_limit * degree,
                  TERMS({from, 1}, {to, -1}), "limit");
    }
    return least_cost(model, terms_of(cost));
}

static double cost_by_operator(const Network *network, const Operator *owner)
{
    g_autoptr(Model) model = model_new(false);
    Var couplings[2 * LINES];
    int count = 0;
    for (const TestLine *line = network->lines; line < network->lines + LINES; line++)
        for (int copy = 0; copy < line->max_units; copy++)
            couplings[count++] = model_var(model, copy < line->units, copy < line->units, "built");
    cr_assert_eq(count, (int)owner->couplings->len);
    Operation operation = operation_add(model, owner, 0, couplings, NULL, false);
    double cost = least_cost(model, terms_of(operation.cost));
    operation_clear(&operation);
    return cost;
}

Test(power_flow, every_plan_costs_what_the_angle_form_gives)
{
    int feasible = 0;
    for (guint32 seed = 1; seed <= NETWORKS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Network network = random_network(random);
        g_autoptr(Faults) faults = faults_new();
        g_autoptr(Case) whole = case_read(write_network(&network), NULL, faults);
        cr_assert(whole, "seed %u: %s", seed, faults_text(faults));
        for (int plan = 0; plan < PLANS; plan++) {
            for (TestLine *line = network.lines; line < network.lines + LINES; line++)
                line->units =
                    line->max_units > 0 ? g_rand_int_range(random, 0, line->max_units + 1) : 1;
            double expected = cost_by_angles(&network);
            double found = cost_by_operator(&network, whole->operators[ROLE_ELECTRICITY]);
            feasible += isfinite(expected) != 0;
            cr_assert(isinf(expected) ? isinf(found) : fabs(found - expected) <= 1e-6 * expected,
                      "seed %u, plan %d: %.10g, not %.10g", seed, plan, found, expected);
        }
    }
    cr_assert_gt(feasible, NETWORKS * PLANS / 2);
}

/* The capacitor leaves the loop a reactance of only 0.05, so the 100 MW drive 300 round it: more
 * than all demand. The spare line may not stand in the way of that. */
Test(power_flow, a_series_capacitor_needs_no_capacity_beside_a_candidate)
{
    assert_optimum((PowerCase){.buses = "id,demand\nA,0\nB,100\nC,1\n",
                               .generators = "id,bus,capacity,variable_cost\ng,A,200,10\n",
                               .lines = "id,from,to,reactance,candidate,capex\n"
                                        "line,A,B,0.2,,\ncapacitor,A,B,-0.15,,\n"
                                        "new,A,C,0.1,yes,7\nspare,A,B,50,yes,1e9\n"},
                   24 * 1010 + 7);
}
