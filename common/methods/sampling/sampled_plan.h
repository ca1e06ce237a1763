/* One day's joint operation of a plan, under sampled outages and demand. */
#pragma once

#include "common/methods/slots/curves.h"
#include "common/methods/slots/workers.h"
#include "common/model/case.h"
#include "common/model/investment.h"

/* Hourly means. The first two of each pair are by role. */
enum { MEASURE_COST = 0, MEASURE_UNSERVED = 2, MEASURE_INFEASIBLE = 4, MEASURES };

typedef struct {
    int samples; /* 0: the default */
    int seed;
    double demand_spread; /* the standard deviation of a day's demand, as a fraction */
} SamplingOptions;

enum { USUAL_SAMPLES = 2000 };

/* The operators' measures, then the joint cost. */
enum { ESTIMATE_JOINT_COST = MEASURES, ESTIMATES };

/* The fraction by which a drawn day's demand is off. */
double sampling_demand_error(const SamplingOptions *options, GRand *random);

typedef struct {
    const Case *whole;
    Investment *investment;
    double *plan;
    /* Either may be NULL; see counterpart.h. */
    const Curves *quotes;
    const double *deliveries;
    /* Only for reliability_estimate. */
    Workers *workers;
    bool for_standard; /* it collects the shortfalls of operators that have one */
} SampledPlan;

/* `plans` holds an array of Build for each operator that is present. */
SampledPlan sampled_plan_new(const Case *whole, GArray *const plans[OPERATOR_COUNT]);
void sampled_plan_clear(SampledPlan *sampled);

/* The number of variables in a day's model. */
double sampled_day_size(const Case *whole);

/* Exchanges each operator's limit on unserved demand with the one in `limits`. */
void sampled_plan_swap_limits(const Case *whole, const LimitShare *limits[OPERATOR_COUNT]);

/* What its builds cost an operator, expected and discounted. */
double sampled_plan_investment(const SampledPlan *sampled, Role role);

typedef struct {
    double demand_error;
    bool without_gas; /* every link delivers any amount */
    OperationOptions operations[OPERATOR_COUNT];
} DayOptions;

/* Adds the joint operation of a normal slot to a model. The case is changed during the call, so
 * threads take turns. Returns the coupling variables and then the offtakes, which the caller frees.
 */
Var *sampled_plan_add_day(const SampledPlan *sampled, int slot, const DayOptions *options,
                          Model *model, Operation operations[OPERATOR_COUNT]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SampledPlan, sampled_plan_clear)
