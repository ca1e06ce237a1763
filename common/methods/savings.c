#include "common/methods/savings.h"

#include "common/methods/slots/slots.h"
#include "common/model/project.h"
#include "common/study/numbers.h"

/* A study gets a solve for every other slot, or up to FEW_SOLVES of FEW_VARS variables in all. */
enum { MOST_PROJECTS = 6, FEW_SOLVES = 96, FEW_VARS = 600000 };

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

/* Numbers the dearest projects from 0, and returns how many there are. */
static int choose_projects(const GArray *builds, int most, int *project_of)
{
    const Build *all = (const void *)builds->data;
    int count = (int)builds->len;
    g_autofree int *first = g_new0(int, builds->len + 1);
    g_autofree double *capex = numbers_new(count);
    for (int i = 0; i < count; i++) {
        project_of[i] = -1;
        while (!are_one_project(builds, &all[first[i]], &all[i]))
            first[i]++;
        capex[first[i]] += 1 + all[i].asset->capex * fabs(all[i].units);
    }
    int chosen = 0;
    for (; chosen < most && count > 0; chosen++) {
        int dearest = 0;
        for (int i = 1; i < count; i++)
            dearest = capex[i] > capex[dearest] ? i : dearest;
        if (capex[dearest] == 0)
            break;
        capex[dearest] = 0;
        for (int i = 0; i < count; i++)
            project_of[i] = first[i] == dearest ? chosen : project_of[i];
    }
    return chosen;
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
    int most = MIN(allowed / (study->period_count * study->day_count), MOST_PROJECTS);
    savings->project_of = g_new0(int, result->builds->len + 1);
    savings->count = choose_projects(result->builds, most, savings->project_of);
    savings->cost = numbers_new(savings->count * study->slot_count);
    savings->unserved = numbers_new(savings->count * study->slot_count);
    savings->undelivered = numbers_new(savings->count * study->slot_count);
    for (int i = 0; i < savings->count * study->slot_count; i++)
        savings->cost[i] = NAN;
    SavingsPlans *plans = g_new(SavingsPlans, 1);
    *plans =
        (SavingsPlans){result, investment, plan, numbers_new(savings->count * investment->count),
                       savings->count * study->slot_count <= allowed};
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
        if (result->owner->role == ROLE_ELECTRICITY || link >= study_gas_links(study))
            continue;
        links[link].lower = fmin(offtake, 0);
        links[link].upper = offtake;
        links[link].bid_price = -PREMIUM * fmax(fabs(prices[link] - study->links[link].tariff), 1);
    }
    return links;
}

static Hour hour_under(SlotModel *model, const double *couplings, const LinkTerms *links, Role role)
{
    SlotTerms terms = {{1, 1}, couplings, links, NULL};
    slot_model_constrain(model, &terms);
    slot_model_charge(model, &terms);
    LpStatus status = program_solve(model->program);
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

void savings_add_slot(const SavingsPlans *plans, SlotModel *model, const double *prices)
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
    Hour usual = hour_under(model, with, links, result->owner->role);
    if (!isfinite(usual.cost))
        return;
    LpBasis *basis = lp_save_basis(model->program->lp);
    for (int project = 0; project < savings->count; project++) {
        couplings_of_slot(plans->investment, ROW(plans->without, project, plans->investment->count),
                          slot, without);
        bool serves = memcmp(with, without, (size_t)count * sizeof *with) != 0;
        Hour hour = serves ? hour_under(model, without, links, result->owner->role) : usual;
        int entry = project * study->slot_count + slot;
        savings->cost[entry] = hour.cost - usual.cost;
        savings->unserved[entry] = hour.unserved - usual.unserved;
        savings->undelivered[entry] = usual.delivered - hour.delivered;
        lp_restore_basis(model->program->lp, basis);
    }
    lp_basis_destroy(basis);
}
