#include "library/studies/sampling/sampled_plan.h"

#include "common/methods/central.h"
#include "common/methods/collect.h"
#include "common/methods/slots/slots.h"
#include "common/solver/program.h"
#include "common/study/numbers.h"
#include "library/studies/sampling/outage_draws.h"

static const double SHARING_GAP = 1e-6;

SampledPlan sampled_plan_new(const Case *whole, GArray *const plans[OPERATOR_COUNT])
{
    Investment *investment =
        investment_new(whole->study, (const Operator *const *)whole->operators);
    SampledPlan sampled = {whole, investment, numbers_new(investment->count)};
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

/* Exchanges each operator's limit on unserved demand with the one in `limits`. */
static void swap_unserved_limits(const Case *whole, const LimitShare *limits[OPERATOR_COUNT])
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        Operator *owner = whole->operators[role];
        const LimitShare *own = owner ? owner->unserved : NULL;
        if (owner)
            owner->unserved = limits[role];
        limits[role] = own;
    }
}

bool sampled_plan_share_limits(SampledPlan *sampled, GArray *const plans[OPERATOR_COUNT],
                               GError **error)
{
    const Case *whole = sampled->whole;
    CentralOptions options = {.gap = SHARING_GAP};
    bool needed = false;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        const Operator *owner = whole->operators[role];
        options.plans[role] = owner ? plans[role] : NULL;
        needed |= owner && owner->limit_shares->len > (owner->unserved != NULL);
    }
    if (!needed)
        return true;
    const LimitShare *limits[OPERATOR_COUNT] = {0};
    CentralResult result;
    swap_unserved_limits(whole, limits);
    bool solved = central_solve(whole->study, whole->operators, &options, &result, error);
    swap_unserved_limits(whole, limits);
    if (solved && isnan(result.summary.objective)) {
        g_set_error(error, PLANNER_ERROR, 0, "the plan cannot be run within its yearly limits");
        solved = false;
    }
    for (Role role = 0; solved && role < (Role)OPERATOR_COUNT; role++)
        if (result.operators[role])
            investment_set_limit_shares(sampled->investment, role,
                                        result.operators[role]->limit_shares, sampled->plan);
    central_result_clear(&result);
    return solved;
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

void sampled_plan_add_day(const SampledPlan *sampled, int slot, const DayOptions *options,
                          Model *model, Operation operations[OPERATOR_COUNT])
{
    const Study *study = sampled->whole->study;
    const Investment *investment = sampled->investment;
    g_autofree double *amounts = numbers_new(investment->coupling_count);
    g_autofree Var *couplings = g_new(Var, (gsize)investment->coupling_count + 1);
    g_autofree Var *offtake = g_new(Var, (gsize)study->link_count + 1);
    couplings_of_slot(investment, sampled->plan, slot, amounts);
    for (int i = 0; i < investment->coupling_count; i++) {
        couplings[i] = model_var(model, amounts[i], amounts[i], "units");
        model_var_at(model, couplings[i])->kind = VAR_PARAMETER;
    }
    for (int link = 0; link < study->link_count; link++)
        offtake[link] = model_var(model, -study->links[link].reverse_limit, INFINITY, "offtake");
    const LimitShare *limits[OPERATOR_COUNT] = {0};
    swap_unserved_limits(sampled->whole, limits);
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
    swap_unserved_limits(sampled->whole, limits);
}

static LpStatus measure(const Model *model, const Operation operations[OPERATOR_COUNT],
                        double measures[MEASURES])
{
    Program *program = program_new(model);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        for (guint i = 0; operations[role].cost && i < operations[role].cost->len; i++)
            lp_add_cost(program->lp, g_array_index(operations[role].cost, Term, i).var,
                        g_array_index(operations[role].cost, Term, i).coefficient);
    double bound = 0;
    LpStatus status = program_solve_exact(program, &bound);
    for (int role = 0; status == LP_OPTIMAL && role < OPERATOR_COUNT; role++) {
        if (!operations[role].cost)
            continue;
        const double *values = lp_values(program->lp);
        measures[MEASURE_COST + role] = terms_value(terms_of(operations[role].cost), values);
        measures[MEASURE_UNSERVED + role] =
            terms_value(terms_of(operations[role].unserved), values);
    }
    measures[MEASURE_INFEASIBLE] = status == LP_INFEASIBLE;
    program_destroy(program);
    return status;
}

bool sampled_plan_run_day(const SampledPlan *sampled, int slot, const GArray *out,
                          double demand_error, double measures[MEASURES], GError **error)
{
    g_autoptr(GPtrArray) struck = g_ptr_array_new();
    for (guint i = 0; out && i < out->len; i++) {
        Asset *asset = outage_asset(sampled->whole, g_array_index(out, int, i));
        if (!asset->idle)
            g_ptr_array_add(struck, asset);
        asset->idle = true;
    }
    g_autoptr(Model) model = model_new(false);
    Operation operations[OPERATOR_COUNT] = {0};
    sampled_plan_add_day(sampled, slot, &(DayOptions){.demand_error = demand_error}, model,
                         operations);
    for (guint i = 0; i < struck->len; i++)
        ((Asset *)struck->pdata[i])->idle = false;
    LpStatus status = measure(model, operations, measures);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        operation_clear(&operations[role]);
    if (status == LP_OPTIMAL || status == LP_INFEASIBLE)
        return true;
    g_autofree char *name = study_slot_name(sampled->whole->study, slot);
    g_set_error(error, PLANNER_ERROR, 0, "the solver failed on a sample of %s", name);
    return false;
}
