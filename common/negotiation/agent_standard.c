#include "common/negotiation/agent_standard.h"

#include "common/study/numbers.h"

AgentStandard *agent_standard_new(const Operator *owner, Investment *investment, Workers *workers)
{
    if (!standard_is_set(owner))
        return NULL;
    AgentStandard *standard = g_new(AgentStandard, 1);
    *standard = (AgentStandard){owner,
                                investment,
                                workers,
                                investment->rules->len,
                                g_ptr_array_new_with_free_func(g_free),
                                g_ptr_array_new_with_free_func(g_free),
                                .misses = g_array_new(FALSE, TRUE, sizeof(double))};
    return standard;
}

void agent_standard_destroy(AgentStandard *standard)
{
    if (!standard)
        return;
    g_ptr_array_unref(standard->cuts);
    g_ptr_array_unref(standard->quoted_cuts);
    g_array_unref(standard->misses);
    g_free(standard);
}

/* The agreed plan has been measured, and so need not keep to cuts that came later. */
static void impose(const AgentStandard *standard, Step step)
{
    g_array_set_size(standard->investment->rules, standard->stated_rules);
    if (step == STEP_CLOSE || standard->out_of_reach)
        return;
    adequacy_cuts_impose(standard->cuts, standard->investment, standard->owner);
    if (step == STEP_ORDER)
        adequacy_cuts_impose(standard->quoted_cuts, standard->investment, standard->owner);
}

Note *agent_standard_prepare(AgentStandard *standard, const Note *request, bool has_agreement)
{
    if (!standard)
        return NULL;
    Step step = request->step;
    if (step == STEP_REQUEST && (request->flags & FLAG_FRESH)) {
        g_ptr_array_set_size(standard->quoted_cuts, 0);
        g_array_set_size(standard->misses, 0);
    }
    impose(standard, step);
    bool ends_search = step == STEP_BID || step == STEP_PROPOSE;
    bool refuses = (standard->out_of_reach && ends_search) || (step == STEP_CAP && has_agreement);
    return refuses ? note_new(step, FLAG_INFEASIBLE) : NULL;
}

/* Electricity's costs compare only under one plan of gas's. Where gas's plan has met the standard
 * for it, it cannot know at what cost. */
static double last_hour_cost(AgentStandard *standard, const double *hours, double cost)
{
    if (standard->misses->len == 0)
        return standard->cuts->len > 0    ? standard->last_hour_cost
               : standard->miss.hours > 0 ? NAN
                                          : 0;
    double found = standard_last_hour_cost(standard->misses, standard->owner, hours, cost);
    if (standard->quoted_cuts->len == 0)
        standard->last_hour_cost = found;
    return found;
}

/* Where no build of its own helps, electricity says what it needs at the least to serve all demand
 * in the starved slots, as it does for demand that must be served. */
static Note *refuse_order(const AgentStandard *standard, const Curves *quotes,
                          const GArray *starved)
{
    Note *refusal = note_new(STEP_ORDER, FLAG_INFEASIBLE);
    if (!starved)
        return refusal;
    Operator *owner = (Operator *)standard->owner;
    const Study *study = owner->study;
    int links = study->link_count;
    SlotSetting setting = slot_setting(study, (const Operator *[OPERATOR_COUNT]){owner});
    setting.curves = quotes;
    g_autofree double *couplings = numbers_new(setting.coupling_count);
    g_autofree LinkTerms *terms = g_new(LinkTerms, (gsize)links);
    for (int link = 0; link < links; link++)
        terms[link] = (LinkTerms){.lower = -INFINITY, .upper = INFINITY};
    g_autofree SlotAnswer *answer = (void *)numbers_new(slot_answer_width(&setting));
    double *quantity = refusal->vectors[VECTOR_QUANTITY] = numbers_new(study_entry_count(study));
    double *limits = refusal->vectors[VECTOR_LIMIT_PRICE] = numbers_new(study_entry_count(study));
    double curtailment_cost = owner->curtailment_cost;
    owner->curtailment_cost = NAN;
    for (guint i = 0; i < starved->len; i++) {
        SlotSolver solver = {.setting = &setting, .slot = g_array_index(starved, int, i)};
        slot_solve(&solver, &(SlotTerms){{0}, couplings, terms, NULL},
                   (SlotTask){ELASTIC_NEED, false}, answer);
        if (answer->status == SLOT_SOLVED && answer->distance > 0) {
            numbers_add(ROW(quantity, solver.slot, links), 1, ANSWER_OFFTAKE(answer), links);
            numbers_add(ROW(limits, solver.slot, links), 1, ANSWER_LIMITS(answer, links), links);
        }
        slot_solver_clear(&solver);
    }
    owner->curtailment_cost = curtailment_cost;
    g_free((void *)setting.couplings);
    return refusal;
}

StandardStatus agent_standard_review(AgentStandard *standard, Offer offer, Measured *measured,
                                     GError **error)
{
    if (!standard)
        return STANDARD_MET;
    const Operator *owner = standard->owner;
    Case own = {.study = (Study *)owner->study};
    own.operators[owner->role] = (Operator *)owner;
    bool trades = owner->study->link_count > 0;
    SampledPlan sampled = {&own,
                           standard->investment,
                           (double *)offer.plan,
                           .quotes = trades ? offer.quotes : NULL,
                           .deliveries = trades ? offer.deliveries : NULL,
                           .workers = standard->workers};
    int round = (int)standard->misses->len / 2;
    g_auto(StandardReview) review = {0};
    if (!standard_review(sampled, round, &review, error) || review.status == STANDARD_UNMEASURED)
        return STANDARD_UNMEASURED;
    if (review.status == STANDARD_MET) {
        standard->ever_met = true;
        double cost = last_hour_cost(standard, review.hours[owner->role], offer.cost);
        *measured = (Measured){g_steal_pointer(&review.hours[owner->role]), cost};
        return STANDARD_MET;
    }
    standard->miss = review.miss;
    standard_note_miss(standard->misses, owner->study, review.hours[owner->role], offer.cost);
    if (review.status == STANDARD_OUT_OF_REACH || (offer.quotes && round >= STANDARD_MOST_ROUNDS)) {
        standard->out_of_reach =
            review.status == STANDARD_OUT_OF_REACH && !review.under_quotes && !offer.has_agreement;
        standard->refusal =
            offer.quotes ? refuse_order(standard, offer.quotes, review.starved) : NULL;
        return STANDARD_OUT_OF_REACH;
    }
    if (standard->cuts->len == 0)
        standard->last_hour_cost = NAN;
    standard->bold |= review.bold;
    g_ptr_array_extend_and_steal(standard->cuts, g_steal_pointer(&review.cuts));
    g_ptr_array_extend_and_steal(standard->quoted_cuts, g_steal_pointer(&review.quoted_cuts));
    impose(standard, STEP_ORDER);
    return STANDARD_MISSED;
}

bool agent_standard_keeps_bounds(const AgentStandard *standard)
{
    return !standard || !standard->bold;
}

/* It may shed load, so no quote can leave it without an order. */
void agent_standard_note_refusal(AgentStandard *standard, bool has_agreement)
{
    if (standard && !has_agreement)
        standard->out_of_reach = standard->cuts->len > 0 && standard->quoted_cuts->len == 0;
}

char *agent_standard_cause(const AgentStandard *standard)
{
    if (!standard || standard->miss.hours == 0 || (standard->ever_met && !standard->out_of_reach))
        return NULL;
    const Operator *owner = standard->owner;
    g_autofree char *text = standard_miss_text(owner, standard->miss);
    bool by_order = owner->role == ROLE_GAS && owner->study->link_count > 0;
    return g_strconcat(text,
                       by_order ? " That is after electricity's order; 'coplan central' may find "
                                  "a plan that burns less gas."
                                : "",
                       NULL);
}

void agent_standard_snapshot(AgentStandard *standard, Snapshot *snapshot)
{
    if (!standard)
        return;
    snapshot_vectors(snapshot, "cuts", standard->cuts, standard->investment->count + 1);
    snapshot_vectors(snapshot, "quoted cuts", standard->quoted_cuts,
                     standard->investment->count + 1);
    snapshot_array(snapshot, "misses", standard->misses);
    SNAPSHOT_MEMBER(snapshot, &standard->miss, period);
    SNAPSHOT_MEMBER(snapshot, &standard->miss, hours);
    SNAPSHOT_MEMBER(snapshot, &standard->miss, with_all);
    SNAPSHOT_MEMBER(snapshot, standard, out_of_reach);
    SNAPSHOT_MEMBER(snapshot, standard, ever_met);
    SNAPSHOT_MEMBER(snapshot, standard, bold);
    SNAPSHOT_MEMBER(snapshot, standard, last_hour_cost);
}
