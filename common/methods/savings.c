#include "common/methods/savings.h"

#include "common/methods/slots/slots.h"
#include "common/model/project.h"
#include "common/study/numbers.h"

/* A study gets a solve for every other slot, or up to FEW_SOLVES of FEW_VARS variables in all. It
 * never gets more than MOST_PASSES for each day of each period, outages aside. */
enum { MOST_PASSES = 6, FEW_SOLVES = 96, FEW_VARS = 600000 };

/* At the agreed price gas may not care whether it delivers, so it is offered this share more. */
static const double PREMIUM = 1e-3;

/* An hour of a slot. The cost is INFINITY if it is infeasible, and NAN if the solver fails. */
typedef struct {
    double cost;
    double unserved;
    double delivered;
} Hour;

struct SavingsPlans {
    OperatorResult *result;
    const Investment *investment;
    const double *plan;
    double *without; /* a plan for each project */
    bool in_outages;
};

static bool are_one_project(const GArray *builds, const Build *a, const Build *b)
{
    return a == b || (builds->len > MOST_SINGLE_PROJECTS && project_is_shared(a->asset, b->asset) &&
                      a->period == b->period && a->asset->candidate == b->asset->candidate &&
                      a->asset->lead_periods == b->asset->lead_periods);
}

typedef struct {
    int first; /* of its builds */
    bool now;
    double capex; /* expected */
} Project;

/* What is ordered now comes first, and then the dearest. */
static int by_need(const void *left, const void *right)
{
    const Project *a = left;
    const Project *b = right;
    if (a->now != b->now)
        return b->now - a->now;
    return a->capex == b->capex ? a->first - b->first : a->capex < b->capex ? 1 : -1;
}

static GArray *projects_of(const Study *study, const GArray *builds)
{
    const Build *all = (const void *)builds->data;
    GArray *projects = g_array_new(FALSE, FALSE, sizeof(Project));
    for (guint i = 0; i < builds->len; i++) {
        if (all[i].asset->candidate == CANDIDATE_SIZED)
            continue;
        const Period *period = &study->periods[all[i].period];
        guint k = 0;
        while (k < projects->len &&
               !are_one_project(builds, &all[g_array_index(projects, Project, k).first], &all[i]))
            k++;
        Project added = {(int)i, period->start_year == 0, 0};
        if (k == projects->len)
            g_array_append_val(projects, added);
        g_array_index(projects, Project, k).capex +=
            period->reach * all[i].asset->capex * fabs(all[i].units);
    }
    g_array_sort(projects, by_need);
    return projects;
}

/* Numbers projects from 0 until they would be left out of more than `most` periods in all, and
 * returns of how many they are. */
static int choose_projects(OperatorResult *result, int most)
{
    const Study *study = result->owner->study;
    const Build *all = (const void *)result->builds->data;
    Savings *savings = &result->savings;
    savings->project_of = g_new(int, result->builds->len + 1);
    for (guint i = 0; i < result->builds->len; i++)
        savings->project_of[i] = -1;
    g_autoptr(GArray) projects = projects_of(study, result->builds);
    int periods = 0;
    for (; savings->count < (int)projects->len; savings->count++) {
        const Build *first = &all[g_array_index(projects, Project, savings->count).first];
        int served = 0;
        for (int period = 0; period < study->period_count; period++)
            served += !study->staged || study_descends_from(study, period, first->period);
        if (periods + served > most)
            break;
        periods += served;
        for (guint i = 0; i < result->builds->len; i++)
            if (are_one_project(result->builds, first, &all[i]))
                savings->project_of[i] = savings->count;
    }
    return periods;
}

static int solves_allowed(const OperatorResult *result)
{
    int slots = result->owner->study->slot_count;
    if (result->builds->len == 0 || slots >= 2 * FEW_SOLVES)
        return slots / 2;
    g_autoptr(Model) model = operation_first_model(result->owner);
    return MAX(slots / 2, MIN(FEW_SOLVES, FEW_VARS / (int)(model->vars->len + 1)));
}

static void set_plan_without(const SavingsPlans *plans, int project)
{
    const OperatorResult *result = plans->result;
    g_autoptr(GArray) rest = g_array_new(FALSE, FALSE, sizeof(Build));
    for (guint i = 0; i < result->builds->len; i++)
        if (result->savings.project_of[i] != project)
            g_array_append_val(rest, g_array_index(result->builds, Build, i));
    double *plan = ROW(plans->without, project, plans->investment->count);
    investment_set_builds(plans->investment, result->owner->role, rest, plan);
    investment_set_limit_shares(plans->investment, result->owner->role, result->limit_shares, plan);
}

SavingsPlans *savings_begin(OperatorResult *result, const Investment *investment,
                            const double *plan)
{
    const Study *study = result->owner->study;
    Savings *savings = &result->savings;
    int allowed = solves_allowed(result);
    int passes = result->owner->has_pressure_law ? MOST_PASSES / 2 : MOST_PASSES;
    int periods =
        choose_projects(result, MIN(allowed / study->day_count, passes * study->period_count));
    savings->cost = numbers_new(savings->count * study->slot_count);
    savings->unserved = numbers_new(savings->count * study->slot_count);
    savings->undelivered = numbers_new(savings->count * study->slot_count);
    for (int i = 0; i < savings->count * study->slot_count; i++)
        savings->cost[i] = NAN;
    SavingsPlans *plans = g_new(SavingsPlans, 1);
    *plans =
        (SavingsPlans){result, investment, plan, numbers_new(savings->count * investment->count),
                       periods * (study->slot_count / study->period_count) <= allowed};
    for (int project = 0; project < savings->count; project++)
        set_plan_without(plans, project);
    return plans;
}

void savings_end(SavingsPlans *plans)
{
    if (!plans)
        return;
    g_free(plans->without);
    g_free(plans);
}

static LinkTerms *terms_of_trade(const OperatorResult *result, int slot, const double *prices)
{
    const Study *study = result->owner->study;
    LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++) {
        double offtake = ROW(result->offtake, slot, study->link_count)[link];
        links[link] = (LinkTerms){.lower = -INFINITY, .upper = INFINITY, .price = prices[link]};
        bool is_gas = link < study_gas_links(study);
        if (result->owner->role == ROLE_ELECTRICITY && !is_gas) /* gas's part of a joint cap */
            links[link].lower = links[link].upper = offtake;
        if (result->owner->role == ROLE_ELECTRICITY || !is_gas)
            continue;
        links[link].lower = fmin(offtake, 0);
        links[link].upper = offtake;
        links[link].bid_price = -PREMIUM * fmax(fabs(prices[link] - study->links[link].tariff), 1);
    }
    return links;
}

bool savings_price_limits(const SlotModel *model, const double *limit_prices)
{
    Lp *lp = model->program->lp;
    bool any = false;
    for (int i = 0; i < model->setting->coupling_count; i++) {
        if (isnan(limit_prices[i]))
            continue;
        lp_set_bounds(lp, model->couplings[i], 0, 0);
        lp_set_bounds(lp, model->slacks[i], 0, model->setting->couplings[i]->upper);
        lp_add_cost(lp, model->slacks[i], limit_prices[i]);
        any = true;
    }
    return any;
}

/* The relaxation of a pressure law would hardly miss a pipe. The first true operation will do. */
static LpStatus solve_under_law(Program *program)
{
    double effort = program->effort;
    double bound = 0;
    program->effort = 0;
    LpStatus status = program_solve_exact(program, &bound);
    program->effort = effort;
    return status;
}

static Hour hour_under(SlotModel *model, const double *couplings, const LinkTerms *links,
                       const double *limit_prices)
{
    Role role = own_role(model->setting);
    SlotTerms terms = {{1, 1}, couplings, links, NULL};
    slot_model_constrain(model, &terms);
    slot_model_charge(model, &terms);
    savings_price_limits(model, limit_prices);
    LpStatus status = program_solve(model->program);
    if (status == LP_OPTIMAL && model->setting->operators[role]->has_pressure_law)
        status = solve_under_law(model->program);
    if (status != LP_OPTIMAL)
        return (Hour){status == LP_INFEASIBLE ? INFINITY : NAN, 0, 0};
    const double *values = lp_values(model->program->lp);
    Hour hour = {lp_objective(model->program->lp),
                 terms_value(terms_of(model->operations[role].unserved), values), 0};
    for (int link = 0; role == ROLE_GAS && link < study_gas_links(model->setting->study); link++) {
        hour.cost -= links[link].bid_price * values[model->traded[link]];
        hour.delivered += values[model->traded[link]];
    }
    return hour;
}

void savings_add_slot(const SavingsPlans *plans, SlotModel *model, const double *prices,
                      const double *limit_prices)
{
    const OperatorResult *result = plans->result;
    const Study *study = result->owner->study;
    const Savings *savings = &result->savings;
    int slot = model->slot;
    if (savings->count == 0 || (!plans->in_outages && study->slots[slot].state != NORMAL_STATE))
        return;
    int count = model->setting->coupling_count;
    g_autofree double *with = numbers_new(count);
    g_autofree double *without = numbers_new(count);
    g_autofree LinkTerms *links = terms_of_trade(result, slot, prices);
    couplings_of_slot(plans->investment, plans->plan, slot, with);
    Hour usual = hour_under(model, with, links, limit_prices);
    if (!isfinite(usual.cost))
        return;
    program_release(model->program);
    LpBasis *basis = lp_save_basis(model->program->lp);
    for (int project = 0; project < savings->count; project++) {
        couplings_of_slot(plans->investment, ROW(plans->without, project, plans->investment->count),
                          slot, without);
        bool serves = memcmp(with, without, (size_t)count * sizeof *with) != 0;
        Hour hour = serves ? hour_under(model, without, links, limit_prices) : usual;
        int entry = project * study->slot_count + slot;
        savings->cost[entry] = hour.cost - usual.cost;
        savings->unserved[entry] = hour.unserved - usual.unserved;
        savings->undelivered[entry] = usual.delivered - hour.delivered;
        program_release(model->program);
        lp_restore_basis(model->program->lp, basis);
    }
    lp_basis_destroy(basis);
}
