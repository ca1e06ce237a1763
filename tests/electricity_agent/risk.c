/* Outages, repair times, CVaR and annuities. */
#include "tests/electricity_agent/power_case.h"

static const char failing_pair[] = "id,bus,capacity,variable_cost,outage_rate\n"
                                   "cheap,A,100,10,0.2\ndear,A,100,50,\n";

/* The states weigh 1 and 0.2/0.8, so 0.8 and 0.2. A day costs 24,000, or 120,000 in the outage:
 * 43,200 on average. The worst half of outcomes is 0.2 of outage and 0.3 of normal, so CVaR at 0.5
 * is (0.2 · 120,000 + 0.3 · 24,000) / 0.5 = 62,400. */
Test(power_risk, cvar_is_the_mean_of_the_tail)
{
    PowerCase files = {.settings = "risk_weight: 2\nconfidence: 0.5\n", .generators = failing_pair};
    json_t *result = assert_optimum(files, 43200 + 2 * 62400);
    assert_near(test_number(result, "electricity.cvar"), 62400, 1e-6);
    assert_near(test_number(result, "electricity.expected_operation"), 43200, 1e-6);
}

/* A spare at 20 saves 72,000 in the outage: 14,400 on average, which is less than its 30,000.
 * With η = 1 and the outage as the whole tail, it is 43,200 + 120,000 without it, and
 * (30,000 + 28,800) + (30,000 + 48,000) with it. */
Test(power_risk, caution_builds_a_spare)
{
    PowerCase files = {.generators = "id,bus,capacity,variable_cost,outage_rate,candidate,capex\n"
                                     "cheap,A,100,10,0.2,,\ndear,A,100,50,,,\n"
                                     "spare,A,100,20,,yes,30000\n"};
    assert_optimum(files, 43200);
    files.settings = "risk_weight: 1\nconfidence: 0.9\n";
    assert_near(test_number(assert_optimum(files, 136800), "electricity.investment"), 30000, 1e-9);
}

/* Ten outage days and five others cost 15 · 24,000. The outage, at a chance of 0.2, lasts 60 of
 * the 240 hours and adds 4,000 in each. A longer repair than 240 hours counts as 240. */
Test(power_risk, an_outage_lasts_its_repair_time)
{
    PowerCase files = {
        .study = "format: 1\nperiods: [{id: p1}]\n"
                 "days: [{id: d, count: 10, outages: true}, {id: e, count: 5}]\n",
        .profile = "day,block,hours\nd,all,24\ne,all,24\n",
        .generators = "id,bus,capacity,variable_cost,outage_rate,repair_hours\n"
                      "cheap,A,100,10,0.2,60\ndear,A,100,50,,\n",
    };
    assert_optimum(files, 360000 + 0.2 * 60 * 4000);
    files.generators = "id,bus,capacity,variable_cost,outage_rate,repair_hours\n"
                       "cheap,A,100,10,0.2,1000\ndear,A,100,50,,\n";
    assert_optimum(files, 360000 + 0.2 * 240 * 4000);
}

/* Two years at 10% are worth 1/1.1 + 1/1.21 = 210/121. A life of three years has the annuity
 * 0.1 / (1 − 1/1.331) = 133.1/331. The plant is sized to 2.5 units of 40 MW. */
Test(power_risk, capex_counts_as_its_annuity)
{
    PowerCase files = {
        .study = "format: 1\ndiscount_rate: 0.1\nperiods: [{id: p1, years: 2}]\n"
                 "days: [{id: d, count: 1}]\n",
        .generators = "id,bus,capacity,variable_cost,candidate,max_units,capex,life\n"
                      "new,A,40,10,sized,9,331000,3\n",
    };
    json_t *result = assert_optimum(files, (2.5 * 133100 + 24000) * 210 / 121);
    assert_near(test_number(result, "electricity.builds.0.units"), 2.5, 1e-6);
    /* Without a life it counts once, and whole units round up to three. */
    files.generators = "id,bus,capacity,variable_cost,candidate,max_units,capex\n"
                       "new,A,40,10,yes,9,331000\n";
    assert_optimum(files, 3 * 331000 + 24000.0 * 210 / 121);
}

/* With its only line out, B has 30 MW at 50 and sheds 70 MW at 1,000: 71,500 an hour, against
 * 1,000. A second line removes that for 100,000. */
Test(power_risk, an_outage_may_island_a_bus)
{
    PowerCase files = {
        .settings = "curtailment_cost: 1000\n",
        .buses = "id,demand\nA,0\nB,100\n",
        .lines = "id,from,to,reactance,outage_rate\nonly,A,B,0.1,0.2\n",
        .generators = "id,bus,capacity,variable_cost\ncheap,A,200,10\nlocal,B,30,50\n",
    };
    json_t *result = assert_optimum(files, 24 * (0.8 * 1000 + 0.2 * 71500));
    assert_near(test_number(result, "electricity.expected_unserved"), 0.2 * 24 * 70, 1e-6);
    files.lines = "id,from,to,reactance,outage_rate,candidate,capex\n"
                  "only,A,B,0.1,0.2,,\nsecond,A,B,0.3,,yes,100000\n";
    assert_optimum(files, 100000 + 24000);
}

/* The 40 MW that A must give reach B until the line fails. Then they are spilled at the cost of
 * curtailment, and B makes all 100 MW: 400 + 40,000 + 5,000 an hour, against 400 + 3,000. */
Test(power_risk, a_stranded_plant_spills)
{
    PowerCase files = {
        .settings = "curtailment_cost: 1000\n",
        .buses = "id,demand\nA,0\nB,100\n",
        .lines = "id,from,to,reactance,outage_rate\nonly,A,B,0.1,0.2\n",
        .generators = "id,bus,capacity,variable_cost,min_output,must_run\n"
                      "base,A,40,10,40,yes\nlocal,B,100,50,,\n",
    };
    assert_optimum(files, 24 * (0.8 * 3400 + 0.2 * 45400));
}
