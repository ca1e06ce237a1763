#include "common/model/extensive.h"

#include "common/model/investment.h"
#include "common/model/limit_share.h"
#include "common/model/outcomes.h"
#include "common/model/security/every_case.h"

typedef struct {
    Model *model;
    const Study *study;
    const Investment *investment;
    GArray *objective;
    Var *ordered;                     /* for each decision */
    Var *in_service;                  /* for each period and coupling variable */
    Var *hourly_cost[OPERATOR_COUNT]; /* for each slot */
    const Extensive *extensive;
    bool only_operation; /* see extensive_operation */
} Form;

static void set_coupling_prefix(const Form *form, const CouplingVar *coupling, int period)
{
    g_autofree char *copy =
        coupling->asset->copies > 1 ? g_strdup_printf(".copy%d", coupling->copy + 1) : g_strdup("");
    model_prefix(form->model, "%s.%s%s.%s.", coupling->asset->table, coupling->asset->id, copy,
                 form->study->periods[period].id);
}

static void set_slot_prefix(const Form *form, const char *part, int index)
{
    const Study *study = form->study;
    const Slot *slot = &study->slots[index];
    const State *state = &study->states[slot->state];
    /* A state's label is random, so its place in the register names it: exports are repeatable. */
    g_autofree char *name =
        state->entry < 0
            ? g_strdup(state->label)
            : g_strdup_printf("%s_outage%d", role_name(state->owner), state->entry + 1);
    model_prefix(form->model, "%s.%s.%s.%s.", study->periods[slot->period].id,
                 study->days[slot->day].id, name, part);
}

static void add_decision(Form *form, int index)
{
    Model *model = form->model;
    const Decision *decision = &form->investment->decisions[index];
    const CouplingVar *coupling = decision->coupling;
    if (coupling->limit_share) {
        set_slot_prefix(form, role_name(decision->owner->role), decision->slot);
        static const char *const levels[LEVEL_PARTS] = {"start", "end", "top", "new_year"};
        form->ordered[index] =
            model_var(model, 0, coupling->upper, "%s.%s", coupling->asset->id,
                      coupling->limit_share->kind == LEVELS_IN_SEQUENCE ? levels[coupling->copy]
                                                                        : "allowance");
        return;
    }
    set_coupling_prefix(form, coupling, decision->period);
    const char *name = decision->flags >= 0                                ? "chosen"
                       : coupling->asset->candidate == CANDIDATE_RETIRABLE ? "retired"
                                                                           : "ordered";
    Var ordered = decision->integer ? model_integer(model, 0, coupling->upper, "%s", name)
                                    : model_var(model, 0, coupling->upper, "%s", name);
    form->ordered[index] = ordered;
    if (decision->earlier >= 0)
        model_row(model, 0, INFINITY, TERMS({ordered, 1}, {form->ordered[decision->earlier], -1}),
                  "orders_stand");
    if (decision->previous_copy >= 0)
        model_row(model, 0, INFINITY,
                  TERMS({form->ordered[decision->previous_copy], 1}, {ordered, -1}), "in_turn");
}

static void add_rule(Form *form, const Rule *rule)
{
    model_prefix(form->model, "%s.", role_name(rule->owner->role));
    Row row = model_row(form->model, -INFINITY, rule->limit, NO_TERMS, "%s", rule->name);
    Terms terms = terms_of(rule->terms);
    for (int i = 0; i < terms.count; i++)
        model_add_term(form->model, row, form->ordered[terms.items[i].var],
                       terms.items[i].coefficient);
}

static Var service_var(Form *form, const CouplingVar *coupling, int period, Service service)
{
    if (service.added >= 0 && service.removed < 0)
        return form->ordered[service.added];
    set_coupling_prefix(form, coupling, period);
    if (service.removed < 0)
        return model_var(form->model, service.existing, service.existing, "in_service");
    Var amount = model_var(form->model, 0, coupling->upper, "in_service");
    Row row = model_row(form->model, service.existing, service.existing,
                        TERMS({amount, 1}, {form->ordered[service.removed], 1}), "in_service_sum");
    if (service.added >= 0)
        model_add_term(form->model, row, form->ordered[service.added], -1);
    return amount;
}

static void add_services(Form *form, const Operator *owner)
{
    const Investment *investment = form->investment;
    for (int period = 0; period < form->study->period_count; period++) {
        for (int i = 0; i < (int)owner->couplings->len; i++) {
            int coupling = investment->first_coupling[owner->role] + i;
            if (investment->first_part[coupling] >= 0)
                continue;
            form->in_service[period * investment->coupling_count + coupling] =
                service_var(form, &g_array_index(owner->couplings, CouplingVar, i), period,
                            investment_in_service(investment, period)[coupling]);
        }
    }
}

static void add_operation(Form *form, const Operator *owner, int slot, const Var *offtake)
{
    const Investment *investment = form->investment;
    g_autofree Var *couplings = g_new(Var, owner->couplings->len + 1);
    for (int i = 0; i < (int)owner->couplings->len; i++) {
        int coupling = investment->first_coupling[owner->role] + i;
        couplings[i] =
            investment->first_part[coupling] >= 0
                ? form->ordered[investment_service(investment, slot, coupling).added]
                : form->in_service[form->study->slots[slot].period * investment->coupling_count +
                                   coupling];
    }
    if (!form->only_operation)
        every_case_add(form->model, owner, slot, couplings);
    set_slot_prefix(form, role_name(owner->role), slot);
    ExtensivePart *parts = form->extensive->parts[owner->role];
    Row first = (Row)form->model->rows->len;
    OperationOptions options = {.with_readings = parts != NULL,
                                .loose_balances = form->only_operation};
    Operation operation = operation_add_with(options, form->model, owner, slot, couplings, offtake);
    Var cost = model_var(form->model, -INFINITY, INFINITY, "hourly_cost");
    Row sum = model_row(form->model, 0, 0, terms_of(operation.cost), "hourly_cost_sum");
    model_add_term(form->model, sum, cost, -1);
    if (parts)
        parts[slot] = (ExtensivePart){operation, first, sum};
    else
        operation_clear(&operation);

    form->hourly_cost[owner->role][slot] = cost;
    terms_append(form->objective, cost, form->study->slots[slot].weight);
}

/* Both operators share one variable for each link, so offtake equals delivery. */
static void add_slot(Form *form, Operator *const operators[OPERATOR_COUNT], int slot)
{
    const Study *study = form->study;
    Var *offtake = form->extensive->offtake + (ptrdiff_t)slot * study->link_count;
    bool buyer = operators[ROLE_ELECTRICITY] || form->only_operation;
    set_slot_prefix(form, "offtake", slot);
    for (int link = 0; link < study->link_count; link++)
        offtake[link] = model_var(form->model, buyer ? 0 - study->links[link].reverse_limit : 0,
                                  buyer ? INFINITY : 0, "%s", study->links[link].id);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role])
            add_operation(form, operators[role], slot, offtake);
}

static void add_expected_investment(Form *form)
{
    const Study *study = form->study;
    const Investment *investment = form->investment;
    for (int i = 0; i < investment->count; i++) {
        Role role = investment->decisions[i].owner->role;
        double cost = 0;
        for (int path = 0; path < study->path_count; path++)
            cost += study->paths[path].probability * investment_costs(investment, role, path)[i];
        terms_append(form->objective, form->ordered[i], cost);
    }
}

static double horizon_hours(const Study *study)
{
    double hours = 0;
    for (int slot = 0; slot < study->slot_count; slot++)
        hours += study->slots[slot].weight;
    return hours > 0 ? hours : 1;
}

/* excess ≥ the outcome's cost − value at risk, all divided by `unit`. */
static void add_excess_row(Form *form, Role role, Outcome outcome, Terms risk, double unit)
{
    Row row = model_row(form->model, 0, INFINITY, risk, "excess_cost");
    const double *costs = investment_costs(form->investment, role, outcome.path);
    for (int i = 0; i < form->investment->count; i++)
        model_add_term(form->model, row, form->ordered[i], -costs[i] / unit);
    g_autoptr(GArray) hours = outcome_hours(form->study, outcome);
    Terms slots = terms_of(hours);
    for (int i = 0; i < slots.count; i++)
        model_add_term(form->model, row, form->hourly_cost[role][slots.items[i].var],
                       -slots.items[i].coefficient / unit);
}

/* CVaR as Rockafellar and Uryasev's linear programme. Its variables are money for each discounted
 * hour of the horizon: whole costs, near 1e10, would be beyond a solver's row tolerance. */
static void add_risk(Form *form, const Operator *owner)
{
    const char *name = role_name(owner->role);
    double unit = horizon_hours(form->study);
    double weight = owner->risk_weight * unit;
    model_prefix(form->model, "%s.", name);
    Var threshold = model_var(form->model, -INFINITY, INFINITY, "hourly_value_at_risk");
    terms_append(form->objective, threshold, weight);
    for (int index = 0; index < outcome_count(form->study); index++) {
        Outcome outcome = outcome_at(form->study, index);
        model_prefix(form->model, "%s.path%d.%s%sstate%d.", name, outcome.path + 1,
                     outcome.event ? outcome.event->id : "", outcome.event ? "." : "",
                     outcome.state);
        Var excess = model_var(form->model, 0, INFINITY, "hourly_excess");
        terms_append(form->objective, excess,
                     weight * outcome.probability / (1 - owner->confidence));
        add_excess_row(form, owner->role, outcome, TERMS({excess, 1}, {threshold, 1}), unit);
    }
}

static Extensive build(const Study *study, Operator *const operators[OPERATOR_COUNT],
                       GArray *objective, bool with_parts, const int *only_slot)
{
    Investment *investment = investment_new(study, (const Operator *const *)operators);
    Extensive extensive = {.model = model_new(true),
                           .investment = investment,
                           .ordered = g_new0(Var, (guint)investment->count + 1),
                           .offtake = g_new0(Var, (guint)study_entry_count(study) + 1)};
    for (int role = 0; with_parts && role < OPERATOR_COUNT; role++)
        extensive.parts[role] =
            operators[role] ? g_new0(ExtensivePart, (guint)study->slot_count) : NULL;
    g_autofree Var *hourly_cost = g_new0(Var, (guint)(OPERATOR_COUNT * study->slot_count));
    g_autofree Var *in_service =
        g_new0(Var, (guint)(study->period_count * investment->coupling_count + 1));
    Form form = {
        .model = extensive.model,
        .extensive = &extensive,
        .only_operation = only_slot != NULL,
        .study = study,
        .investment = investment,
        .objective = objective,
        .ordered = extensive.ordered,
        .in_service = in_service,
        .hourly_cost = {hourly_cost, hourly_cost + study->slot_count},
    };
    for (int i = 0; i < investment->count; i++)
        add_decision(&form, i);
    extensive.first_rule = (Row)extensive.model->rows->len;
    for (guint i = 0; i < investment->rules->len; i++)
        add_rule(&form, &g_array_index(investment->rules, Rule, i));
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (operators[role])
            add_services(&form, operators[role]);
    add_expected_investment(&form);
    for (int slot = 0; slot < study->slot_count; slot++)
        if (!only_slot || *only_slot < 0 || *only_slot == slot)
            add_slot(&form, operators, slot);
    for (int role = 0; !only_slot && role < OPERATOR_COUNT; role++)
        if (operators[role] && operators[role]->risk_weight > 0)
            add_risk(&form, operators[role]);
    return extensive;
}

Extensive extensive_parts(const Study *study, Operator *const operators[OPERATOR_COUNT],
                          GArray *objective)
{
    return build(study, operators, objective, true, NULL);
}

Extensive extensive_operation(const Study *study, Operator *const operators[OPERATOR_COUNT],
                              int slot)
{
    g_autoptr(GArray) objective = g_array_new(FALSE, FALSE, sizeof(Term));
    return build(study, operators, objective, true, &slot);
}

void extensive_clear(Extensive *extensive)
{
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        for (int slot = 0;
             extensive->parts[role] && slot < extensive->investment->study->slot_count; slot++)
            operation_clear(&extensive->parts[role][slot].operation);
        g_free(extensive->parts[role]);
    }
    model_destroy(extensive->model);
    investment_destroy(extensive->investment);
    g_free(extensive->ordered);
    g_free(extensive->offtake);
}

Model *extensive_form(const Study *study, Operator *const operators[OPERATOR_COUNT],
                      GArray *objective)
{
    Extensive extensive = build(study, operators, objective, false, NULL);
    Model *model = g_steal_pointer(&extensive.model);
    extensive_clear(&extensive);
    return model;
}
