#include "tests/support/pipe_case.h"
#include "tests/support/support.h"

enum { ELECTRICITY_UNSERVED = 2, GAS_UNSERVED = 3, INFEASIBLE_HOURS = 4, JOINT_COST = 5, FIGURES };

static const char *sampled(const char *folder, const char *options)
{
    const char *plan = test_write(test_folder(), "plan.csv", "table,id,period,units\n");
    return test_solve("sample", folder, test_text("--plan %s %s", test_quoted(plan), options));
}

static double figure(const char *out, int row, const char *key)
{
    return test_number(test_json(out, "samples.json"), test_text("estimates.%d.%s", row, key));
}

/* Either old pipe can carry the demand of 50 alone, so single outages give no reason to build. */
static const char *two_pipes(void)
{
    const char *folder = test_pipe_case();
    test_write(folder, "electricity/buses.csv", "id,demand\ntown,0\n");
    test_write(folder, "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,50,L\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,outage_rate,repair_hours,candidate,capex\n"
               "a,field,gate,50,0.1,,,\nb,field,gate,50,0.2,12,,\nnew,field,gate,50,,,yes,1000\n");
    return folder;
}

/* Both are out for 24 × 0.1 × 0.2 × 12 / 24 = 0.24 hours, which leaves 12 unserved at 500 in place
 * of
 * 10. That is more than the new pipe costs. */
Test(sample, finds_coinciding_outages_and_plans_against_them)
{
    const char *out = sampled(two_pipes(), "--samples 100 --replan 3");
    assert_near(figure(out, GAS_UNSERVED, "mean"), 12, 1e-6);
    assert_near(figure(out, JOINT_COST, "mean"), 12000 + 12 * 490, 1e-6);
    cr_assert_str_eq(test_string(test_json(out, "samples.json"), "hurts.0.outages"),
                     "pipe a and pipe b");
    cr_assert_str_eq(test_read(out, "replanned/plan.csv"),
                     "table,id,period,units\npipes,new,p,1\n");
    assert_near(figure(out, FIGURES + JOINT_COST, "mean"), 12000 + 1000, 1e-6);
}

Test(sample, counts_hours_that_cannot_be_served)
{
    const char *out = sampled(two_pipes(), "--samples 100 --set gas.curtailment_cost=");
    assert_near(figure(out, INFEASIBLE_HOURS, "mean"), 0.24, 1e-6);
}

/* Four pipes of 25 with rates of 0.1 to 0.4 feed 100, so 24 × 25 × (0.1 + … + 0.4) = 600 go
 * unserved. */
Test(sample, weights_any_number_of_outages)
{
    const char *folder = two_pipes();
    test_write(folder, "gas/nodes.csv", "id,demand,links\nfield,0,\ngate,100,L\n");
    test_write(folder, "gas/pipes.csv",
               "id,from,to,capacity,outage_rate\na,field,gate,25,0.1\nb,field,gate,25,0.2\n"
               "c,field,gate,25,0.3\nd,field,gate,25,0.4\n");
    const char *out = sampled(folder, "--samples 600");
    cr_assert(figure(out, GAS_UNSERVED, "low") < 600 && 600 < figure(out, GAS_UNSERVED, "high"));
    cr_assert_lt(figure(out, GAS_UNSERVED, "high") - figure(out, GAS_UNSERVED, "low"), 20);
}

/* Capacity equals the forecast of 100, so a normal error of 10 leaves 10 / √(2π) unserved an hour.
 * That shortfall has a standard deviation of 10 √(1/2 - 1/(2π)) = 5.84. */
Test(sample, varies_demand_with_an_honest_margin)
{
    const char *out = sampled(test_pipe_case(), "--samples 600 --demand-spread 0.1");
    double truth = 24 * 10 / sqrt(2 * G_PI);
    double low = figure(out, ELECTRICITY_UNSERVED, "low");
    double high = figure(out, ELECTRICITY_UNSERVED, "high");
    cr_assert(low < truth && truth < high, "%g is not within %g to %g", truth, low, high);
    assert_near((high - low) / 2, 1.96 * 24 * 5.84 / sqrt(600), 0.15);
}
