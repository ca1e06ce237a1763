#include "common/methods/sampling/sampled_plan.h"

#include "common/methods/slots/slots.h"
#include "common/study/numbers.h"

#include <pthread.h>

/* Demand errors are normal, cut off at this many standard deviations. */
static const double WIDEST_ERROR = 3;

SampledPlan sampled_plan_new(const Case *whole, GArray *const plans[OPERATOR_COUNT])
{
    Investment *investment =
        investment_new(whole->study, (const Operator *const *)whole->operators);
    SampledPlan sampled = {whole, investment, .plan = numbers_new(investment->count)};
    for (Role role = 0; role < (Role)OPERATOR_COUNT; role++)
        if (whole->operators[role])
            investment_set_builds(investment, role, plans[role], sampled.plan);
    return sampled;
}

void sampled_plan_clear(SampledPlan *sampled)
{
    investment_destroy(sampled->investment);
    g_free(sampled->plan);
}

void sampled_plan_swap_limits(const Case *whole, const LimitShare *limits[OPERATOR_COUNT])
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Operator *owner = whole->operators[role];
        const LimitShare *own = owner ? owner->unserved : NULL;
        if (owner)
            owner->unserved = limits[role];
        limits[role] = own;
    }
}

double sampled_day_size(const Case *whole)
{
    double size = 0;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        g_autoptr(Model) model =
            whole->operators[role] ? operation_first_model(whole->operators[role]) : NULL;
        size += model ? model->vars->len : 0;
    }
    return size;
}

double sampled_plan_investment(const SampledPlan *sampled, Role role)
{
    const Study *study = sampled->whole->study;
    double cost = 0;
    for (int path = 0; path < study->path_count; path++)
        for (int i = 0; i < sampled->investment->count; i++)
            cost += study->paths[path].probability * sampled->plan[i] *
                    investment_costs(sampled->investment, role, path)[i];
    return cost;
}

Var *sampled_plan_add_day(const SampledPlan *sampled, int slot, const DayOptions *options,
                          Model *model, Operation operations[OPERATOR_COUNT])
{
    const Study *study = sampled->whole->study;
    const Investment *investment = sampled->investment;
    g_autofree double *amounts = numbers_new(investment->coupling_count);
    Var *couplings = g_new(Var, (gsize)(investment->coupling_count + study->link_count) + 1);
    Var *offtake = couplings + investment->coupling_count;
    couplings_of_slot(investment, sampled->plan, slot, amounts);
    for (int i = 0; i < investment->coupling_count; i++) {
        couplings[i] = model_var(model, amounts[i], amounts[i], "units");
        model_var_at(model, couplings[i])->kind = VAR_PARAMETER;
    }
    bool buyer = sampled->whole->operators[ROLE_ELECTRICITY] || sampled->deliveries;
    for (int link = 0; link < study->link_count; link++)
        offtake[link] =
            model_var(model, buyer ? -study->links[link].reverse_limit : 0,
                      buyer || link >= study_gas_links(study) ? INFINITY : 0, "offtake");
    const LimitShare *limits[OPERATOR_COUNT] = {0};
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    sampled_plan_swap_limits(sampled->whole, limits);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Operator *owner = sampled->whole->operators[role];
        if (!owner || (role == ROLE_GAS && options->without_gas))
            continue;
        owner->demand_error = options->demand_error;
        operations[role] =
            operation_add_with(options->operations[role], model, owner, slot,
                               couplings + investment->first_coupling[role], offtake);
        owner->demand_error = 0;
    }
    sampled_plan_swap_limits(sampled->whole, limits);
    pthread_mutex_unlock(&turn);
    return couplings;
}

/* By Box and Muller's transform. */
double sampling_demand_error(const SamplingOptions *options, GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    double normal = radius * cos(2 * G_PI * g_rand_double(random));
    return options->demand_spread * CLAMP(normal, -WIDEST_ERROR, WIDEST_ERROR);
}
