#include "common/model/investment_parts.h"
#include "common/model/timing.h"

static int ancestor(const Study *study, int period, int steps)
{
    while (period >= 0 && steps-- > 0)
        period = study->periods[period].parent;
    return period;
}

/* Whether an order placed in `period` serves in any period of the tree. */
static bool order_can_serve(const Study *study, int period, int lead_periods)
{
    for (int later = period; later < study->period_count; later++)
        if (ancestor(study, later, lead_periods) == period)
            return true;
    return false;
}

static int lead_of(const Study *study, const CouplingVar *coupling)
{
    return study->staged ? coupling->asset->lead_periods : 0;
}

static int place_of(const Investment *investment, Role role, int coupling, int period)
{
    return period * investment->coupling_count + investment->first_coupling[role] + coupling;
}

int investment_ordered(const Investment *investment, Role role, int coupling, int period)
{
    return period < 0 ? -1 : investment->ordered[place_of(investment, role, coupling, period)];
}

int investment_delivered(const Investment *investment, const Operator *owner, int coupling,
                         int period)
{
    int lead = lead_of(investment->study, &g_array_index(owner->couplings, CouplingVar, coupling));
    return investment_ordered(investment, owner->role, coupling,
                              ancestor(investment->study, period, lead));
}

static int add_decision(Investment *investment, const Operator *owner, int index, int period)
{
    const Study *study = investment->study;
    const CouplingVar *coupling = &g_array_index(owner->couplings, CouplingVar, index);
    Role role = owner->role;
    if (coupling->limit_share)
        return -1;
    if (!study->staged && period > 0)
        return investment_ordered(investment, role, index, 0);
    if (!order_can_serve(study, period, lead_of(study, coupling)))
        return -1;
    investment->decisions[investment->count] = (Decision){
        .owner = owner,
        .coupling = coupling,
        .period = period,
        .integer = coupling->asset->candidate != CANDIDATE_SIZED,
        .earlier = investment_ordered(investment, role, index, study->periods[period].parent),
        .previous_copy =
            coupling->copy > 0 ? investment_ordered(investment, role, index - 1, period) : -1,
        .flags = -1,
    };
    return investment->count++;
}

static Service service_of(const Investment *investment, const Operator *owner, int index,
                          int period)
{
    static const Service none = {0, -1, -1};
    const Period *periods = investment->study->periods;
    const CouplingVar *coupling = &g_array_index(owner->couplings, CouplingVar, index);
    int delivered = investment_delivered(investment, owner, index, period);
    if (coupling->asset->candidate == CANDIDATE_RETIRABLE)
        return timing_wears_out(coupling->asset, 0, &periods[period])
                   ? none
                   : (Service){coupling->upper, -1, delivered};
    int worn = period;
    while (worn >= 0 &&
           !timing_wears_out(coupling->asset, periods[worn].start_year, &periods[period]))
        worn = periods[worn].parent;
    int removed = investment_delivered(investment, owner, index, worn);
    return removed == delivered ? none : (Service){0, delivered, removed};
}

static void add_couplings(Investment *investment, const Operator *owner)
{
    for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++) {
        for (int period = 0; period < investment->study->period_count; period++) {
            int place = place_of(investment, owner->role, coupling, period);
            investment->ordered[place] = add_decision(investment, owner, coupling, period);
            investment->in_service[place] = service_of(investment, owner, coupling, period);
        }
    }
}

static void clear_rule(void *item)
{
    Rule *rule = item;
    g_free(rule->name);
    g_free(rule->text);
    g_array_unref(rule->terms);
}

Investment *investment_new(const Study *study, const Operator *const operators[OPERATOR_COUNT])
{
    Investment *investment = g_new0(Investment, 1);
    investment->study = study;
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        investment->first_coupling[role] = investment->coupling_count;
        investment->coupling_count += operators[role] ? (int)operators[role]->couplings->len : 0;
    }
    guint places = (guint)(study->period_count * investment->coupling_count + 1);
    guint parts = (guint)(investment_limit_share_count(operators[ROLE_ELECTRICITY]) +
                          investment_limit_share_count(operators[ROLE_GAS]));
    investment->decisions = g_new0(Decision, 2 * places + parts); /* an order may need a flag */
    investment->first_part = g_new(int, (guint)investment->coupling_count + 1);
    for (int coupling = 0; coupling < investment->coupling_count; coupling++)
        investment->first_part[coupling] = -1;
    investment->ordered = g_new0(int, places);
    investment->in_service = g_new0(Service, places);
    investment->rules = g_array_new(FALSE, FALSE, sizeof(Rule));
    g_array_set_clear_func(investment->rules, clear_rule);
    investment->flag_couplings = g_ptr_array_new_with_free_func(g_free);

    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role])
            add_couplings(investment, operators[role]);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role])
            investment_add_limit_shares(investment, operators[role]);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role])
            investment_add_rules(investment, operators[role]);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        investment->costs[role] =
            g_new0(double, (guint)(study->path_count * investment->count + 1));
        if (operators[role])
            investment_add_costs(investment, operators[role]);
    }
    return investment;
}

void investment_destroy(Investment *investment)
{
    if (!investment)
        return;
    g_free(investment->decisions);
    g_free(investment->ordered);
    g_free(investment->first_part);
    g_free(investment->in_service);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        g_free(investment->costs[role]);
    g_array_unref(investment->rules);
    g_ptr_array_unref(investment->flag_couplings);
    g_free(investment);
}

const Service *investment_in_service(const Investment *investment, int period)
{
    return &investment->in_service[(ptrdiff_t)period * investment->coupling_count];
}

double service_amount(Service service, const double *plan)
{
    double amount = service.existing + (service.added < 0 ? 0 : plan[service.added]);
    return service.removed < 0 ? amount : fmax(amount - plan[service.removed], 0);
}

void investment_fix_whole_units(const Investment *investment, const double *plan, double *lower,
                                double *upper)
{
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].integer)
            lower[i] = upper[i] = plan[i];
}
