#include "common/methods/security/guard.h"

#include "common/methods/security/adversary.h"
#include "common/study/numbers.h"

enum { MOST_PROOFS = 64 };

/* One plan, while it is being reviewed. */
typedef struct {
    const Investment *investment;
    const Goal *goal;
    Costing *costing;
    Guard *guard;
    bool proving;
} Review;

static int lever_count(const Watch *watch)
{
    return (int)watch->threats->owner->levers->len;
}

static const Service *services_of(const Investment *investment, const Watch *watch)
{
    const Stress *threats = watch->threats;
    return investment_in_service(investment, investment->study->slots[threats->slot].period) +
           investment->first_lever[threats->owner->role];
}

/* Restates a cut on levers as one on decisions. */
static Cut *cut_on_plans(const Investment *investment, const Watch *watch, const Cut *on_levers)
{
    const Service *services = services_of(investment, watch);
    g_autofree double *slopes = numbers_new(investment->count);
    g_autofree double *nothing = numbers_new(investment->count);
    double height = on_levers->constant;
    Terms terms = terms_of(on_levers->slopes);
    for (int i = 0; i < terms.count; i++) {
        Service service = services[terms.items[i].var];
        height += terms.items[i].coefficient * service.existing;
        if (service.added >= 0)
            slopes[service.added] += terms.items[i].coefficient;
        if (service.removed >= 0)
            slopes[service.removed] -= terms.items[i].coefficient;
    }
    Cut *cut = cut_new(CUT_FEASIBILITY, height, slopes, nothing, investment->count);
    cut->slot = watch->threats->slot;
    return cut;
}

void guard_recall(Problem *problem)
{
    for (guint i = 0; problem->guard && i < problem->guard->watches->len; i++) {
        const Watch *watch = &g_array_index(problem->guard->watches, Watch, i);
        const GPtrArray *cuts = watch->cuts->groups[CUT_FEASIBILITY];
        for (guint k = 0; k < cuts->len; k++)
            cut_pool_add(problem->cuts, cut_on_plans(problem->investment, watch, cuts->pdata[k]));
    }
}

static void refuse(const Review *review, const Watch *watch, SlotStatus status)
{
    Costing *costing = review->costing;
    if (costing->status == SLOT_INFEASIBLE)
        return;
    costing->status = status;
    costing->slot = watch->threats->slot;
    costing->upper = INFINITY;
    if (status == SLOT_INFEASIBLE)
        costing->lower = INFINITY;
}

static void note_breach(const Review *review, const Watch *watch, const Ordeal *ordeal,
                        const double *levers)
{
    refuse(review, watch, SLOT_INFEASIBLE);
    if (!review->guard->breach)
        review->guard->breach = ordeal->stress;
    const SlotAnswer *answer = ordeal->answer;
    if (answer->value <= 0)
        return;
    Cut *cut = cut_new(CUT_FEASIBILITY, answer->value,
                       ANSWER_SLOPES(answer, review->investment->study->link_count), levers,
                       lever_count(watch));
    /* A case that no plan withstands explains the most. */
    if (cut->slopes->len == 0)
        review->guard->breach = ordeal->stress;
    g_ptr_array_add(review->costing->cuts, cut_on_plans(review->investment, watch, cut));
    cut_pool_add(watch->cuts, cut);
}

/* What the plan has in service; NULL if that has been proven secure. The caller frees it. */
static double *unproven_levers(const Review *review, const Watch *watch)
{
    const Service *services = services_of(review->investment, watch);
    g_autofree double *levers = numbers_new(lever_count(watch));
    for (int i = 0; i < lever_count(watch); i++)
        levers[i] = service_amount(services[i], review->costing->plan);
    for (guint i = 0; i < watch->proofs->len; i++)
        if (numbers_equal(watch->proofs->pdata[i], levers, lever_count(watch)))
            return NULL;
    return g_steal_pointer(&levers);
}

/* A solve that fails here proves nothing, and the search would come to its case again. */
static void try_known(const Review *review, const Watch *watch)
{
    g_autofree double *levers = watch->known->len > 0 ? unproven_levers(review, watch) : NULL;
    for (guint i = 0; levers && i < watch->known->len; i++)
        if (ordeal_solve(watch->known->pdata[i], levers, review->proving) == SLOT_INFEASIBLE)
            note_breach(review, watch, watch->known->pdata[i], levers);
}

static void search(const Review *review, Watch *watch)
{
    g_autofree double *levers = unproven_levers(review, watch);
    if (!levers)
        return;
    const Goal *goal = review->goal;
    Attack attack = {watch->threats, levers, review->proving, goal->should_stop, goal->context};
    guint first = watch->known->len;
    SlotStatus status = adversary_search(&attack, watch->known).status;
    for (guint i = first; i < watch->known->len; i++)
        note_breach(review, watch, watch->known->pdata[i], levers);
    if (review->proving && status == SLOT_FAILED)
        refuse(review, watch, SLOT_FAILED);
    if (!review->proving || status != SLOT_SOLVED)
        return;
    if (watch->proofs->len == MOST_PROOFS)
        g_ptr_array_remove_index(watch->proofs, 0);
    g_ptr_array_add(watch->proofs, g_steal_pointer(&levers));
}

static bool has_whole_units(const Investment *investment, const double *plan)
{
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].whole && plan[i] != round(plan[i]))
            return false;
    return true;
}

void guard_review(const Problem *problem, const Goal *goal, double cutoff, Costing *costing)
{
    Guard *guard = problem->guard;
    if (!guard)
        return;
    guard->breach = NULL;
    if (costing->status != SLOT_SOLVED)
        return;
    bool proving = goal->whole && costing->upper < cutoff &&
                   has_whole_units(problem->investment, costing->plan);
    Review review = {problem->investment, goal, costing, guard, proving};
    for (guint i = 0; i < guard->watches->len; i++)
        try_known(&review, &g_array_index(guard->watches, Watch, i));
    if (costing->status != SLOT_SOLVED || !(proving || guard->scouting))
        return;
    for (guint i = 0; costing->status == SLOT_SOLVED && i < guard->watches->len; i++)
        search(&review, &g_array_index(guard->watches, Watch, i));
    guard->scouting &= costing->status == SLOT_INFEASIBLE;
}

char *guard_breach(const Guard *guard)
{
    if (!guard || !guard->breach)
        return NULL;
    g_autofree char *text = stress_text(guard->breach);
    return g_strdup_printf("the %s operator's security criterion in %s",
                           role_name(guard->breach->owner->role), text);
}
