#include "common/negotiation/admm_milp.h"

#include "common/model/extensive.h"
#include "common/model/security/criterion.h"
#include "common/solver/milp.h"
#include "common/study/numbers.h"

/* Above this many rows and columns, Benders decomposition is the faster. */
enum { MOST_SIZE = 100, MOST_SOLVES = 100000 };

struct AdmmMilp {
    const Operator *owner;
    Workers *workers;
    Extensive form;
    GArray *objective; /* Term */
    Program *program;
    Row first_tie;     /* for each slot and link: offtake less its deviations is the centre */
    Var first_segment; /* for each of those, the deviations above and below in turn */
};

static void add_penalty_columns(AdmmMilp *milp)
{
    const Study *study = milp->owner->study;
    Model *model = milp->form.model;
    milp->first_tie = (Row)model->rows->len;
    milp->first_segment = (Var)model->vars->len;
    for (int entry = 0; entry < study_entry_count(study); entry++) {
        Var offtake = milp->form.offtake[entry];
        model_var_at(model, offtake)->lower =
            -study->links[entry % study->link_count].reverse_limit;
        model_var_at(model, offtake)->upper = INFINITY;
        Row tie = model_row(model, 0, 0, TERMS({offtake, 1}), "tie");
        for (int i = 0; i < 2 * PENALTY_SEGMENTS; i++)
            model_add_term(model, tie, model_var(model, 0, 0, "deviation"), i % 2 ? 1 : -1);
    }
}

AdmmMilp *admm_milp_new(const Operator *owner, Workers *workers)
{
    g_autoptr(Model) slot = operation_first_model(owner);
    double size = (double)owner->study->slot_count * (slot->vars->len + slot->rows->len);
    if ((size > MOST_SIZE && !milp_is_requested("admm")) || criterion_is_set(owner))
        return NULL;
    Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = (Operator *)owner;
    AdmmMilp *milp = g_new(AdmmMilp, 1);
    GArray *objective = g_array_new(FALSE, FALSE, sizeof(Term));
    *milp = (AdmmMilp){owner, workers, .objective = objective,
                       .form = extensive_parts(owner->study, operators, objective)};
    g_assert(milp->form.model);
    add_penalty_columns(milp);
    milp->program = program_new(milp->form.model);
    if (squares_any_exact(milp->program->squares))
        g_clear_pointer(&milp, admm_milp_destroy);
    return milp;
}

void admm_milp_destroy(AdmmMilp *milp)
{
    if (!milp)
        return;
    program_destroy(milp->program);
    extensive_clear(&milp->form);
    g_array_unref(milp->objective);
    g_free(milp);
}

static void set_terms(const AdmmMilp *milp, const Trade *trade, int entry)
{
    const Study *study = milp->owner->study;
    Lp *lp = milp->program->lp;
    double weight = study->slots[entry / study->link_count].weight;
    double sign = milp->owner->role == ROLE_GAS ? -1 : 1;
    lp_add_cost(lp, milp->form.offtake[entry], sign * weight * trade->price[entry]);
    if (!trade->penalty) {
        lp_set_row_bounds(lp, milp->first_tie + entry, -INFINITY, INFINITY);
        return;
    }
    lp_set_row_bounds(lp, milp->first_tie + entry, trade->centre[entry], trade->centre[entry]);
    LinkTerms link = {.penalty = trade->penalty[entry], .reach = trade->reach};
    for (int i = 0; i < 2 * PENALTY_SEGMENTS; i++) {
        Var deviation = milp->first_segment + 2 * PENALTY_SEGMENTS * entry + i;
        lp_set_bounds(lp, deviation, 0, penalty_width(&link, i / 2));
        lp_add_cost(lp, deviation, weight * penalty_slope(&link, i / 2));
    }
}

static bool is_interrupted(void *workers)
{
    return workers_job_is_void(workers);
}

double *admm_milp_solve(AdmmMilp *milp, const Trade *trade, double gap)
{
    Lp *lp = milp->program->lp;
    lp_clear_costs(lp);
    Terms costs = terms_of(milp->objective);
    for (int i = 0; i < costs.count; i++)
        lp_add_cost(lp, costs.items[i].var, costs.items[i].coefficient);
    for (int entry = 0; entry < study_entry_count(milp->owner->study); entry++)
        set_terms(milp, trade, entry);
    ExactOptions options = {.gap = gap,
                            .solves = MOST_SOLVES,
                            .most_solves = MOST_SOLVES,
                            .should_stop = is_interrupted,
                            .context = milp->workers};
    g_autofree double *values = numbers_new(lp_var_count(lp));
    MilpOutcome outcome = milp_solve(milp->program, &options, values);
    if (workers_interrupted(milp->workers) || !outcome.found || outcome.stopped)
        return NULL;
    const Investment *investment = milp->form.investment;
    double *plan = numbers_new(investment->count);
    for (int i = 0; i < investment->count; i++) {
        double units = fmax(values[milp->form.ordered[i]], 0);
        plan[i] = investment->decisions[i].integer ? round(units) : units;
    }
    return plan;
}
