#include "common/model/investment_parts.h"
#include "common/model/timing.h"
#include "common/solver/tolerances.h"

static const CouplingVar *coupling_at(const Operator *owner, int coupling)
{
    return &g_array_index(owner->couplings, CouplingVar, coupling);
}

/* Adds to the decision's term if it has one: solvers want each variable once in a row. */
static void add_term(GArray *terms, int decision, double coefficient)
{
    if (decision < 0)
        return;
    for (guint i = terms->len; i-- > 0;) {
        Term *term = &g_array_index(terms, Term, i);
        if (term->var != decision)
            continue;
        term->coefficient += coefficient;
        if (term->coefficient == 0)
            g_array_remove_index(terms, i);
        return;
    }
    terms_append(terms, decision, coefficient);
}

static bool same_terms(const GArray *one, const GArray *other)
{
    Terms a = terms_of(one);
    Terms b = terms_of(other);
    for (int i = 0; a.count == b.count && i < a.count; i++)
        if (a.items[i].var != b.items[i].var || a.items[i].coefficient != b.items[i].coefficient)
            return false;
    return a.count == b.count;
}

/* Takes the rule's parts. Periods and paths that share their decisions give the same rule. */
static void add_rule(Investment *investment, Rule rule)
{
    GArray *rules = investment->rules;
    const Rule *last = rules->len > 0 ? &g_array_index(rules, Rule, rules->len - 1) : NULL;
    bool known = last && last->limit == rule.limit && same_terms(last->terms, rule.terms);
    g_array_append_val(rules, rule);
    if (known || rule.terms->len == 0)
        g_array_set_size(rules, rules->len - 1);
}

static GArray *no_terms(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Term));
}

/* Adds the capex of a period's orders, in units of `scale`. */
static void add_spending(const Investment *investment, const Operator *owner, const Budget *budget,
                         int period, double scale, GArray *terms)
{
    int parent = investment->study->periods[period].parent;
    for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++) {
        const Asset *asset = coupling_at(owner, coupling)->asset;
        int decision = investment_ordered(investment, owner->role, coupling, period);
        int before = investment_ordered(investment, owner->role, coupling, parent);
        if (decision < 0 || decision == before ||
            (budget->table && !g_str_equal(budget->table, asset->table)))
            continue;
        double capex = timing_capex(owner, asset, period) / scale;
        add_term(terms, decision, capex);
        add_term(terms, before, -capex);
    }
}

/* Budgets of 1e9 beside rows of ones would be beyond a solver's tolerances. */
static double budget_scale(const Operator *owner, const Budget *budget)
{
    double dearest = 1;
    for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++)
        dearest = fmax(dearest, coupling_at(owner, coupling)->asset->capex);
    return budget->limit > 0 ? budget->limit : dearest;
}

static void add_budget(Investment *investment, const Operator *owner, const Budget *budget,
                       const int *periods, int count)
{
    double scale = budget_scale(owner, budget);
    GArray *terms = no_terms();
    for (int i = 0; i < count; i++)
        add_spending(investment, owner, budget, periods[i], scale, terms);
    const char *period = investment->study->periods[periods[count - 1]].id;
    const char *table = budget->table ? budget->table : "all tables";
    const char *span = budget->period < 0 ? "up to" : "in";
    add_rule(investment,
             (Rule){owner, g_strdup_printf("budget.%s.%s.%s", table, span, period),
                    g_strdup_printf("spends more than the budget of %.10g for %s %s period '%s'",
                                    budget->limit, table, span, period),
                    terms, budget->limit / scale});
}

static void add_budgets(Investment *investment, const Operator *owner)
{
    const Study *study = investment->study;
    for (guint i = 0; owner->timing && i < owner->timing->budgets->len; i++) {
        const Budget *budget = &g_array_index(owner->timing->budgets, Budget, i);
        if (budget->period >= 0)
            add_budget(investment, owner, budget, &budget->period, 1);
        for (int path = 0; budget->period < 0 && path < study->path_count; path++)
            add_budget(investment, owner, budget, study->paths[path].periods,
                       study->paths[path].period_count);
    }
}

/* In each period, the upgrades in place are no more than the units that have been closed. */
static void add_upgrades(Investment *investment, const Operator *owner, const Asset *old)
{
    const Study *study = investment->study;
    for (int period = 0; period < study->period_count; period++) {
        GArray *terms = no_terms();
        for (int coupling = 0; coupling < (int)owner->couplings->len; coupling++)
            if (coupling_at(owner, coupling)->asset->replaced == old)
                add_term(terms, investment_delivered(investment, owner, coupling, period), 1);
        for (int coupling = 0; terms->len > 0 && coupling < (int)owner->couplings->len; coupling++)
            if (coupling_at(owner, coupling)->asset == old)
                add_term(terms, investment_delivered(investment, owner, coupling, period), -1);
        const char *id = study->periods[period].id;
        add_rule(
            investment,
            (Rule){owner, g_strdup_printf("upgrades.%s.%s.%s", old->table, old->id, id),
                   g_strdup_printf("replaces more units of '%s' by period '%s' than it retires",
                                   old->id, id),
                   terms, 0});
    }
}

/* A period's orders are at most its years' worth. Upfront, they all fall in a first period. */
static void add_build_rate(Investment *investment, const Operator *owner, const Asset *asset)
{
    const Study *study = investment->study;
    for (int period = 0; period < study->period_count; period++) {
        const Period *when = &study->periods[period];
        GArray *terms = no_terms();
        for (int coupling = asset->first_coupling; coupling < asset->first_coupling + asset->copies;
             coupling++) {
            int decision = investment_ordered(investment, owner->role, coupling, period);
            if (decision < 0)
                continue;
            add_term(terms, decision, 1);
            add_term(terms, investment_ordered(investment, owner->role, coupling, when->parent),
                     -1);
        }
        double most = asset->max_units_a_year * when->years;
        add_rule(
            investment,
            (Rule){owner,
                   g_strdup_printf("max_units_a_year.%s.%s.%s", asset->table, asset->id, when->id),
                   g_strdup_printf("orders more than %.10g units of '%s' in period '%s'", most,
                                   asset->id, when->id),
                   terms,
                   asset->candidate == CANDIDATE_SIZED ? most
                                                       : floor(most + INTEGRALITY_TOLERANCE)});
    }
}

/* The decision that holds all of a path's orders of an asset's first coupling variable, or -1. */
static int last_decision(const Investment *investment, const Operator *owner, const Asset *asset,
                         const Path *path)
{
    int decision = -1;
    for (int step = path->period_count - 1; decision < 0 && step >= 0; step--)
        decision =
            investment_ordered(investment, owner->role, asset->first_coupling, path->periods[step]);
    return decision;
}

/* A decision that is 1 if `decision` is above 0: itself, where it is 0 or 1 anyway. */
static int flag_of(Investment *investment, int decision)
{
    const Decision *flagged = &investment->decisions[decision];
    if (flagged->integer && flagged->coupling->upper <= 1)
        return decision;
    for (int i = investment->count - 1; investment->decisions[i].flags >= 0; i--)
        if (investment->decisions[i].flags == decision)
            return i;
    const Asset *asset = flagged->coupling->asset;
    CouplingVar *coupling = g_memdup2(&(CouplingVar){asset, 0, 1, NULL}, sizeof(CouplingVar));
    g_ptr_array_add(investment->flag_couplings, coupling);
    int flag = investment->count++;
    investment->decisions[flag] =
        (Decision){flagged->owner, coupling, flagged->period, true, -1, -1, decision, 0};
    GArray *terms = no_terms();
    add_term(terms, decision, flagged->coupling->upper > 0 ? 1 / flagged->coupling->upper : 0);
    add_term(terms, flag, -1);
    add_rule(investment, (Rule){flagged->owner,
                                g_strdup_printf("only_if_chosen.%s.%s.%s", asset->table, asset->id,
                                                investment->study->periods[flagged->period].id),
                                g_strdup_printf("builds too much of '%s'", asset->id), terms, 0});
    return flag;
}

/* On each path, at most one of the rows with a label is built. */
static void add_exclusion(Investment *investment, const Operator *owner, const char *label)
{
    const Study *study = investment->study;
    for (const Path *path = study->paths; path < study->paths + study->path_count; path++) {
        GArray *terms = no_terms();
        for (guint i = 0; i < owner->assets->len; i++) {
            const Asset *asset = owner->assets->pdata[i];
            int decision = g_strcmp0(asset->exclusive, label) == 0
                               ? last_decision(investment, owner, asset, path)
                               : -1;
            if (decision >= 0)
                add_term(terms, flag_of(investment, decision), 1);
        }
        const char *leaf = study->periods[path->periods[path->period_count - 1]].id;
        add_rule(
            investment,
            (Rule){owner, g_strdup_printf("exclusive.%s.%s", label, leaf),
                   g_strdup_printf("builds more than one of the rows with exclusive '%s'", label),
                   terms, 1});
    }
}

void investment_add_rules(Investment *investment, const Operator *owner)
{
    add_budgets(investment, owner);
    g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) replaced = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < owner->assets->len; i++) {
        const Asset *asset = owner->assets->pdata[i];
        if (isfinite(asset->max_units_a_year))
            add_build_rate(investment, owner, asset);
        if (asset->replaced && g_hash_table_add(replaced, (void *)asset->replaced))
            add_upgrades(investment, owner, asset->replaced);
        if (asset->exclusive && g_hash_table_add(labels, asset->exclusive))
            add_exclusion(investment, owner, asset->exclusive);
    }
}

bool rule_holds(const Rule *rule, const double *plan)
{
    return terms_value(terms_of(rule->terms), plan) <= rule->limit + LP_TOLERANCE;
}

bool investment_allows(const Investment *investment, const double *plan)
{
    for (guint i = 0; i < investment->rules->len; i++)
        if (!rule_holds(&g_array_index(investment->rules, Rule, i), plan))
            return false;
    return true;
}
