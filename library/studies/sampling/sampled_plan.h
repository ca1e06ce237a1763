/* One day's joint operation of a plan, under sampled outages and demand. */
#pragma once

#include "common/model/investment.h"
#include "library/case/case.h"

/* Hourly means. The first two of each pair are by role. */
enum { MEASURE_COST = 0, MEASURE_UNSERVED = 2, MEASURE_INFEASIBLE = 4, MEASURES };

typedef struct {
    const Case *whole;
    Investment *investment;
    double *plan;
} SampledPlan;

/* `plans` holds an array of Build for each operator that is present. */
SampledPlan sampled_plan_new(const Case *whole, GArray *const plans[OPERATOR_COUNT]);
void sampled_plan_clear(SampledPlan *sampled);

/* Gives each day the part of the yearly limits that the plan's best operation gives it. A limit on
 * unserved demand is left aside, here and in every run: a sample is there to measure that. */
bool sampled_plan_share_limits(SampledPlan *sampled, GArray *const plans[OPERATOR_COUNT],
                               GError **error);

/* What its builds cost an operator, expected and discounted. */
double sampled_plan_investment(const SampledPlan *sampled, Role role);

typedef struct {
    double demand_error;
    bool without_gas; /* every link delivers any amount */
    OperationOptions operations[OPERATOR_COUNT];
} DayOptions;

/* Adds the joint operation of a normal slot to a model. The case is changed during the call. */
void sampled_plan_add_day(const SampledPlan *sampled, int slot, const DayOptions *options,
                          Model *model, Operation operations[OPERATOR_COUNT]);

/* Runs a normal slot at least joint cost, with the assets of the states (int) in `out`, which may
 * be NULL, out of service, and demand off by the fraction `demand_error`. If it cannot be run, only
 * MEASURE_INFEASIBLE is set, to 1. The case is changed during the call. False if the solver fails.
 */
bool sampled_plan_run_day(const SampledPlan *sampled, int slot, const GArray *out,
                          double demand_error, double measures[MEASURES], GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SampledPlan, sampled_plan_clear)
