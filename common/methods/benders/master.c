#include "common/methods/benders/master.h"

#include "common/solver/tolerances.h"
#include "common/study/numbers.h"

enum { MOST_IDLE = 8, SPARE_ROWS = 30 };
/* Cost components have a floor, so that the program stays bounded whatever the cuts' factors. It
 * starts this many times below the largest cost component seen, and sinks by as much whenever it
 * holds the bound up. */
static const double DEPTH = 1e4;
enum { MOST_SINKINGS = 5, MOST_REMAKES = 3 };
static const double RESCALE = 30;

/* The variables are the decisions, their totals, each group's cost components, and then those of
 * the objective. */
struct Master {
    Problem *problem;
    Lp *lp;
    double money; /* the scale for which the LP was made */
    double offset;
    int width; /* the cost components of a group */
    Row first_rule;
    Row first_cut;
    GPtrArray *loaded; /* Cut, in the order of the rows */
};

/* What one solve is asked for. */
typedef struct {
    const double *lower;
    const double *upper;
    int count; /* of those bounds: the decisions', or also the totals' */
    double cutoff;
    double precision;       /* cuts that would raise the bound by less than this in all may wait */
    const double *reserves; /* for each decision: what the rules must leave room for; or NULL */
} Query;

static Var component_var(const Master *master, int group, int component)
{
    return problem_branching_count(master->problem) + group * master->width + component;
}

static double group_weight(const Problem *problem, int group)
{
    return problem_is_aggregated(problem) ? 1 : problem->cut_groups->weights[group];
}

/* Returns the row of the first rule. */
static Row add_decisions(Lp *lp, const Problem *problem)
{
    const Investment *investment = problem->investment;
    for (int i = 0; i < investment->count; i++) {
        const Decision *decision = &investment->decisions[i];
        double upper = decision->coupling->upper;
        double parts = decision->coupling->limit_share ? investment->study->day_count : 1;
        lp_add_var(lp, 0, upper, 0,
                   (decision->integer || upper <= 0 ? 1 : sqrt(upper)) / parts / 100);
        if (decision->earlier >= 0)
            lp_add_row(lp, 0, INFINITY, TERMS({i, 1}, {decision->earlier, -1}), 0);
        if (decision->previous_copy >= 0)
            lp_add_row(lp, 0, INFINITY, TERMS({decision->previous_copy, 1}, {i, -1}), 0);
    }
    for (guint i = 0; i < problem->totals->len; i++) {
        g_autoptr(GArray) terms = g_array_copy(problem->totals->pdata[i]);
        terms_append(terms, lp_add_var(lp, 0, INFINITY, 0, 1.0 / 100), -1);
        lp_add_row(lp, 0, 0, terms_of(terms), 0);
    }
    for (guint i = 0; i < investment->rules->len; i++) {
        const Rule *rule = &g_array_index(investment->rules, Rule, i);
        lp_add_row(lp, -INFINITY, rule->limit, terms_of(rule->terms), 0);
    }
    return lp_row_count(lp) - (Row)investment->rules->len;
}

static void set_bounds(Lp *lp, const Problem *problem, Row first_rule, const Query *query)
{
    for (int i = 0; i < problem_branching_count(problem); i++)
        lp_set_bounds(lp, i, i < query->count ? query->lower[i] : 0,
                      i < query->count ? query->upper[i] : INFINITY);
    const GArray *rules = problem->investment->rules;
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = &g_array_index(rules, Rule, i);
        double reserved = query->reserves ? terms_value(terms_of(rule->terms), query->reserves) : 0;
        lp_set_row_bounds(lp, first_rule + (Row)i, -INFINITY, rule->limit - reserved);
    }
}

static double scenario_expression(void *context, int index, GArray *terms)
{
    const Master *master = context;
    const Scenario *scenario = objective_scenario(master->problem->objective, index);
    for (int i = 0; scenario->investment && i < master->problem->investment->count; i++)
        terms_append(terms, i, scenario->investment[i]);
    Terms hours = terms_of(scenario->hours);
    for (int i = 0; i < hours.count; i++)
        terms_append(terms, component_var(master, hours.items[i].var, scenario->component),
                     hours.items[i].coefficient);
    return scenario->constant;
}

static void load_cut(Master *master, Cut *cut)
{
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    Terms slopes = terms_of(cut->slopes);
    for (int i = 0; i < slopes.count; i++)
        terms_append(terms, slopes.items[i].var, -slopes.items[i].coefficient);
    for (int component = 0; component < cut->width; component++)
        terms_append(terms, component_var(master, cut->group, component), cut->factors[component]);
    lp_add_row(master->lp, cut->constant, INFINITY, terms_of(terms), 0);
    cut->loaded = true;
    g_ptr_array_add(master->loaded, cut);
}

static void drop_program(Master *master)
{
    g_clear_pointer(&master->lp, lp_destroy);
    g_ptr_array_set_size(master->loaded, 0);
}

static void make_program(Master *master, double coarseness)
{
    Problem *problem = master->problem;
    drop_program(master);
    master->lp = lp_new(NULL);
    master->money = coarseness * (problem->money > 0 ? problem->money : 1);
    master->first_rule = add_decisions(master->lp, problem);
    double hours = 0;
    for (int group = 0; group < problem->cuts->group_count; group++)
        hours += group_weight(problem, group);
    double size = problem_is_aggregated(problem) ? master->money : fmax(problem->peak_cost, 1);
    for (int i = 0; i < problem->cuts->group_count * master->width; i++)
        lp_add_var(master->lp, -DEPTH * size, INFINITY, 0, master->money / fmax(hours, 1) / 100);
    if (problem_is_aggregated(problem))
        lp_add_cost(master->lp, component_var(master, 0, 0), 1);
    else
        master->offset = objective_load(problem->objective, master->lp, master->money / 100,
                                        scenario_expression, master);
    master->first_cut = lp_row_count(master->lp);
    for (int group = CUT_FEASIBILITY; group < problem->cuts->group_count; group++) {
        const GPtrArray *cuts = problem->cuts->groups[group];
        for (guint i = 0; i < cuts->len; i++) {
            Cut *cut = cuts->pdata[i];
            if (cut->loaded || (i + 1 == cuts->len && group != CUT_FEASIBILITY))
                load_cut(master, cut);
        }
    }
}

Master *master_new(Problem *problem)
{
    Master *master = g_new0(Master, 1);
    master->problem = problem;
    master->width = problem_is_aggregated(problem) ? 1 : problem->objective->component_count;
    master->loaded = g_ptr_array_new();
    return master;
}

void master_destroy(Master *master)
{
    if (!master)
        return;
    drop_program(master);
    g_ptr_array_unref(master->loaded);
    g_free(master);
}

void master_pool_cuts(Master *master, Evaluation *evaluation)
{
    gsize count = 0;
    g_autofree Cut **cuts = (Cut **)g_ptr_array_steal(evaluation->cuts, &count);
    for (gsize i = 0; i < count; i++)
        cut_pool_add(master->problem->cuts, cuts[i]);
}

static double violation(const Master *master, const Cut *cut)
{
    const double *values = lp_values(master->lp);
    double excess = cut->constant + terms_value(terms_of(cut->slopes), values);
    if (cut->group == CUT_FEASIBILITY)
        return excess - FEASIBILITY_CUT_VIOLATION;
    excess -= numbers_dot(cut->factors, &values[component_var(master, cut->group, 0)], cut->width);
    return excess * group_weight(master->problem, cut->group) -
           OPTIMALITY_CUT_VIOLATION * master->money;
}

/* Loads each group's most violated cut, and returns the sum of their violations. */
static double fetch_cuts(Master *master)
{
    const CutPool *pool = master->problem->cuts;
    double total = 0;
    for (int group = CUT_FEASIBILITY; group < pool->group_count; group++) {
        Cut *worst = NULL;
        double most = 0;
        for (guint i = 0; i < pool->groups[group]->len; i++) {
            Cut *cut = pool->groups[group]->pdata[i];
            double amount = cut->loaded ? 0 : violation(master, cut);
            if (amount > most) {
                most = amount;
                worst = cut;
            }
        }
        if (worst) {
            worst->idle = 0;
            load_cut(master, worst);
            total += group == CUT_FEASIBILITY ? INFINITY : most;
        }
    }
    return total;
}

static void age_cuts(const Master *master)
{
    for (guint i = 0; i < master->loaded->len; i++) {
        Cut *cut = master->loaded->pdata[i];
        cut->idle = lp_row_is_slack(master->lp, master->first_cut + (Row)i) ? cut->idle + 1 : 0;
    }
}

static void unload_idle_cuts(Master *master)
{
    g_autofree bool *drop = g_new0(bool, (gsize)lp_row_count(master->lp) + 1);
    guint idle = 0;
    for (guint i = 0; i < master->loaded->len; i++) {
        drop[(guint)master->first_cut + i] =
            ((const Cut *)master->loaded->pdata[i])->idle > MOST_IDLE;
        idle += drop[(guint)master->first_cut + i];
    }
    if (idle < SPARE_ROWS + master->loaded->len / 8)
        return;
    lp_remove_rows(master->lp, drop);
    guint kept = 0;
    for (guint i = 0; i < master->loaded->len; i++) {
        Cut *cut = master->loaded->pdata[i];
        cut->loaded = !drop[(guint)master->first_cut + i];
        if (cut->loaded)
            master->loaded->pdata[kept++] = cut;
    }
    g_ptr_array_set_size(master->loaded, (gint)kept);
}

/* Until a plan has been evaluated, nothing is known of the cost components. */
static bool knows_components(const Master *master)
{
    const CutPool *pool = master->problem->cuts;
    for (int group = 0; group < pool->group_count; group++)
        if (group_weight(master->problem, group) > 0 && pool->groups[group]->len == 0)
            return false;
    return true;
}

/* Whether any floor holds the bound up. With `sink`, those that do are lowered. */
static bool floors_bind(Master *master, bool sink)
{
    bool bind = false;
    for (int i = 0; i < master->problem->cuts->group_count * master->width; i++) {
        Var component = component_var(master, 0, i);
        double floor = lp_lower(master->lp, component);
        double weight = group_weight(master->problem, i / master->width);
        if (lp_values(master->lp)[component] > floor / 2 ||
            lp_reduced_cost(master->lp, component) <= LP_TOLERANCE * weight)
            continue;
        lp_set_bounds(master->lp, component, sink ? DEPTH * floor : floor, INFINITY);
        bind = true;
    }
    return bind;
}

static LpStatus solve_with_pool(Master *master, const Query *query)
{
    set_bounds(master->lp, master->problem, master->first_rule, query);
    for (int sinkings = 0; sinkings <= MOST_SINKINGS;) {
        LpStatus status = lp_solve(master->lp);
        if (status != LP_OPTIMAL)
            return status;
        bool floored = knows_components(master) && floors_bind(master, false);
        double room = query->cutoff - master_bound(master);
        if ((floored || room > 0) &&
            fetch_cuts(master) > (floored ? 0 : fmin(query->precision, room)))
            continue;
        if (!floored)
            return status;
        floors_bind(master, true);
        sinkings++;
    }
    return LP_FAILED;
}

/* Whether any plan is within the bounds, rules and feasibility cuts. Costs can never make the
 * master infeasible, but their range can make the simplex method say so. */
static bool has_plan(Problem *problem, const Query *query)
{
    g_autoptr(Lp) lp = lp_new(NULL);
    set_bounds(lp, problem, add_decisions(lp, problem), query);
    const GPtrArray *cuts = problem->cuts->groups[CUT_FEASIBILITY];
    for (guint i = 0; i < cuts->len; i++) {
        const Cut *cut = cuts->pdata[i];
        if (cut->loaded)
            lp_add_row(lp, -INFINITY, -cut->constant, terms_of(cut->slopes), 0);
    }
    bool feasible = lp_solve(lp) == LP_OPTIMAL;
    problem->work += lp_work(lp);
    return feasible;
}

static LpStatus solve_checked(Master *master, const Query *query)
{
    double work = lp_work(master->lp);
    LpStatus status = solve_with_pool(master, query);
    master->problem->work += lp_work(master->lp) - work;
    return status == LP_INFEASIBLE && has_plan(master->problem, query) ? LP_FAILED : status;
}

/* Steep cuts can leave so large an error in a solution that it returns to a plan that a slot has
 * refused. */
static bool returns_to_refused(const Master *master)
{
    const GPtrArray *cuts = master->problem->cuts->groups[CUT_FEASIBILITY];
    for (guint i = 0; i < cuts->len; i++) {
        const Cut *cut = cuts->pdata[i];
        if (cut->loaded && violation(master, cut) > SLOT_FEASIBILITY_TOLERANCE / 2)
            return true;
    }
    return false;
}

/* The last remake is too coarse to take the place of a solution. */
static bool needs_remake(const Master *master, LpStatus status, int remakes)
{
    return status == LP_FAILED ||
           (status == LP_OPTIMAL && remakes + 1 < MOST_REMAKES && returns_to_refused(master));
}

static LpStatus solve(Master *master, const Query *query)
{
    double ratio = master->problem->money / master->money;
    if (!master->lp || (ratio > 0 && (ratio > RESCALE || ratio < 1 / RESCALE)))
        make_program(master, 1);
    else
        unload_idle_cuts(master);
    LpStatus status = solve_checked(master, query);
    /* Cuts from far dearer plans can be too steep for the present scale. */
    for (int i = 0; i < MOST_REMAKES && needs_remake(master, status, i); i++) {
        make_program(master, pow(DEPTH, i));
        status = solve_checked(master, query);
    }
    if (status == LP_OPTIMAL)
        age_cuts(master);
    return status;
}

LpStatus master_solve(Master *master, const double *lower, const double *upper, double cutoff)
{
    return solve(master,
                 &(Query){lower, upper, master->problem->investment->count, cutoff, 0, NULL});
}

LpStatus master_solve_node(Master *master, const double *lower, const double *upper, double cutoff,
                           double precision)
{
    return solve(master, &(Query){lower, upper, problem_branching_count(master->problem), cutoff,
                                  precision, NULL});
}

LpStatus master_try(Master *master, const double *lower, const double *upper,
                    const double *reserves, double cutoff)
{
    double work = lp_work(master->lp);
    lp_set_hasty(master->lp, true);
    LpStatus status = solve_with_pool(
        master, &(Query){lower, upper, master->problem->investment->count, cutoff, 0, reserves});
    lp_set_hasty(master->lp, false);
    master->problem->work += lp_work(master->lp) - work;
    return status;
}

double master_bound(const Master *master)
{
    return knows_components(master) ? lp_objective(master->lp) + master->offset : -INFINITY;
}

const double *master_plan(const Master *master)
{
    return lp_values(master->lp);
}

double master_reduced_cost(const Master *master, int decision)
{
    return lp_reduced_cost(master->lp, decision);
}

double *master_prices(const Master *master)
{
    const Study *study = master->problem->study;
    const CutGroups *cut_groups = master->problem->cut_groups;
    int links = study->link_count;
    double *prices = numbers_new(study_entry_count(study));
    for (guint row = 0; row < master->loaded->len; row++) {
        const Cut *cut = master->loaded->pdata[row];
        double dual = lp_dual(master->lp, master->first_cut + (Row)row);
        if (dual <= 0 || !cut->prices)
            continue;
        if (cut->group == CUT_FEASIBILITY) {
            if (study->slots[cut->slot].weight > 0)
                numbers_add(ROW(prices, cut->slot, links), dual / study->slots[cut->slot].weight,
                            cut->prices, links);
            continue;
        }
        int first = cut_groups->starts[cut->group];
        for (int i = first; i < cut_groups->starts[cut->group + 1]; i++)
            numbers_add(ROW(prices, cut_groups->slots[i], links),
                        dual / cut_groups->weights[cut->group], ROW(cut->prices, i - first, links),
                        links);
    }
    return prices;
}

double master_intercept(const Master *master)
{
    const Objective *objective = master->problem->objective;
    double intercept = 0;
    for (guint row = 0; row < master->loaded->len; row++) {
        const Cut *cut = master->loaded->pdata[row];
        double dual = lp_dual(master->lp, master->first_cut + (Row)row);
        if (dual > 0 && cut->group == CUT_FEASIBILITY && cut->prices)
            return -INFINITY;
        intercept += dual * cut->intercept;
    }
    /* The bounds on gas's cost are the last scenarios, and have the last rows before the cuts. */
    Row row = master->first_cut;
    for (int i = objective_scenario_count(objective);
         i-- > 0 && objective_scenario(objective, i)->measure == ROLE_GAS &&
         isinf(objective_scenario(objective, i)->cap);)
        intercept -= lp_dual(master->lp, --row) * objective_scenario(objective, i)->constant;
    return intercept;
}

double *master_rule_prices(const Master *master, double markup)
{
    const Investment *investment = master->problem->investment;
    double *prices = numbers_new(investment->count);
    for (guint i = 0; i < investment->rules->len; i++) {
        Terms terms = terms_of(g_array_index(investment->rules, Rule, i).terms);
        double dual = lp_dual(master->lp, master->first_rule + (Row)i);
        for (int k = 0; k < terms.count; k++)
            prices[terms.items[k].var] -= markup * dual * terms.items[k].coefficient;
    }
    return prices;
}

/* Yearly limits and adequacy cuts stand for the operation. Budgets and the like do not, and a rule
 * on whole units alone has no price once they are fixed. */
static bool is_of_operation(const Investment *investment, const Rule *rule)
{
    Terms terms = terms_of(rule->terms);
    for (int k = 0; k < terms.count; k++) {
        const Decision *decision = &investment->decisions[terms.items[k].var];
        if (decision->coupling->limit_share || (!decision->integer && rule->limit < 0))
            return true;
    }
    return false;
}

double *master_shadow_prices(const Master *master)
{
    const Investment *investment = master->problem->investment;
    double *prices = numbers_new(investment->count);
    for (guint row = 0; row < master->loaded->len; row++) {
        Terms slopes = terms_of(((const Cut *)master->loaded->pdata[row])->slopes);
        double dual = lp_dual(master->lp, master->first_cut + (Row)row);
        for (int k = 0; k < slopes.count; k++)
            prices[slopes.items[k].var] -= dual * slopes.items[k].coefficient;
    }
    g_autofree double *by_rules = numbers_new(investment->count);
    for (guint i = 0; i < investment->rules->len; i++) {
        const Rule *rule = &g_array_index(investment->rules, Rule, i);
        Terms terms = is_of_operation(investment, rule) ? terms_of(rule->terms) : NO_TERMS;
        double dual = lp_dual(master->lp, master->first_rule + (Row)i);
        for (int k = 0; k < terms.count; k++)
            by_rules[terms.items[k].var] += dual * terms.items[k].coefficient;
    }
    for (int i = 0; i < investment->count; i++)
        prices[i] = investment->decisions[i].coupling->limit_share ? fmax(prices[i], -by_rules[i])
                                                                   : prices[i] + by_rules[i];
    return prices;
}
