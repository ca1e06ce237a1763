/* `sample` under `outage_model: independent`. */
#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

static const char *options_with(const char *options)
{
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    return test_text("--set study.outage_model=independent --plan %s %s", test_quoted(plan),
                     options);
}

static json_t *sampled(const char *folder, const char *options)
{
    return test_json(test_solve("sample", folder, options_with(options)), "samples.json");
}

static bool has_text(json_t *row, const char *key, const char *text)
{
    return g_strcmp0(json_string_value(json_object_get(row, key)), text) == 0;
}

/* A total if `period` is NULL. */
static json_t *row_of(json_t *samples, const char *figure, const char *period, const char *region)
{
    json_t *rows = test_member(samples, period ? "yearly" : "estimates");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        if (has_text(row, "figure", figure) && has_text(row, "period", period) &&
            has_text(row, "region", region))
            return row;
    }
    cr_assert_fail("no row for %s", figure);
    return NULL;
}

static bool covers(json_t *row, double truth)
{
    return test_number(row, "low") <= truth && truth <= test_number(row, "high");
}

static void assert_mean(json_t *row, double truth, double relative)
{
    assert_near(test_number(row, "mean") / truth, 1, relative);
}

Test(reliability, finds_the_published_indices_of_the_1979_test_system, .timeout = TEST_SECONDS)
{
    test_takes_long();
    json_t *samples = sampled(test_shared("regions/rts-79"), "");
    assert_mean(row_of(samples, "electricity_loss_of_load_hours", NULL, NULL), 9.394, 0.02);
    assert_mean(row_of(samples, "electricity_unserved", NULL, NULL), 1176, 0.02);
}

/* North needs its gas plant for 18 hours, and the plant is out for 0.1 of the time, or else its
 * pipe for 0.2. South lacks 10 MW for 6 hours with its own plant out, at 0.3, and in the later
 * period also 5 MW for the other 18. */
Test(reliability, tells_periods_regions_and_gas_apart)
{
    const char *folder = test_pipe_case();
    test_write(folder, "study.yaml",
               "periods: [{id: p, years: 2}, {id: later}]\ndays: [{id: d, count: 1}]\n"
               "links: [{id: L, tariff: 10}]\n");
    test_write(folder, "electricity/buses.csv",
               "id,demand,region,demand_series\na,30,north,north\nb,10,south,south\n");
    test_write(folder, "electricity/profile.csv", "day,block,hours\nd,night,6\nd,day,18\n");
    test_write(folder, "electricity/series.csv",
               "series,period,block,factor\nnorth,,night,0\nnorth,,day,1\nsouth,,night,1\n"
               "south,,day,0\nsouth,later,day,0.5\n");
    test_write(folder, "electricity/generators.csv",
               "id,bus,capacity,link,heat_rate,outage_rate,repair_hours\n"
               "plant,a,30,L,1,0.1,5\nwater,b,10,,,0.3,5\n");
    test_write(folder, "gas/nodes.csv", "id,demand,links,region\nfield,0,,\ngate,2,L,coast\n");
    test_write(folder, "gas/pipes.csv", "id,from,to,capacity,outage_rate\nold,field,gate,40,0.2\n");
    json_t *samples = sampled(folder, "--samples 2000");
    const char *hours = "electricity_loss_of_load_hours";
    assert_mean(row_of(samples, hours, "p", "north"), 18 * 0.28, 0.05);
    assert_mean(row_of(samples, hours, "p", "south"), 6 * 0.3, 0.05);
    assert_mean(row_of(samples, hours, "later", NULL), 6 * 0.3 + 18 * (1 - 0.72 * 0.7), 0.05);
    assert_mean(row_of(samples, "electricity_unserved", "later", "south"), 0.3 * 150, 0.05);
    assert_mean(row_of(samples, "gas_loss_of_load_hours", "p", "coast"), 24 * 0.2, 0.05);
    assert_mean(row_of(samples, "gas_loss_of_load_hours", NULL, NULL), 3 * 24 * 0.2, 0.05);
    assert_mean(row_of(samples, "electricity_unserved_due_to_gas", NULL, NULL), 3 * 540 * 0.18,
                0.05);
    assert_mean(row_of(samples, "electricity_loss_of_load_hours_due_to_gas", "p", NULL), 18 * 0.18,
                0.05);
}

static const char *twenty_units(void)
{
    return TEST_CASE(
        "study.yaml", "periods: [{id: p}]\ndays: [{id: d, count: 365}]\n",
        "electricity/operator.yaml", "curtailment_cost: 1000\n", "electricity/buses.csv",
        "id,demand\ntown,155\n", "electricity/profile.csv", "day,block,hours\nd,all,24\n",
        "electricity/generators.csv",
        "id,bus,capacity,outage_rate,candidate,max_units\nu,town,10,0.05,retirable,20\n");
}

/* Load is lost with five or more of the 20 units out. At a true 95%, fewer than 25 of 30 intervals
 * cover it three times in a thousand. */
Test(reliability, its_intervals_cover_the_truth)
{
    double chance = pow(0.95, 20);
    double unserved = 0;
    for (int out = 1; out <= 20; out++) {
        chance *= (21.0 - out) / out * 0.05 / 0.95;
        unserved += 8760 * chance * fmax(10 * out - 45, 0);
    }
    const char *folder = twenty_units();
    int covered = 0;
    for (int seed = 1; seed <= 30; seed++) {
        json_t *row = row_of(sampled(folder, test_text("--samples 200 --seed %d", seed)),
                             "electricity_unserved", NULL, NULL);
        covered += covers(row, unserved);
        cr_assert_lt(test_number(row, "high") - test_number(row, "low"), unserved);
    }
    cr_assert_geq(covered, 25);
}

Test(reliability, never_claims_that_what_it_has_not_seen_cannot_happen)
{
    const char *folder = twenty_units();
    test_write(folder, "electricity/buses.csv", "id,demand\ntown,5\n");
    json_t *row =
        row_of(sampled(folder, "--samples 100"), "electricity_loss_of_load_hours", NULL, NULL);
    cr_assert(test_number(row, "mean") == 0 && test_number(row, "high") > 0);
}

/* Capacity equals the forecast, so a normal error of 10 leaves 10 / √(2π) unserved an hour. */
Test(reliability, varies_demand)
{
    json_t *samples = sampled(test_pipe_case(), "--samples 600 --demand-spread 0.1");
    cr_assert(covers(row_of(samples, "electricity_unserved", NULL, NULL), 240 / sqrt(2 * G_PI)));
    assert_mean(row_of(samples, "electricity_loss_of_load_hours", NULL, NULL), 12, 0.15);
}

Test(reliability, refuses_to_plan_again)
{
    TestRun run = test_coplan("sample %s --out %s %s", test_quoted(twenty_units()),
                              test_quoted(test_folder()), options_with("--replan 1"));
    assert_contains(assert_exit(run, 2).err, "--replan is not for 'outage_model: independent'");
}

/* A town whose 30 large units leave it a wide margin, and a hamlet of 1 MW on a spur. By their
 * size, outages at the hamlet are among the mildest. */
static const char *town_and_hamlet(const char *spur, const char *plants)
{
    GString *units = g_string_new("id,bus,capacity,outage_rate\n");
    for (int i = 0; i < 30; i++)
        g_string_append_printf(units, "g%d,town,%d,0.1\n", i, 100 + i);
    g_string_append(units, plants);
    return TEST_CASE(
        "study.yaml", "periods: [{id: p}]\ndays: [{id: d, count: 365}]\n",
        "electricity/operator.yaml", "curtailment_cost: 1000\n", "electricity/buses.csv",
        "id,demand\ntown,100\nhamlet,1\n", "electricity/profile.csv", "day,block,hours\nd,all,24\n",
        "electricity/lines.csv",
        test_text("id,from,to,reactance,capacity,outage_rate\nspur,town,hamlet,0.1,%s\n", spur),
        "electricity/generators.csv", test_keep(g_string_free(units, FALSE), g_free));
}

static void assert_hours(const char *folder, double truth)
{
    for (int seed = 1; seed <= 3; seed++) {
        json_t *hours = row_of(sampled(folder, test_text("--samples 1000 --seed %d", seed)),
                               "electricity_loss_of_load_hours", NULL, NULL);
        assert_mean(hours, truth, 0.05);
        cr_assert_lt(test_number(hours, "high"), 1.1 * truth);
    }
}

Test(reliability, finds_an_outage_that_is_rare_and_small_but_harmful)
{
    assert_hours(town_and_hamlet("2,0.001", ""), 8.76);
}

/* The spur carries half of the demand, and each of the hamlet's plants the other half. Load is lost
 * if two of the three are out, and the three pairs overlap. */
Test(reliability, finds_pairs_of_small_outages_that_only_harm_together)
{
    double spur = 0.02;
    double plant = 0.03;
    assert_hours(town_and_hamlet("0.5,0.02", "a,hamlet,0.5,0.03\nb,hamlet,0.5,0.03\n"),
                 8760 * (plant * plant + 2 * spur * plant * (1 - plant)));
}

/* Each plant is a cut set, and both are out for a third of the hours in which either is. */
Test(reliability, counts_an_outage_once_however_many_cut_sets_it_holds)
{
    assert_hours(town_and_hamlet("0.2,", "a,hamlet,0.5,0.5\nb,hamlet,0.5,0.5\n"), 8760 * 0.75);
}

Test(reliability, draws_the_same_sample_on_any_number_of_threads)
{
    const char *folder = town_and_hamlet("0.5,0.02", "a,hamlet,0.5,0.03\nb,hamlet,0.5,0.03\n");
    cr_assert(json_equal(test_member(sampled(folder, "--samples 500 --threads 1"), "estimates"),
                         test_member(sampled(folder, "--samples 500 --threads 3"), "estimates")));
}
