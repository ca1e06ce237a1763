/* The master is held as its dual, so that a column is a row:
 *
 *     max  Σ period's cost + the least that the decisions cost, less their premiums, under the
 * rules s.t. period's cost ≤ Σ risk weights · the column's part of the scenario + premiums · its
 * plan.
 *
 * A column's part includes the period's share of the investment. The premiums stay in a box around
 * the centre, which keeps the program bounded and the duals from swinging. */
#include "common/methods/columns/restricted.h"

#include "common/study/numbers.h"

/* The box starts at this share of a unit's cost to the period, or of the objective if that is more.
 */
static const double FIRST_REACH = 0.05;
static const double LEAST_REACH = 1e-6;
static const double GROWTH = 2;

struct Restricted {
    const Problem *problem;
    const Goal *goal;
    int count; /* of decisions */
    int periods;
    int scenarios;
    double *splits; /* for each period and decision: its share of the cost; 0 if it is not used */
    double *centre; /* for each period and decision */
    double *reach;
    Var *premiums;
    Var *tails;         /* for each scenario: its share of the CVaR tail, or NO_VAR */
    GPtrArray *waiting; /* PeriodColumn */
    Lp *lp; /* its first variables are the periods' costs, its first rows the decisions' */
    double *plan;
};

Restricted *restricted_new(const Problem *problem, const Goal *goal, Pricing *const *pricings)
{
    const Study *study = problem->study;
    int count = problem->investment->count;
    int entries = study->period_count * count;
    int scenarios = objective_scenario_count(problem->objective);
    Restricted *master = g_new(Restricted, 1);
    *master = (Restricted){problem,
                           goal,
                           count,
                           study->period_count,
                           scenarios,
                           .splits = numbers_new(entries),
                           .centre = numbers_new(entries),
                           .reach = numbers_new(entries),
                           .premiums = g_new0(Var, (gsize)entries + 1),
                           .tails = g_new0(Var, (gsize)scenarios + 1),
                           .waiting = g_ptr_array_new_with_free_func(period_column_destroy)};
    g_autofree double *totals = numbers_new(count);
    for (int at = 0; at < entries; at++) {
        const Period *period = &study->periods[at / count];
        if (pricing_uses(pricings[at / count], at % count))
            master->splits[at] = fmax(period->reach * period->discount, LEAST_REACH);
        totals[at % count] += master->splits[at];
    }
    for (int at = 0; at < entries; at++)
        if (master->splits[at] > 0)
            master->splits[at] /= totals[at % count];
    return master;
}

void restricted_destroy(Restricted *master)
{
    lp_destroy(master->lp);
    g_ptr_array_unref(master->waiting);
    void *owned[] = {master->splits,   master->centre, master->reach,
                     master->premiums, master->tails,  master->plan};
    for (size_t i = 0; i < G_N_ELEMENTS(owned); i++)
        g_free(owned[i]);
    g_free(master);
}

void restricted_add(Restricted *master, PeriodColumn *column)
{
    g_ptr_array_add(master->waiting, column);
}

static const Scenario *scenario_at(const Restricted *master, int index)
{
    return objective_scenario(master->problem->objective, index);
}

static bool is_used(const Restricted *master, int decision)
{
    for (int period = 0; period < master->periods; period++)
        if (ROW(master->splits, period, master->count)[decision] > 0)
            return true;
    return false;
}

/* Takes the premiums, and fills `costs` with what each decision costs under the risk weights. */
static Duals duals_at(const Restricted *master, const double *risk_weights, double *premiums,
                      double *costs)
{
    int entries = master->periods * master->count;
    Duals duals = {.prices = numbers_copy(premiums, entries),
                   .factors = numbers_new(master->problem->cut_groups->count * OPERATOR_COUNT)};
    duals.premiums = premiums;
    objective_factors(master->problem->objective, risk_weights, duals.factors);
    for (int i = 0; i < master->scenarios; i++)
        numbers_add(costs, risk_weights[i], scenario_at(master, i)->investment, master->count);
    for (int at = 0; at < entries; at++)
        duals.prices[at] += master->splits[at] * costs[at % master->count];
    return duals;
}

Duals restricted_first_duals(const Restricted *master)
{
    g_autofree double *risk_weights = numbers_new(master->scenarios);
    g_autofree double *costs = numbers_new(master->count);
    for (int i = 0; i < master->scenarios; i++) {
        const Scenario *scenario = scenario_at(master, i);
        risk_weights[i] =
            scenario->base * (1 + master->problem->objective->masses[scenario->measure]);
    }
    Duals duals =
        duals_at(master, risk_weights, numbers_new(master->periods * master->count), costs);
    for (int i = 0; i < master->count; i++)
        if (!is_used(master, i))
            duals.constant +=
                costs[i] * (costs[i] < 0 ? master->goal->upper : master->goal->lower)[i];
    return duals;
}

/* What a column adds to each scenario. The caller frees it. */
static double *parts_of(const Restricted *master, const PeriodColumn *column)
{
    g_autofree double *paid = numbers_new(master->count);
    for (int i = 0; i < master->count; i++)
        paid[i] = ROW(master->splits, column->period, master->count)[i] * column->plan[i];
    double *parts = numbers_new(master->scenarios);
    for (int i = 0; i < master->scenarios; i++)
        parts[i] =
            objective_scenario_value(master->problem->objective, i, paid, column->components);
    return parts;
}

static void load_column(Restricted *master, const PeriodColumn *column)
{
    g_autofree double *parts = parts_of(master, column);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    terms_append(terms, column->period, 1);
    double expected = 0;
    for (int i = 0; i < master->scenarios; i++) {
        expected += scenario_at(master, i)->base * parts[i];
        if (master->tails[i] != NO_VAR)
            terms_append(terms, master->tails[i], -parts[i]);
    }
    for (int i = 0; i < master->count; i++)
        terms_append(terms, ROW(master->premiums, column->period, master->count)[i],
                     -column->plan[i]);
    lp_add_row(master->lp, -INFINITY, expected, terms_of(terms), 0);
}

/* The size of the objective, by the first columns. */
static double money_of(const Restricted *master)
{
    double money = 0;
    for (guint k = 0; k < master->waiting->len; k++) {
        g_autofree double *parts = parts_of(master, master->waiting->pdata[k]);
        for (int i = 0; i < master->scenarios; i++)
            money += scenario_at(master, i)->base * fabs(parts[i]);
    }
    return money > 0 ? money : 1;
}

/* The multiplier of Σ terms ≤ limit, which enters the rows of the decisions in it. */
static void add_limit(Restricted *master, GPtrArray *rows, Terms terms, double limit, double unit)
{
    double largest = 0;
    for (int i = 0; i < terms.count; i++)
        largest = fmax(largest, fabs(terms.items[i].coefficient) *
                                    fmax(master->goal->upper[terms.items[i].var], 1));
    if (largest == 0 || !isfinite(limit))
        return;
    Var var = lp_add_var(master->lp, 0, INFINITY, limit, unit / largest);
    for (int i = 0; i < terms.count; i++)
        terms_append(rows->pdata[terms.items[i].var], var, terms.items[i].coefficient);
}

static void add_limits(Restricted *master, GPtrArray *rows, double unit)
{
    const Investment *investment = master->problem->investment;
    for (int i = 0; i < master->count; i++) {
        const Decision *decision = &investment->decisions[i];
        add_limit(master, rows, TERMS({i, 1}), master->goal->upper[i], unit);
        add_limit(master, rows, TERMS({i, -1}), -master->goal->lower[i], unit);
        if (decision->earlier >= 0)
            add_limit(master, rows, TERMS({decision->earlier, 1}, {i, -1}), 0, unit);
        if (decision->previous_copy >= 0)
            add_limit(master, rows, TERMS({i, 1}, {decision->previous_copy, -1}), 0, unit);
    }
    for (guint i = 0; i < investment->rules->len; i++) {
        const Rule *rule = &g_array_index(investment->rules, Rule, i);
        add_limit(master, rows, terms_of(rule->terms), rule->limit, unit);
    }
}

/* A decision's premiums and multipliers balance, with its cost if no period pays that. */
static void add_decision_row(Restricted *master, int decision, GArray *terms, double money)
{
    bool used = is_used(master, decision);
    double cost = 0;
    for (int i = 0; i < master->scenarios; i++) {
        const Scenario *scenario = scenario_at(master, i);
        cost += scenario->base * scenario->investment[decision];
        if (!used && master->tails[i] != NO_VAR)
            terms_append(terms, master->tails[i], scenario->investment[decision]);
    }
    double least = LEAST_REACH * money / fmax(master->goal->upper[decision], 1);
    for (int at = decision; at < master->periods * master->count; at += master->count) {
        if (master->splits[at] == 0)
            continue;
        master->reach[at] = fmax(FIRST_REACH * master->splits[at] * fabs(cost), least);
        master->premiums[at] = lp_add_var(master->lp, 0, 0, 0, least);
        terms_append(terms, master->premiums[at], -1);
    }
    lp_add_row(master->lp, used ? 0 : -cost, used ? 0 : -cost, terms_of(terms), 0);
}

static void add_tail_row(Restricted *master, Role role)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    for (int i = 0; i < master->scenarios; i++)
        if (master->tails[i] != NO_VAR && scenario_at(master, i)->measure == role)
            terms_append(terms, master->tails[i], 1);
    double mass = master->problem->objective->masses[role];
    if (terms->len > 0)
        lp_add_row(master->lp, mass, mass, terms_of(terms), 0);
}

static void make_program(Restricted *master)
{
    double money = money_of(master);
    master->lp = lp_new(NULL);
    for (int period = 0; period < master->periods; period++)
        lp_add_var(master->lp, -INFINITY, INFINITY, -1, money / 1e4);
    for (int i = 0; i < master->scenarios; i++) {
        double cap = scenario_at(master, i)->cap;
        master->tails[i] = cap > 0 ? lp_add_var(master->lp, 0, cap, 0, 1e-4) : NO_VAR;
    }
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < master->count; i++)
        g_ptr_array_add(rows, g_array_new(FALSE, FALSE, sizeof(Term)));
    add_limits(master, rows, LEAST_REACH * money);
    for (int i = 0; i < master->count; i++)
        add_decision_row(master, i, rows->pdata[i], money);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        add_tail_row(master, (Role)role);
}

static Duals read_duals(const Restricted *master)
{
    const double *values = lp_values(master->lp);
    g_autofree double *risk_weights = numbers_new(master->scenarios);
    g_autofree double *costs = numbers_new(master->count);
    double *premiums = numbers_new(master->periods * master->count);
    for (int i = 0; i < master->scenarios; i++)
        risk_weights[i] = scenario_at(master, i)->base +
                          (master->tails[i] == NO_VAR ? 0 : values[master->tails[i]]);
    for (int at = 0; at < master->periods * master->count; at++)
        premiums[at] = master->splits[at] > 0 ? values[master->premiums[at]] : 0;
    Duals duals = duals_at(master, risk_weights, premiums, costs);
    for (Var var = master->periods; var < lp_var_count(master->lp); var++)
        duals.constant -= lp_cost(master->lp, var) * values[var];
    return duals;
}

static int by_period(const void *left, const void *right)
{
    return (*(PeriodColumn *const *)left)->period - (*(PeriodColumn *const *)right)->period;
}

bool restricted_solve(Restricted *master, Duals *duals, double *promise)
{
    /* The order in which the threads happened to finish must not change the result. */
    g_ptr_array_sort(master->waiting, by_period);
    if (!master->lp)
        make_program(master);
    for (guint k = 0; k < master->waiting->len; k++)
        load_column(master, master->waiting->pdata[k]);
    g_ptr_array_set_size(master->waiting, 0);
    for (int at = 0; at < master->periods * master->count; at++)
        if (master->splits[at] > 0)
            lp_set_bounds(master->lp, master->premiums[at], master->centre[at] - master->reach[at],
                          master->centre[at] + master->reach[at]);
    if (lp_solve(master->lp) != LP_OPTIMAL)
        return false;
    *promise = -lp_objective(master->lp);
    *duals = read_duals(master);
    if (!master->plan)
        master->plan = numbers_new(master->count);
    for (int i = 0; i < master->count; i++)
        master->plan[i] =
            fmin(fmax(lp_dual(master->lp, i), master->goal->lower[i]), master->goal->upper[i]);
    return true;
}

void restricted_centre(Restricted *master, const Duals *duals)
{
    for (int at = 0; at < master->periods * master->count; at++) {
        double step = duals->premiums[at] - master->centre[at];
        /* The box grows where a premium keeps moving away from 0. */
        if (step * master->centre[at] > 0 && fabs(step) > 0.99 * master->reach[at])
            master->reach[at] *= GROWTH;
        master->centre[at] = duals->premiums[at];
    }
}

const double *restricted_plan(const Restricted *master)
{
    return master->plan;
}
