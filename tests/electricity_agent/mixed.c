/* Seeded cases that mix the features of a day and a year: the decomposed answers against cbc on the
 * export. */
#include "common/solver/model.h"
#include "tests/electricity_agent/power_case.h"
#include "tests/support/claims.h"

enum { BUSES = 3, GENERATORS = 6 };

/* The search proves its plan if either the slots have no integers or the plan has nothing else. */
typedef enum {
    MIX_WHOLE,  /* units that are on or off, and built whole */
    MIX_YEARLY, /* linear commitment, sized candidates and yearly limits */
} Mix;

/* A cell: with the given chance a number from the range, else blank. */
static const char *maybe(GRand *random, double chance, double least, double most)
{
    double value = g_rand_double_range(random, least, most);
    return g_rand_double(random) < chance ? test_text("%.4g", value) : "";
}

static const char *maybe_text(GRand *random, double chance, const char *text)
{
    return g_rand_double(random) < chance ? text : "";
}

static void add_cell(GString *table, const char *text)
{
    g_string_append_printf(table, ",%s", text);
}

/* Columns candidate, max_units and capex. */
static void add_investment(GString *table, GRand *random, bool candidate, bool may_size)
{
    add_cell(table, !candidate ? "" : g_rand_double(random) < 0.7 || !may_size ? "yes" : "sized");
    add_cell(table, candidate ? "3" : "");
    add_cell(table, maybe(random, candidate, 2e4, 4e5));
}

static void add_generator(GString *table, GRand *random, int number, Mix mix)
{
    bool gas = number % 2 == 0;
    bool stocked = g_rand_double(random) < 0.4;
    bool commits = g_rand_double(random) < 0.3;
    g_string_append_printf(table, "g%d,b%d", number, g_rand_int_range(random, 0, BUSES));
    add_cell(table, maybe(random, 1, 50, 120));
    add_investment(table, random, number >= GENERATORS / 2, mix == MIX_YEARLY);
    add_cell(table, maybe(random, 1, 2, gas ? 10 : 60));
    add_cell(table, gas ? "L" : "");
    add_cell(table, maybe(random, gas, 6, 11));
    add_cell(table, maybe(random, gas ? 0.5 : 0, 20, 90));
    add_cell(table, maybe(random, gas ? 0.5 : 0, 100, 900));
    add_cell(table, stocked ? "oil" : "");
    add_cell(table, maybe(random, stocked, 1, 3));
    add_cell(table, maybe(random, commits, 10, 40));
    add_cell(table, maybe(random, commits ? 0.7 : 0, 500, 5000));
    add_cell(table, maybe(random, 0.2, 0.01, 0.2));
    add_cell(table, maybe_text(random, gas ? 0 : 0.5, "wind"));
    add_cell(table, maybe_text(random, 0.3, "rise"));
    add_cell(table, maybe(random, 0.2, 400, 1500));
    add_cell(table, maybe(random, 0.2, 0.4, 0.9));
    add_cell(table, maybe(random, 0.3, 1, 6));
    add_cell(table, maybe(random, 0.5, 0.3, 1));
    add_cell(table, maybe(random, 0.3, 0.5, 1));
    add_cell(table, maybe(random, 0.15, 0.02, 0.1));
    add_cell(table, maybe(random, mix == MIX_YEARLY ? 0.25 : 0, 3000, 15000));
    add_cell(table, maybe_text(random, gas ? 0 : 0.7, "yes"));
    g_string_append_c(table, '\n');
}

static const char *random_generators(GRand *random, Mix mix)
{
    GString *table = g_string_new(
        "id,bus,capacity,candidate,max_units,capex,variable_cost,link,heat_rate,second_fuel_cost,"
        "second_fuel_tank,fuel,fuel_rate,min_output,start_cost,quadratic_cost,availability,"
        "cost_series,daily_energy,capacity_factor,ramp_rate,emission_rate,capacity_credit,"
        "outage_rate,yearly_energy,renewable\n");
    for (int number = 0; number < GENERATORS; number++)
        add_generator(table, random, number, mix);
    return test_keep(g_string_free(table, FALSE), g_free);
}

static const char *random_storage(GRand *random, Mix mix)
{
    GString *table = g_string_new("id,bus,capacity,charge_efficiency,energy,candidate,max_units,"
                                  "capex\nstore,b2,30,0.85");
    add_cell(table, maybe(random, 1, 100, 400));
    add_investment(table, random, g_rand_boolean(random), mix == MIX_YEARLY);
    return test_keep(g_string_free(table, FALSE), g_free);
}

/* Yearly demand is about 35,000 MWh. */
static const char *random_limits(GRand *random)
{
    const char *cap = maybe(random, 0.4, 5000, 20000);
    const char *share = maybe(random, 0.3, 0.05, 0.25);
    const char *unserved = maybe(random, 0.3, 100, 3000);
    return test_text("emission_cap: %s\nrenewable_share: %s\nunserved_limit: %s\n", cap, share,
                     unserved);
}

static const char *random_settings(GRand *random, Mix mix)
{
    GString *text = g_string_new("curtailment_cost: 400\nconfidence: 0.8\n");
    g_string_append(text, maybe_text(random, 0.5, "risk_weight: 0.5\n"));
    g_string_append(text, maybe_text(random, 0.4, "reserve_margin: 0.3\n"));
    g_string_append(text, maybe_text(random, 0.5, "emission_price: 25\n"));
    if (mix == MIX_YEARLY)
        g_string_append_printf(text, "commitment: linear\n%s", random_limits(random));
    else
        g_string_append(text, maybe_text(random, 0.3, "second_fuel: daily\n"));
    return test_keep(g_string_free(text, FALSE), g_free);
}

static void add_gas_store(const char *folder, GRand *random)
{
    g_autoptr(GString) table = g_string_new(
        "id,node,capacity,loss_share,volume,candidate,max_units,capex\ncavern,N,150,0.05");
    add_cell(table, maybe(random, 1, 5000, 30000));
    add_investment(table, random, g_rand_boolean(random), true);
    test_write(folder, "gas/gas_storage.csv", table->str);
}

static bool has_quadratic_cost(const char *generators)
{
    return g_regex_match_simple("^g[0-9]+(,[^,\n]*){14},[0-9]", generators, G_REGEX_MULTILINE, 0);
}

static Known random_case(guint32 seed, Mix mix)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    PowerCase files = {
        .study = "format: 1\ndiscount_rate: 0.05\nperiods: [{id: p1}, {id: p2}]\n"
                 "days: [{id: d, count: 4, outages: true}, {id: e, count: 8}]\n",
        .buses = "id,demand\nb0,40\nb1,70\nb2,110\n",
        .profile = "day,block,hours,factor\nd,night,9,0.4\nd,day,11,0.8\nd,peak,4,1\n"
                   "e,night,10,0.3\ne,day,14,0.6\n",
        .lines = "id,from,to,reactance,capacity,candidate,capex\n"
                 "a,b0,b1,0.1,80,,\nb,b1,b2,0.2,60,,\nc,b0,b2,0.15,90,yes,90000\n",
    };
    files.settings = random_settings(random, mix);
    files.generators = random_generators(random, mix);
    files.gas = test_text("%s,3", maybe(random, 0.8, 200, 1200));
    const char *folder = power_case(files);
    const char *side = test_path(folder, "electricity");
    test_write(folder, "gas/profile.csv", "day,factor\nd,1\ne,1\n");
    test_write(side, "storage.csv", random_storage(random, mix));
    const char *daily = maybe(random, 0.6, 500, 4000);
    const char *yearly = maybe(random, mix == MIX_YEARLY ? 0.5 : 0, 3000, 30000);
    test_write(side, "fuels.csv",
               test_text("id,price,price_series,daily_limit,yearly_limit\noil,12,rise,%s,%s\n",
                         daily, yearly));
    test_write(side, "growth.csv", "period,bus,factor\np2,,1.1\np2,b2,1.3\n");
    test_write(side, "series.csv",
               "series,period,block,factor\nrise,p1,,1\nrise,p2,,1.5\n"
               "wind,,night,0.9\nwind,,day,0.5\nwind,,peak,0.2\n");
    if (mix == MIX_YEARLY && g_rand_boolean(random))
        add_gas_store(folder, random);
    /* The export's tangents understate quadratic costs, so the optimum lies up to that much higher.
     */
    double half = has_quadratic_cost(files.generators) ? SQUARE_FILE_ERROR / 2 : 0;
    return (Known){test_text("seed %u", seed), folder, "",
                   test_cbc_optimum(folder, "") * (1 + half), 1e-6 + half};
}

static void assert_agreement(Mix mix, bool negotiated, guint32 seeds)
{
    for (guint32 seed = 1; seed <= (test_long_run() ? 40 : seeds); seed++) {
        Known known = random_case(seed, mix);
        if (isinf(known.optimum))
            assert_exit(
                COPLAN(negotiated ? "simulate" : "central", known.folder, "--out", test_folder()),
                3);
        else if (negotiated)
            assert_simulate_solves(&known, "strict", 1e-3);
        else
            assert_central_solves(&known);
    }
}

Test(power_mixed, central_agrees_with_cbc_on_whole_units)
{
    assert_agreement(MIX_WHOLE, false, 2);
}

Test(power_mixed, central_agrees_with_cbc_on_yearly_limits)
{
    assert_agreement(MIX_YEARLY, false, 4);
}

Test(power_mixed, simulate_agrees_with_cbc_on_whole_units)
{
    assert_agreement(MIX_WHOLE, true, 1);
}

Test(power_mixed, simulate_agrees_with_cbc_on_yearly_limits)
{
    assert_agreement(MIX_YEARLY, true, 2);
}

/* Units that are on or off beside sized candidates: the master's own sizes cost 1.3% too much. */
Test(power_mixed, sizes_are_searched_where_slots_hold_integers)
{
    const char *folder = test_project("tests/electricity_agent/sized-and-committed");
    Known known = {"sized and committed", folder, "", test_cbc_optimum(folder, ""), 1e-6};
    json_t *result = test_result(test_solve("central", folder, ""));
    assert_cost(&known, "central", test_number(result, "objective"), 1e-5);
    /* The export's tangents lie a little below the quadratic costs. */
    cr_assert_leq(test_number(result, "bound"), known.optimum * (1 + known.precision));
}
