#include "common/methods/collect.h"

#include "common/methods/deliverable.h"
#include "common/methods/savings.h"
#include "common/methods/slots/model_groups.h"
#include "common/methods/slots/slots.h"
#include "common/model/behaviour.h"
#include "common/model/check/check.h"
#include "common/model/limit_share.h"
#include "common/model/outcomes.h"
#include "common/study/numbers.h"

/* For its prices, a slot may trade this share of its largest offtake at the multiplier. */
static const double TRADE_ROOM = 1e-4;
/* The units at which a candidate that is not built is priced. */
static const double SLIVER = 1e-4;
enum { SOLVED, HOURLY_COST, UNSERVED, OUTPUT_WIDTH };

typedef struct {
    const Settlement *settlement;
    Investment *investment;
    double *plan;
    SlotSetting setting;
    OperatorResult *result;
    double *outputs; /* a row for each slot */
    GArray *groups;  /* ModelGroup */
    SavingsPlans *savings;
} Collection;

void collect_values(GArray *readings, const Lp *lp)
{
    for (guint i = 0; i < readings->len; i++) {
        Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->kind == READ_DUAL)
            continue;
        double value = lp_values(lp)[reading->index];
        reading->value =
            reading->scale * (reading->kind == READ_ROOT ? sqrt(fmax(value, 0)) : value);
    }
}

static void read_duals(GArray *readings, const Lp *lp, double hours)
{
    for (guint i = 0; i < readings->len; i++) {
        Reading *reading = &g_array_index(readings, Reading, i);
        if (reading->kind == READ_DUAL)
            reading->value = hours > 0 ? reading->scale * lp_dual(lp, reading->index) / hours : 0;
    }
}

/* What a unit of offtake adds to the slot's hourly cost, at the multiplier. */
static double trade_price(const Collection *collection, int slot, int link)
{
    const double *risk_weights = collection->settlement->risk_weights;
    double sign = collection->result->owner->role == ROLE_ELECTRICITY ? 1 : -1;
    double price =
        ROW(collection->result->multiplier, slot, collection->setting.study->link_count)[link];
    double weight = risk_weights ? risk_weights[slot] : 1;
    return weight > 0 ? sign * price / weight : 0;
}

/* A limit that the days of a year share, and that comes with no candidate. */
static bool is_pooled(const CouplingVar *coupling)
{
    const LimitShare *share = coupling->limit_share;
    return share && share->kind == SHARE_BY_DAY &&
           (!share->holder || share->holder->candidate == CANDIDATE_NO);
}

/* For each coupling variable: what a share of a yearly limit adds to the slot's hourly cost at the
 * limit's price, or else NAN. */
static double *limit_prices(const Collection *collection, int slot)
{
    const Study *study = collection->setting.study;
    const Settlement *settlement = collection->settlement;
    int normal = slot - study->slots[slot].state;
    double hours = 0;
    for (int i = normal;
         i < study->slot_count && (i == normal || study->slots[i].state != NORMAL_STATE); i++)
        hours +=
            study->slots[i].weight * (settlement->risk_weights ? settlement->risk_weights[i] : 1);
    double *prices = numbers_new(collection->setting.coupling_count);
    for (int i = 0; i < collection->setting.coupling_count; i++) {
        int decision = investment_service(collection->investment, slot, i).added;
        bool priced =
            settlement->shadow_prices && hours > 0 && is_pooled(collection->setting.couplings[i]);
        prices[i] = priced ? fmax(settlement->shadow_prices[decision], 0) / hours : NAN;
    }
    return prices;
}

/* Buying freely at the multipliers is a far easier program than burning a fixed offtake, and its
 * basis is nearly optimal for that too. */
static void find_start(const Collection *collection, ModelGroup *group, int slot, SlotTerms terms)
{
    int count = collection->setting.study->link_count;
    g_autofree LinkTerms *links = g_new(LinkTerms, (gsize)count);
    for (int link = 0; link < count; link++)
        links[link] = (LinkTerms){
            .lower = -INFINITY, .upper = INFINITY, .price = trade_price(collection, slot, link)};
    terms.links = links;
    group->solver.slot = slot;
    SlotModel *model = slot_solver_model(&group->solver);
    slot_model_constrain(model, &terms);
    slot_model_charge(model, &terms);
    program_solve(model->program);
}

/* With the offtake and the day's shares fixed, one more unit of demand could not be met by gas or
 * coal, and its price would be that of curtailment. Returns whether there are new prices. */
static bool open_trade(const Collection *collection, const SlotModel *model)
{
    const Settlement *settlement = collection->settlement;
    int links = collection->setting.study->link_count;
    const double *offtake = ROW(settlement->offtake, model->slot, links);
    double room = TRADE_ROOM * fmax(numbers_peak(offtake, links), 1);
    for (int link = 0; link < links; link++) {
        lp_set_bounds(model->program->lp, model->traded[link], offtake[link] - room,
                      offtake[link] + room);
        lp_add_cost(model->program->lp, model->traded[link],
                    trade_price(collection, model->slot, link));
    }
    g_autofree double *prices = limit_prices(collection, model->slot);
    bool opened = savings_price_limits(model, prices) || links > 0;
    return opened && program_solve(model->program) == LP_OPTIMAL;
}

/* A model that slots share also holds the assets that are out, which have no rows in the results.
 * Their readings point to their own ids, which tells equal ids of two tables apart. */
static GArray *readings_in_service(const Operation *operation, int slot)
{
    g_auto(Outage) outage = outage_of_slot(operation->owner, slot);
    g_autoptr(GPtrArray) out = g_ptr_array_new();
    for (guint i = 0; operation->failing && i < operation->failing->len; i++) {
        const Asset *asset = operation->failing->pdata[i];
        if (outage_takes(&outage, asset, WHOLE_ROW))
            g_ptr_array_add(out, asset->id);
    }
    if (out->len == 0)
        return g_array_ref(operation->readings);
    GArray *kept = g_array_sized_new(FALSE, FALSE, sizeof(Reading), operation->readings->len);
    for (guint i = 0; i < operation->readings->len; i++)
        if (!g_ptr_array_find(out, g_array_index(operation->readings, Reading, i).id, NULL))
            g_array_append_val(kept, g_array_index(operation->readings, Reading, i));
    return kept;
}

static float *worth_in(const OperatorResult *result, int slot)
{
    return result->worth + (size_t)slot * result->owner->couplings->len;
}

static void read_prices(const Collection *collection, const SlotModel *model, GArray *readings)
{
    const Lp *lp = model->program->lp;
    read_duals(readings, lp, 1);
    for (int i = 0; i < collection->setting.coupling_count; i++)
        worth_in(collection->result, model->slot)[i] =
            (float)-lp_reduced_cost(lp, model->couplings[i]);
}

/* With no units at all, a store's level could take any price, and so could the store. */
static void price_unbuilt(const Collection *collection, const SlotModel *model)
{
    Lp *lp = model->program->lp;
    g_autoptr(GArray) raised = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < collection->setting.coupling_count; i++) {
        const CouplingVar *coupling = collection->setting.couplings[i];
        if (lp_upper(lp, model->couplings[i]) > 0 || coupling->upper < SLIVER ||
            coupling->limit_share || !coupling->asset->has_level)
            continue;
        lp_set_bounds(lp, model->couplings[i], SLIVER, SLIVER);
        g_array_append_val(raised, i);
    }
    if (raised->len == 0 || program_solve(model->program) != LP_OPTIMAL)
        return;
    for (guint i = 0; i < raised->len; i++) {
        int coupling = g_array_index(raised, int, i);
        worth_in(collection->result, model->slot)[coupling] =
            (float)-lp_reduced_cost(lp, model->couplings[coupling]);
    }
}

static void add_reasons(const Collection *collection, SlotModel *model)
{
    int links = collection->setting.study->link_count;
    g_autofree double *prices = numbers_new(links);
    for (int link = 0; link < links; link++)
        prices[link] = trade_price(collection, model->slot, link);
    price_unbuilt(collection, model);
    g_autofree double *limits = limit_prices(collection, model->slot);
    savings_add_slot(collection->savings, model, prices, limits);
}

static void read_slot(const Collection *collection, const SlotModel *model, double hourly_cost)
{
    const Operation *operation = &model->operations[collection->result->owner->role];
    const Lp *lp = model->program->lp;
    double *output = ROW(collection->outputs, model->slot, OUTPUT_WIDTH);
    output[SOLVED] = 1;
    output[HOURLY_COST] = hourly_cost;
    output[UNSERVED] = terms_value(terms_of(operation->unserved), lp_values(lp));
    g_autoptr(GArray) readings = readings_in_service(operation, model->slot);
    collect_values(readings, lp);
    read_prices(collection, model, readings);
    if (open_trade(collection, model))
        read_prices(collection, model, readings);
    cells_put(collection->result->cells, model->slot, readings);
}

static bool repeat_slot(const Collection *collection, ModelGroup *group, int slot)
{
    const Study *study = collection->setting.study;
    g_autofree double *couplings = numbers_new(collection->setting.coupling_count);
    couplings_of_slot(collection->investment, collection->plan, slot, couplings);
    g_autofree LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        links[link].lower = links[link].upper =
            ROW(collection->settlement->offtake, slot, study->link_count)[link];
    SlotTerms terms = {{1, 1}, couplings, links, NULL};
    if (collection->result->owner->role == ROLE_ELECTRICITY && study->link_count > 0)
        find_start(collection, group, slot, terms);
    g_autofree SlotAnswer *answer = (void *)numbers_new(slot_answer_width(&collection->setting));
    model_group_solve(group, slot, &terms, (SlotTask){ELASTIC_OFFTAKE, true}, answer);
    bool solved = answer->status == SLOT_SOLVED && answer->distance == 0;
    if (!solved)
        return false;
    read_slot(collection, group->solver.model, answer->components[collection->result->owner->role]);
    add_reasons(collection, group->solver.model);
    return true;
}

static void repeat_leniently(const Collection *collection, int slot)
{
    SlotSetting setting = collection->setting;
    setting.lenient = true;
    ModelGroup alone = {.solver = {.setting = &setting, .slot = slot}};
    repeat_slot(collection, &alone, slot);
    slot_solver_clear(&alone.solver);
}

/* Each slot starts from the basis of the one before, and the model is unloaded after the last. */
static void collect_group(void *context, int index, double *output G_GNUC_UNUSED)
{
    const Collection *collection = context;
    ModelGroup *group = &g_array_index(collection->groups, ModelGroup, index);
    if (collection->settlement->searched)
        slots_lend_basis(collection->settlement->searched, index, &group->solver);
    for (guint i = 0; i < group->slots->len; i++)
        if (!repeat_slot(collection, group, g_array_index(group->slots, int, i)))
            repeat_leniently(collection, g_array_index(group->slots, int, i));
    slot_solver_clear(&group->solver);
}

static void add_outcomes(OperatorResult *result, const Investment *investment, const double *plan)
{
    const Operator *owner = result->owner;
    int count = outcome_count(owner->study);
    g_autofree double *costs = numbers_new(count);
    g_autofree double *caps = numbers_new(count);
    g_autofree double *tails = numbers_new(count);
    result->investment = result->expected_operation = 0;
    g_array_set_size(result->outcomes, 0);
    for (int i = 0; i < count; i++) {
        Outcome outcome = outcome_at(owner->study, i);
        g_autoptr(GArray) hours = outcome_hours(owner->study, outcome);
        double operation = terms_value(terms_of(hours), result->hourly_cost);
        double invested = numbers_dot(investment_costs(investment, owner->role, outcome.path), plan,
                                      investment->count);
        result->investment += outcome.probability * invested;
        result->expected_operation += outcome.probability * operation;
        costs[i] = outcome.cost = invested + operation;
        caps[i] = outcome.probability / (1 - owner->confidence);
        g_array_append_val(result->outcomes, outcome);
    }
    result->value_at_risk = tail_shares(count, costs, caps, 1, tails);
    for (int i = 0; i < count; i++)
        g_array_index(result->outcomes, Outcome, i).tail = tails[i];
    result->cvar = numbers_dot(costs, tails, count);
    result->objective =
        result->investment + result->expected_operation + owner->risk_weight * result->cvar;
}

static OperatorResult *result_new(const Operator *owner, const Settlement *settlement)
{
    const Study *study = owner->study;
    int entries = study_entry_count(study);
    OperatorResult *result = g_new0(OperatorResult, 1);
    result->owner = owner;
    result->outcomes = g_array_new(FALSE, FALSE, sizeof(Outcome));
    result->hourly_cost = numbers_new(study->slot_count);
    result->offtake = numbers_copy(settlement->offtake, entries);
    result->multiplier = settlement->multiplier ? numbers_copy(settlement->multiplier, entries)
                                                : numbers_new(entries);
    result->cells = cells_new(study->slot_count);
    result->worth = g_new0(float, (size_t)study->slot_count * owner->couplings->len + 1);
    result->threads = 1;
    return result;
}

static bool add_slots(OperatorResult *result, const double *outputs, GError **error)
{
    const Study *study = result->owner->study;
    for (int slot = 0; slot < study->slot_count; slot++) {
        const double *output = ROW(outputs, slot, OUTPUT_WIDTH);
        if (output[SOLVED] == 0) {
            g_autofree char *name = study_slot_name(study, slot);
            g_set_error(error, PLANNER_ERROR, 0,
                        "the solver could not repeat the %s operation of %s",
                        role_name(result->owner->role), name);
            return false;
        }
        const Period *period = &study->periods[study->slots[slot].period];
        result->hourly_cost[slot] = output[HOURLY_COST];
        result->expected_unserved +=
            output[UNSERVED] * study->slots[slot].weight * period->years / period->discount;
    }
    return true;
}

/* The result keeps the hourly costs that the check finds, which repairs any error in the solver's.
 */
static bool add_checked_costs(const Collection *collection, GError **error)
{
    OperatorResult *result = collection->result;
    const Operator *owner = result->owner;
    add_outcomes(result, collection->investment, collection->plan);
    if (!owner->verify)
        return true;
    g_autofree double *hourly_cost = numbers_new(owner->study->slot_count);
    result->check = check_result(result, hourly_cost);
    const Violation *failure = check_report_failure(&result->check);
    if (failure && failure->kind != CHECK_COSTS) {
        g_autofree char *text = violation_text(failure, owner->study);
        g_set_error(error, PLANNER_ERROR, 0,
                    "the %s result fails its check, and is not written: %s. Numbers of very "
                    "different sizes in the case can cause this",
                    role_name(owner->role), text);
        return false;
    }
    numbers_replace(&result->hourly_cost, hourly_cost, owner->study->slot_count);
    add_outcomes(result, collection->investment, collection->plan);
    return true;
}

static Collection collection_begin(const Operator *owner, const Settlement *settlement)
{
    const Study *study = owner->study;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = owner;
    Investment *investment = investment_new(study, operators);
    double *plan = numbers_new(investment->count);
    investment_set_builds(investment, owner->role, settlement->builds, plan);
    investment_set_limit_shares(investment, owner->role, settlement->limit_shares, plan);
    OperatorResult *result = result_new(owner, settlement);
    result->limit_shares = investment_limit_shares(investment, owner->role, plan);
    result->builds = investment_builds(investment, owner->role, plan);
    result->shadow_prices = numbers_copy(settlement->shadow_prices, investment->count);
    Collection collection = {.settlement = settlement,
                             .investment = investment,
                             .plan = plan,
                             .setting = slot_setting(study, operators),
                             .result = result,
                             .outputs = numbers_new(study->slot_count * OUTPUT_WIDTH)};
    collection.setting.with_readings = true;
    return collection;
}

static OperatorResult *collection_end(Collection *collection, GError **error)
{
    if (!add_slots(collection->result, collection->outputs, error) ||
        !add_checked_costs(collection, error))
        g_clear_pointer(&collection->result, operator_result_destroy);
    OperatorResult *result = collection->result;
    if (result && result->owner->role == ROLE_GAS && result->owner->verify)
        result->deliverable =
            deliverable_by_slot(&collection->setting, collection->investment, collection->plan,
                                result->offtake, collection->outputs + UNSERVED, OUTPUT_WIDTH);
    g_free(collection->setting.couplings);
    savings_end(collection->savings);
    g_free(collection->plan);
    g_free(collection->outputs);
    investment_destroy(collection->investment);
    return collection->result;
}

OperatorResult *collect_result(const Operator *owner, const Settlement *settlement,
                               Workers *workers, GError **error)
{
    Collection collection = collection_begin(owner, settlement);
    collection.result->threads = workers_threads(workers);
    g_autoptr(GArray) groups = model_groups_new(&collection.setting);
    collection.groups = groups;
    for (int i = 0; !settlement->shadow_prices && i < collection.setting.coupling_count; i++)
        collection.result->limits_unpriced |= is_pooled(collection.setting.couplings[i]);
    collection.savings = savings_begin(collection.result, collection.investment, collection.plan);
    workers_run_here(workers, (int)groups->len, collect_group, &collection, NULL, 0);
    return collection_end(&collection, error);
}

OperatorResult *collect_solved(const Operator *owner, const Settlement *settlement, const Lp *lp,
                               const SolvedSlot *slots, GError **error)
{
    int count = owner->study->slot_count;
    Collection collection = collection_begin(owner, settlement);
    for (int slot = 0; slot < count; slot++) {
        Operation *operation = slots[slot].operation;
        double *output = ROW(collection.outputs, slot, OUTPUT_WIDTH);
        output[SOLVED] = 1;
        output[HOURLY_COST] = terms_value(terms_of(operation->cost), lp_values(lp));
        output[UNSERVED] = terms_value(terms_of(operation->unserved), lp_values(lp));
        collect_values(operation->readings, lp);
        read_duals(operation->readings, lp, slots[slot].hours);
        memcpy(worth_in(collection.result, slot), slots[slot].worth,
               owner->couplings->len * sizeof(float));
        cells_put(collection.result->cells, slot, operation->readings);
    }
    return collection_end(&collection, error);
}

OperatorResult *collect_true_result(Operator *owner, OperatorResult *pretended, Workers *workers,
                                    GError **error)
{
    if (!pretended || owner->behaviour.shown_markup == 0)
        return pretended;
    owner->behaviour.shown_markup = 0;
    Settlement settlement = {pretended->builds,
                             pretended->limit_shares,
                             pretended->offtake,
                             pretended->multiplier,
                             NULL,
                             NULL,
                             pretended->shadow_prices};
    OperatorResult *result = collect_result(owner, &settlement, workers, error);
    if (result) {
        result->loss_of_load = g_steal_pointer(&pretended->loss_of_load);
        result->last_hour_cost = pretended->last_hour_cost;
        result->own_draws_only = pretended->own_draws_only;
    }
    operator_result_destroy(pretended);
    behaviour_pretend(owner);
    return result;
}

void operator_result_destroy(OperatorResult *result)
{
    if (!result)
        return;
    cells_destroy(result->cells);
    g_array_unref(result->builds);
    g_array_unref(result->outcomes);
    g_free(result->limit_shares);
    g_free(result->loss_of_load);
    g_free(result->hourly_cost);
    g_free(result->offtake);
    g_free(result->multiplier);
    g_free(result->worth);
    g_free(result->shadow_prices);
    g_free(result->savings.project_of);
    g_free(result->savings.cost);
    g_free(result->savings.unserved);
    g_free(result->savings.undelivered);
    g_free(result->deliverable);
    g_free(result);
}
