#include "common/methods/benders/objective.h"

#include "common/model/outcomes.h"
#include "common/study/numbers.h"

static void scenario_clear(void *item)
{
    Scenario *scenario = item;
    g_free(scenario->investment);
    g_array_unref(scenario->hours);
}

static GArray *sparse(const double *values, int count)
{
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int i = 0; i < count; i++)
        terms_append(terms, i, values[i]);
    return terms;
}

static void add_outcome(Objective *objective, const Investment *investment, const Operator *owner,
                        Outcome outcome)
{
    const CutGroups *cut_groups = objective->cut_groups;
    g_autoptr(GArray) by_slot = outcome_hours(investment->study, outcome);
    g_autofree double *hours = numbers_new(cut_groups->count);
    for (guint i = 0; i < by_slot->len; i++) {
        Term term = g_array_index(by_slot, Term, i);
        hours[cut_groups->of_slot[term.var]] += term.coefficient;
    }
    Scenario scenario = {
        .measure = owner->role,
        .component = (int)owner->role,
        .reference = investment->study->state_count > 1 ? objective_scenario_count(objective) : -1,
        .base = outcome.probability,
        .cap = owner->risk_weight * outcome.probability / (1 - owner->confidence),
        .investment = numbers_copy(investment_costs(investment, owner->role, outcome.path),
                                   investment->count),
        .hours = sparse(hours, cut_groups->count),
    };
    if (outcome.state != NORMAL_STATE && objective->scenarios->len > 0)
        scenario.reference = objective_scenario(objective, scenario.reference - 1)->reference;
    g_array_append_val(objective->scenarios, scenario);
}

Objective *objective_new(const Investment *investment, const CutGroups *cut_groups,
                         const Operator *const operators[OPERATOR_COUNT])
{
    Objective *objective = g_new0(Objective, 1);
    objective->cut_groups = cut_groups;
    objective->decision_count = investment->count;
    objective->component_count = OPERATOR_COUNT;
    objective->scenarios = g_array_new(FALSE, FALSE, sizeof(Scenario));
    g_array_set_clear_func(objective->scenarios, scenario_clear);
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        for (int i = 0; operators[role] && i < outcome_count(investment->study); i++) {
            Outcome outcome = outcome_at(investment->study, i);
            if (outcome.probability > 0)
                add_outcome(objective, investment, operators[role], outcome);
            objective->masses[role] = operators[role]->risk_weight;
        }
    }
    return objective;
}

void objective_destroy(Objective *objective)
{
    if (!objective)
        return;
    g_array_unref(objective->scenarios);
    g_free(objective);
}

void objective_add_bound(Objective *objective, Role role, int component, double constant,
                         const double *factors)
{
    const CutGroups *cut_groups = objective->cut_groups;
    Scenario scenario = {.measure = role,
                         .component = component,
                         .reference = -1,
                         .cap = INFINITY,
                         .constant = constant};
    scenario.hours = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int cut_group = 0; cut_group < cut_groups->count; cut_group++)
        terms_append(scenario.hours, cut_group,
                     cut_groups->weights[cut_group] * (factors ? factors[cut_group] : 1));
    g_array_append_val(objective->scenarios, scenario);
    objective->masses[role] = 1;
    objective->component_count = MAX(objective->component_count, component + 1);
}

void objective_drop_bounds(Objective *objective, Role role, int kept)
{
    int first = objective_scenario_count(objective);
    while (first > 0 && objective_scenario(objective, first - 1)->measure == role)
        first--;
    g_array_set_size(objective->scenarios, (guint)(first + kept));
    objective->masses[role] = kept > 0;
    objective->component_count = OPERATOR_COUNT;
    for (int i = first; i < first + kept; i++)
        objective->component_count =
            MAX(objective->component_count, objective_scenario(objective, i)->component + 1);
}

int objective_scenario_count(const Objective *objective)
{
    return (int)objective->scenarios->len;
}

const Scenario *objective_scenario(const Objective *objective, int index)
{
    return &g_array_index(objective->scenarios, Scenario, index);
}

double objective_scenario_value(const Objective *objective, int index, const double *plan,
                                const double *components)
{
    const Scenario *scenario = objective_scenario(objective, index);
    double value = scenario->constant;
    if (scenario->investment)
        value += numbers_dot(scenario->investment, plan, objective->decision_count);
    Terms hours = terms_of(scenario->hours);
    for (int i = 0; components && i < hours.count; i++)
        value += hours.items[i].coefficient * ROW(components, hours.items[i].var,
                                                  objective->component_count)[scenario->component];
    return value;
}

double objective_value(const Objective *objective, const double *plan, const double *components,
                       double parts[OPERATOR_COUNT], double *risk_weights)
{
    int count = objective_scenario_count(objective);
    g_autofree double *values = numbers_new(count);
    g_autofree double *caps = numbers_new(count);
    for (int i = 0; i < count; i++) {
        values[i] = objective_scenario_value(objective, i, plan, components);
        caps[i] = objective_scenario(objective, i)->cap;
    }
    parts[ROLE_ELECTRICITY] = parts[ROLE_GAS] = 0;
    for (int first = 0, end = 0; first < count; first = end) {
        Role measure = objective_scenario(objective, first)->measure;
        while (end < count && objective_scenario(objective, end)->measure == measure)
            end++;
        tail_shares(end - first, values + first, caps + first, objective->masses[measure],
                    risk_weights + first);
        for (int i = first; i < end; i++) {
            risk_weights[i] += objective_scenario(objective, i)->base;
            parts[measure] += risk_weights[i] * values[i];
        }
    }
    return parts[ROLE_ELECTRICITY] + parts[ROLE_GAS];
}

void objective_factors(const Objective *objective, const double *risk_weights, double *factors)
{
    const CutGroups *cut_groups = objective->cut_groups;
    int width = objective->component_count;
    memset(factors, 0, sizeof(double) * (size_t)cut_groups->count * (size_t)width);
    for (int index = 0; index < objective_scenario_count(objective); index++) {
        const Scenario *scenario = objective_scenario(objective, index);
        Terms hours = terms_of(scenario->hours);
        for (int i = 0; risk_weights[index] > 0 && i < hours.count; i++) {
            int cut_group = hours.items[i].var;
            ROW(factors, cut_group, width)
            [scenario->component] +=
                risk_weights[index] * hours.items[i].coefficient / cut_groups->weights[cut_group];
        }
    }
}

/* Gives a scenario's value a variable, and fills `zero` with that variable less the value. Added to
 * a like scenario, it cancels most terms and leaves a short row. */
static void define_reference(Lp *lp, Terms value, double unit, GArray *zero)
{
    g_array_set_size(zero, 0);
    terms_append(zero, lp_add_var(lp, -INFINITY, INFINITY, 0, unit), 1);
    for (int i = 0; i < value.count; i++)
        terms_append(zero, value.items[i].var, -value.items[i].coefficient);
    lp_add_row(lp, 0, 0, terms_of(zero), 0);
}

/* Rockafellar and Uryasev: mass · threshold + Σ cap · excess, with threshold + excess ≥ scenario.
 */
double objective_load(const Objective *objective, Lp *lp, double unit,
                      ScenarioExpression *expression, void *context)
{
    Var thresholds[OPERATOR_COUNT];
    for (int role = 0; role < OPERATOR_COUNT; role++) {
        double mass = objective->masses[role];
        thresholds[role] = mass > 0 ? lp_add_var(lp, -INFINITY, INFINITY, mass, unit) : NO_VAR;
    }
    double offset = 0;
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    g_autoptr(GArray) zero = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int index = 0; index < objective_scenario_count(objective); index++) {
        const Scenario *scenario = objective_scenario(objective, index);
        g_array_set_size(terms, 0);
        double constant = expression(context, index, terms);
        offset += scenario->base * constant;
        for (guint i = 0; i < terms->len; i++) {
            Term term = g_array_index(terms, Term, i);
            lp_add_cost(lp, term.var, scenario->base * term.coefficient);
        }
        if (scenario->cap == 0)
            continue;
        if (scenario->reference == index)
            define_reference(lp, terms_of(terms), unit, zero);
        if (scenario->reference >= 0)
            g_array_append_vals(terms, zero->data, zero->len);
        terms_append(terms, thresholds[scenario->measure], -1);
        if (scenario->cap <= 2 * objective->masses[scenario->measure])
            terms_append(terms, lp_add_var(lp, 0, INFINITY, scenario->cap, unit), -1);
        lp_add_row(lp, -INFINITY, -constant, terms_of(terms), 0);
    }
    return offset;
}
