#include "common/methods/security/security_cuts.h"

#include "common/methods/security/worst_case.h"
#include "common/study/numbers.h"

enum { MOST_PROOFS = 64 };

/* One plan, while it is being reviewed. */
typedef struct {
    const Investment *investment;
    const Goal *goal;
    Evaluation *evaluation;
    SecurityCuts *security;
    bool proving;
} Review;

static int coupling_count(const SecurityCheck *check)
{
    return (int)check->uncertainty_set->owner->couplings->len;
}

static const Service *services_of(const Investment *investment, const SecurityCheck *check)
{
    const Contingency *uncertainty_set = check->uncertainty_set;
    return investment_in_service(investment,
                                 investment->study->slots[uncertainty_set->slot].period) +
           investment->first_coupling[uncertainty_set->owner->role];
}

/* Restates a cut on coupling variables as one on decisions. */
static Cut *cut_on_plans(const Investment *investment, const SecurityCheck *check,
                         const Cut *on_couplings)
{
    const Service *services = services_of(investment, check);
    g_autofree double *slopes = numbers_new(investment->count);
    g_autofree double *nothing = numbers_new(investment->count);
    double height = on_couplings->constant;
    Terms terms = terms_of(on_couplings->slopes);
    for (int i = 0; i < terms.count; i++) {
        Service service = services[terms.items[i].var];
        height += terms.items[i].coefficient * service.existing;
        if (service.added >= 0)
            slopes[service.added] += terms.items[i].coefficient;
        if (service.removed >= 0)
            slopes[service.removed] -= terms.items[i].coefficient;
    }
    Cut *cut = cut_new(CUT_FEASIBILITY, height, slopes, nothing, investment->count);
    cut->slot = check->uncertainty_set->slot;
    return cut;
}

void security_cuts_recall(Problem *problem)
{
    for (guint i = 0; problem->security && i < problem->security->checks->len; i++) {
        const SecurityCheck *check = &g_array_index(problem->security->checks, SecurityCheck, i);
        const GPtrArray *cuts = check->cuts->groups[CUT_FEASIBILITY];
        for (guint k = 0; k < cuts->len; k++)
            cut_pool_add(problem->cuts, cut_on_plans(problem->investment, check, cuts->pdata[k]));
    }
}

static void refuse(const Review *review, const SecurityCheck *check, SlotStatus status)
{
    Evaluation *evaluation = review->evaluation;
    if (evaluation->status == SLOT_INFEASIBLE)
        return;
    evaluation->status = status;
    evaluation->slot = check->uncertainty_set->slot;
    evaluation->upper = INFINITY;
    if (status == SLOT_INFEASIBLE)
        evaluation->lower = INFINITY;
}

static void note_breach(const Review *review, const SecurityCheck *check,
                        const ContingencySlot *subproblem, const double *couplings)
{
    refuse(review, check, SLOT_INFEASIBLE);
    if (!review->security->breach)
        review->security->breach = subproblem->contingency;
    const SlotAnswer *answer = subproblem->answer;
    if (answer->value <= 0)
        return;
    Cut *cut = cut_new(CUT_FEASIBILITY, answer->value,
                       ANSWER_SLOPES(answer, review->investment->study->link_count), couplings,
                       coupling_count(check));
    /* A case that no plan withstands explains the most. */
    if (cut->slopes->len == 0)
        review->security->breach = subproblem->contingency;
    g_ptr_array_add(review->evaluation->cuts, cut_on_plans(review->investment, check, cut));
    cut_pool_add(check->cuts, cut);
}

/* What the plan has in service; NULL if that has been proven secure. The caller frees it. */
static double *unproven_couplings(const Review *review, const SecurityCheck *check)
{
    const Service *services = services_of(review->investment, check);
    g_autofree double *couplings = numbers_new(coupling_count(check));
    for (int i = 0; i < coupling_count(check); i++)
        couplings[i] = service_amount(services[i], review->evaluation->plan);
    for (guint i = 0; i < check->proofs->len; i++)
        if (numbers_equal(check->proofs->pdata[i], couplings, coupling_count(check)))
            return NULL;
    return g_steal_pointer(&couplings);
}

/* A solve that fails here proves nothing, and the search would come to its case again. */
static void try_known(const Review *review, const SecurityCheck *check)
{
    g_autofree double *couplings = check->known->len > 0 ? unproven_couplings(review, check) : NULL;
    for (guint i = 0; couplings && i < check->known->len; i++)
        if (contingency_slot_solve(check->known->pdata[i], couplings, review->proving) ==
            SLOT_INFEASIBLE)
            note_breach(review, check, check->known->pdata[i], couplings);
}

static void search(const Review *review, SecurityCheck *check)
{
    g_autofree double *couplings = unproven_couplings(review, check);
    if (!couplings)
        return;
    const Goal *goal = review->goal;
    WorstCaseQuery query = {check->uncertainty_set, couplings, review->proving, goal->should_stop,
                            goal->context};
    guint first = check->known->len;
    SlotStatus status = worst_case_search(&query, check->known).status;
    for (guint i = first; i < check->known->len; i++)
        note_breach(review, check, check->known->pdata[i], couplings);
    if (review->proving && status == SLOT_FAILED)
        refuse(review, check, SLOT_FAILED);
    if (!review->proving || status != SLOT_SOLVED)
        return;
    if (check->proofs->len == MOST_PROOFS)
        g_ptr_array_remove_index(check->proofs, 0);
    g_ptr_array_add(check->proofs, g_steal_pointer(&couplings));
}

static bool is_integer_plan(const Investment *investment, const double *plan)
{
    for (int i = 0; i < investment->count; i++)
        if (investment->decisions[i].integer && plan[i] != round(plan[i]))
            return false;
    return true;
}

void security_cuts_review(const Problem *problem, const Goal *goal, double cutoff,
                          Evaluation *evaluation)
{
    SecurityCuts *security = problem->security;
    if (!security)
        return;
    security->breach = NULL;
    if (evaluation->status != SLOT_SOLVED)
        return;
    bool proving = goal->integer && evaluation->upper < cutoff &&
                   is_integer_plan(problem->investment, evaluation->plan);
    Review review = {problem->investment, goal, evaluation, security, proving};
    for (guint i = 0; i < security->checks->len; i++)
        try_known(&review, &g_array_index(security->checks, SecurityCheck, i));
    if (evaluation->status != SLOT_SOLVED || !(proving || security->scouting))
        return;
    for (guint i = 0; evaluation->status == SLOT_SOLVED && i < security->checks->len; i++)
        search(&review, &g_array_index(security->checks, SecurityCheck, i));
    security->scouting &= evaluation->status == SLOT_INFEASIBLE;
}

char *security_cuts_breach(const SecurityCuts *security)
{
    if (!security || !security->breach)
        return NULL;
    g_autofree char *text = contingency_text(security->breach);
    return g_strdup_printf("the %s operator's security criterion in %s",
                           role_name(security->breach->owner->role), text);
}
