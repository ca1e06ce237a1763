#include "common/methods/security/security_cuts.h"

#include "common/methods/security/worst_case.h"
#include "common/model/security/criterion.h"
#include "common/study/numbers.h"

enum { MOST_PROOFS = 64 };

/* One operator's criterion on one day of one period. */
typedef struct {
    Contingency *uncertainty_set;
    GPtrArray *known;  /* ContingencySlot */
    GPtrArray *proofs; /* double *: the latest coupling variables that were proven secure */
    CutPool *cuts;     /* feasibility cuts whose terms are the owner's coupling variables */
} SecurityCheck;

struct SecurityCuts {
    GArray *checks; /* SecurityCheck; late periods, whose demand tends to be highest, come first */
    bool scouting;  /* searches at fractional plans still find new cases */
};

/* One plan, while it is being reviewed. */
typedef struct {
    SeparationQuery query;
    bool proving;
    GPtrArray *cuts;
    Separation result;
} Review;

static void check_clear(void *data)
{
    SecurityCheck *check = data;
    contingency_destroy(check->uncertainty_set);
    g_ptr_array_unref(check->known);
    g_ptr_array_unref(check->proofs);
    cut_pool_destroy(check->cuts);
}

static void add_checks(GArray *checks, const Operator *owner)
{
    for (int slot = owner->study->slot_count - 1; slot >= 0; slot--) {
        const Slot *at = &owner->study->slots[slot];
        if (at->state != NORMAL_STATE || owner->study->days[at->day].event)
            continue;
        SecurityCheck check = {contingency_uncertainty_set(owner, slot),
                               g_ptr_array_new_with_free_func(contingency_slot_destroy),
                               g_ptr_array_new_with_free_func(g_free), cut_pool_new(1)};
        g_array_append_val(checks, check);
    }
}

SecurityCuts *security_cuts_new(const Operator *const operators[OPERATOR_COUNT])
{
    if (!criterion_is_set(operators[ROLE_ELECTRICITY]) && !criterion_is_set(operators[ROLE_GAS]))
        return NULL;
    SecurityCuts *security = g_rc_box_new0(SecurityCuts);
    security->checks = g_array_new(FALSE, FALSE, sizeof(SecurityCheck));
    security->scouting = true;
    g_array_set_clear_func(security->checks, check_clear);
    for (int role = 0; role < OPERATOR_COUNT; role++)
        if (criterion_is_set(operators[role]))
            add_checks(security->checks, operators[role]);
    return security;
}

SecurityCuts *security_cuts_ref(SecurityCuts *security)
{
    return security ? g_rc_box_acquire(security) : NULL;
}

static void security_cuts_clear(void *security)
{
    g_array_unref(((SecurityCuts *)security)->checks);
}

void security_cuts_unref(SecurityCuts *security)
{
    if (security)
        g_rc_box_release_full(security, security_cuts_clear);
}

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

void security_cuts_recall(const SecurityCuts *security, const Investment *investment, CutPool *pool)
{
    for (guint i = 0; security && i < security->checks->len; i++) {
        const SecurityCheck *check = &g_array_index(security->checks, SecurityCheck, i);
        const GPtrArray *cuts = check->cuts->groups[CUT_FEASIBILITY];
        for (guint k = 0; k < cuts->len; k++)
            cut_pool_add(pool, cut_on_plans(investment, check, cuts->pdata[k]));
    }
}

static void note_breach(Review *review, const SecurityCheck *check,
                        const ContingencySlot *subproblem, const double *couplings)
{
    if (!review->result.breach)
        review->result =
            (Separation){SLOT_INFEASIBLE, check->uncertainty_set->slot, subproblem->contingency};
    const SlotAnswer *answer = subproblem->answer;
    if (answer->value <= 0)
        return;
    Cut *cut = cut_new(CUT_FEASIBILITY, answer->value,
                       ANSWER_SLOPES(answer, review->query.investment->study->link_count),
                       couplings, coupling_count(check));
    /* A case that no plan withstands explains the most. */
    if (cut->slopes->len == 0)
        review->result.breach = subproblem->contingency;
    g_ptr_array_add(review->cuts, cut_on_plans(review->query.investment, check, cut));
    cut_pool_add(check->cuts, cut);
}

/* What the plan has in service; NULL if that has been proven secure. The caller frees it. */
static double *unproven_couplings(const Review *review, const SecurityCheck *check)
{
    const Service *services = services_of(review->query.investment, check);
    g_autofree double *couplings = numbers_new(coupling_count(check));
    for (int i = 0; i < coupling_count(check); i++)
        couplings[i] = service_amount(services[i], review->query.plan);
    for (guint i = 0; i < check->proofs->len; i++)
        if (numbers_equal(check->proofs->pdata[i], couplings, coupling_count(check)))
            return NULL;
    return g_steal_pointer(&couplings);
}

/* A solve that fails here proves nothing, and the search would come to its case again. */
static void try_known(Review *review, const SecurityCheck *check)
{
    g_autofree double *couplings = check->known->len > 0 ? unproven_couplings(review, check) : NULL;
    for (guint i = 0; couplings && i < check->known->len; i++)
        if (contingency_slot_solve(check->known->pdata[i], couplings, review->proving) ==
            SLOT_INFEASIBLE)
            note_breach(review, check, check->known->pdata[i], couplings);
}

static void search(Review *review, SecurityCheck *check)
{
    g_autofree double *couplings = unproven_couplings(review, check);
    if (!couplings)
        return;
    WorstCaseQuery query = {check->uncertainty_set, couplings, review->proving,
                            review->query.should_stop, review->query.context};
    guint first = check->known->len;
    SlotStatus status = worst_case_search(&query, check->known).status;
    for (guint i = first; i < check->known->len; i++)
        note_breach(review, check, check->known->pdata[i], couplings);
    if (review->proving && status == SLOT_FAILED && !review->result.breach)
        review->result = (Separation){SLOT_FAILED, check->uncertainty_set->slot, NULL};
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

Separation security_cuts_separate(SecurityCuts *security, SeparationQuery query, GPtrArray *cuts)
{
    Review review = {query, .cuts = cuts, .result = {SLOT_SOLVED, -1, NULL}};
    if (!security)
        return review.result;
    review.proving = query.is_candidate && is_integer_plan(query.investment, query.plan);
    for (guint i = 0; i < security->checks->len; i++)
        try_known(&review, &g_array_index(security->checks, SecurityCheck, i));
    if (review.result.status != SLOT_SOLVED || !(review.proving || security->scouting))
        return review.result;
    for (guint i = 0; review.result.status == SLOT_SOLVED && i < security->checks->len; i++)
        search(&review, &g_array_index(security->checks, SecurityCheck, i));
    security->scouting &= review.result.status == SLOT_INFEASIBLE;
    return review.result;
}
