#include "common/methods/extensive_start.h"

#include "common/model/extensive.h"
#include "common/study/numbers.h"

/* In all slots together. */
static const double MOST_VARS = 2e6;
/* A size that costs nothing is first given this share of the least cost, which keeps it small. */
static const double TOKEN_COST = 1e-3;

static bool is_size(const Decision *decision)
{
    return !decision->integer && !decision->coupling->limit_share;
}

static bool suits(const Problem *problem, const Operator *power, const Goal *goal)
{
    const Investment *investment = problem->investment;
    const Study *study = problem->study;
    int sizes = 0;
    for (int i = 0; i < investment->count; i++)
        sizes += is_size(&investment->decisions[i]) && goal->lower[i] < goal->upper[i];
    if (sizes <= problem->cut_groups->count || problem->security)
        return false;
    /* What may be closed has a variable of its own in the extensive form. */
    for (int slot = 0; slot < study->slot_count; slot++)
        for (int coupling = 0; coupling < investment->coupling_count; coupling++)
            if (investment_service(investment, slot, coupling).removed >= 0)
                return false;
    g_autoptr(Model) model = operation_first_model(power);
    return model->squares->len == 0 && (double)model->vars->len * study->slot_count <= MOST_VARS;
}

typedef struct {
    Workers *workers;
    const Goal *goal;
} Watch;

static bool must_stop(void *context)
{
    const Watch *watch = context;
    const Goal *goal = watch->goal;
    workers_report(watch->workers, "relaxation", NAN);
    return workers_interrupted(watch->workers) ||
           (goal->should_stop && goal->should_stop(goal->context));
}

static void set_costs(Lp *lp, const GArray *objective)
{
    lp_clear_costs(lp);
    Terms costs = terms_of(objective);
    for (int i = 0; i < costs.count; i++)
        lp_add_cost(lp, costs.items[i].var, costs.items[i].coefficient);
}

static bool add_token_costs(Lp *lp, const Extensive *form)
{
    const Investment *investment = form->investment;
    double least = INFINITY;
    for (int i = 0; i < investment->count; i++)
        if (lp_cost(lp, form->ordered[i]) > 0)
            least = fmin(least, lp_cost(lp, form->ordered[i]));
    bool any = false;
    for (int i = 0; i < investment->count; i++) {
        if (!is_size(&investment->decisions[i]) || lp_cost(lp, form->ordered[i]) != 0)
            continue;
        lp_add_cost(lp, form->ordered[i], TOKEN_COST * (isfinite(least) ? least : 1));
        any = true;
    }
    return any;
}

/* For each cut group, a row of slopes. A slot's duals, over that of its cost, hold for any plan. */
static double *slopes_of(const Extensive *form, const Lp *lp, const CutGroups *cut_groups)
{
    const Investment *investment = form->investment;
    g_autofree int *decision_of = g_new0(int, form->model->vars->len); /* plus 1, as is the next */
    g_autofree int *slot_of = g_new0(int, form->model->rows->len);
    const ExtensivePart *parts = form->parts[ROLE_ELECTRICITY];
    for (int i = 0; i < investment->count; i++)
        decision_of[form->ordered[i]] = i + 1;
    for (int slot = 0; slot < investment->study->slot_count; slot++)
        for (Row row = parts[slot].first_row; row <= parts[slot].cost_row; row++)
            slot_of[row] = slot + 1;
    double *slopes = numbers_new(cut_groups->count * investment->count);
    for (guint i = 0; i < form->model->entries->len; i++) {
        const ModelEntry *entry = &g_array_index(form->model->entries, ModelEntry, i);
        int slot = slot_of[entry->row] - 1;
        int decision = decision_of[entry->term.var] - 1;
        if (slot >= 0 && decision >= 0)
            ROW(slopes, cut_groups->of_slot[slot], investment->count)
        [decision] += cut_groups->shares[slot] * entry->term.coefficient * lp_dual(lp, entry->row) /
                      lp_dual(lp, parts[slot].cost_row);
    }
    return slopes;
}

/* A slot that counts for nothing in the objective has no duals, so its group gets no cut. */
static void add_cuts(Problem *problem, const Extensive *form, const Lp *lp, const double *plan)
{
    const CutGroups *cut_groups = problem->cut_groups;
    int count = problem->investment->count;
    g_autofree double *slopes = slopes_of(form, lp, cut_groups);
    for (int group = 0; group < cut_groups->count; group++) {
        double height = 0;
        bool priced = cut_groups->weights[group] > 0;
        for (int i = cut_groups->starts[group]; i < cut_groups->starts[group + 1]; i++) {
            int slot = cut_groups->slots[i];
            const ExtensivePart *part = &form->parts[ROLE_ELECTRICITY][slot];
            priced &= lp_dual(lp, part->cost_row) < 0;
            height += cut_groups->shares[slot] *
                      terms_value(terms_of(part->operation.cost), lp_values(lp));
        }
        if (!priced)
            continue;
        Cut *cut = cut_new(group, height, ROW(slopes, group, count), plan, count);
        cut->factors = numbers_new(cut->width = problem->objective->component_count);
        cut->factors[ROLE_ELECTRICITY] = 1;
        cut_pool_add(problem->cuts, cut);
    }
}

static bool solve(Lp *lp, const Extensive *form, const GArray *objective, Problem *problem,
                  const Goal *goal)
{
    for (int i = 0; i < form->investment->count; i++)
        lp_set_bounds(lp, form->ordered[i], goal->lower[i], goal->upper[i]);
    set_costs(lp, objective);
    bool tokens = add_token_costs(lp, form);
    if (lp_solve_from_interior(lp, must_stop, &(Watch){problem->workers, goal}) != LP_OPTIMAL)
        return false;
    set_costs(lp, objective);
    return !tokens || lp_solve(lp) == LP_OPTIMAL;
}

double *extensive_start(Problem *problem, Operator *const operators[OPERATOR_COUNT],
                        const Goal *goal)
{
    const Study *study = problem->study;
    if (!operators[ROLE_ELECTRICITY] || operators[ROLE_GAS] || study->link_count > 0 ||
        !suits(problem, operators[ROLE_ELECTRICITY], goal))
        return NULL;
    g_autoptr(GArray) objective = g_array_new(FALSE, FALSE, sizeof(Term));
    Extensive form = extensive_parts(study, operators, objective);
    g_autoptr(Lp) lp = lp_new(form.model);
    double *plan = NULL;
    if (solve(lp, &form, objective, problem, goal)) {
        plan = numbers_new(form.investment->count);
        for (int i = 0; i < form.investment->count; i++)
            plan[i] = lp_values(lp)[form.ordered[i]];
        add_cuts(problem, &form, lp, plan);
    }
    extensive_clear(&form);
    return plan;
}
