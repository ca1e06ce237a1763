#include "library/studies/sampling/plan_runs.h"

#include "common/methods/central.h"
#include "common/methods/collect.h"
#include "common/solver/program.h"
#include "library/studies/sampling/outage_draws.h"

static const double SHARING_GAP = 1e-6;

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
    sampled_plan_swap_limits(whole, limits);
    bool solved = central_solve(whole->study, whole->operators, &options, &result, error);
    sampled_plan_swap_limits(whole, limits);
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
    g_free(sampled_plan_add_day(sampled, slot, &(DayOptions){.demand_error = demand_error}, model,
                                operations));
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
