#include "common/methods/collect.h"

#include "common/methods/slots/slots.h"
#include "common/model/outcomes.h"
#include "common/study/numbers.h"

/* For its prices, a slot may trade this share of its largest offtake at the multiplier. */
static const double LEEWAY = 1e-4;
enum { SOLVED, HOURLY_COST, UNSERVED, OUTPUT_WIDTH };

typedef struct {
    const Settlement *settlement;
    Investment *investment;
    double *plan;
    SlotSetting setting;
    OperatorResult *result;
    Violation *violations; /* for each slot */
} Collection;

static void read_values(GArray *readings, const Lp *lp)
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

/* Checks a slot's filled readings against the physics, and keeps their values. */
static void keep_readings(const Collection *collection, int slot, const GArray *readings)
{
    const Operator *owner = collection->result->owner;
    cells_put(collection->result->cells, slot, readings);
    if (!owner->verify)
        return;
    g_autofree double *levers = numbers_new(collection->setting.lever_count);
    levers_of_slot(collection->investment, collection->plan, slot, levers);
    collection->violations[slot] = owner->verify(owner, &(SlotResult){slot, levers, readings});
}

/* With the offtake fixed, one more unit of demand could not be met by gas, and its price would be
 * that of curtailment. */
static LpStatus open_trade(const Collection *collection, const SlotModel *model)
{
    const Settlement *settlement = collection->settlement;
    int links = collection->setting.study->link_count;
    const double *offtake = ROW(settlement->offtake, model->slot, links);
    double leeway = LEEWAY * fmax(numbers_peak(offtake, links), 1);
    double sign = collection->result->owner->role == ROLE_ELECTRICITY ? 1 : -1;
    double emphasis = settlement->emphasis ? settlement->emphasis[model->slot] : 1;
    for (int link = 0; link < links; link++) {
        double price = ROW(collection->result->multiplier, model->slot, links)[link];
        lp_set_bounds(model->program->lp, model->traded[link], offtake[link] - leeway,
                      offtake[link] + leeway);
        lp_add_cost(model->program->lp, model->traded[link],
                    emphasis > 0 ? sign * price / emphasis : 0);
    }
    return program_solve(model->program);
}

static bool repeat_slot(const Collection *collection, int slot, bool lenient, double *output)
{
    const Study *study = collection->setting.study;
    g_autofree double *levers = numbers_new(collection->setting.lever_count);
    levers_of_slot(collection->investment, collection->plan, slot, levers);
    g_autofree LinkTerms *links = g_new0(LinkTerms, (gsize)study->link_count + 1);
    for (int link = 0; link < study->link_count; link++)
        links[link].lower = links[link].upper =
            ROW(collection->settlement->offtake, slot, study->link_count)[link];
    SlotTerms terms = {{1, 1}, levers, links, NULL};
    SlotSetting setting = collection->setting;
    setting.lenient = lenient;
    SlotSolver solver = {.setting = &setting, .slot = slot};
    g_autofree SlotAnswer *answer = (void *)numbers_new(slot_answer_width(&collection->setting));
    slot_solve(&solver, &terms, (SlotTask){GIVE_OFFTAKE, true}, answer);
    output[SOLVED] = answer->status == SLOT_SOLVED && answer->distance == 0;
    if (output[SOLVED] > 0) {
        Role role = collection->result->owner->role;
        Operation *operation = &solver.model->operations[role];
        const Lp *lp = solver.model->program->lp;
        output[HOURLY_COST] = answer->accounts[role];
        output[UNSERVED] = terms_value(terms_of(operation->unserved), lp_values(lp));
        read_values(operation->readings, lp);
        read_duals(operation->readings, lp, 1);
        if (study->link_count > 0 && open_trade(collection, solver.model) == LP_OPTIMAL)
            read_duals(operation->readings, lp, 1);
        keep_readings(collection, slot, operation->readings);
    }
    slot_solver_clear(&solver);
    return output[SOLVED] > 0;
}

static void collect_slot(void *context, int slot, double *output)
{
    if (!repeat_slot(context, slot, false, output))
        repeat_slot(context, slot, true, output);
}

static void add_outcomes(OperatorResult *result, const Investment *investment, const double *plan)
{
    const Operator *owner = result->owner;
    int count = outcome_count(owner->study);
    g_autofree double *costs = numbers_new(count);
    g_autofree double *caps = numbers_new(count);
    g_autofree double *tails = numbers_new(count);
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

static void find_worst_violation(const Collection *collection)
{
    OperatorResult *result = collection->result;
    for (int slot = 0; slot < result->owner->study->slot_count; slot++)
        if (collection->violations[slot].size > result->worst.size)
            result->worst = collection->violations[slot];
}

static Collection collection_begin(const Operator *owner, const Settlement *settlement)
{
    const Study *study = owner->study;
    const Operator *operators[OPERATOR_COUNT] = {0};
    operators[owner->role] = owner;
    Investment *investment = investment_new(study, operators);
    double *plan = numbers_new(investment->count);
    investment_set_builds(investment, owner->role, settlement->builds, plan);
    investment_set_allowances(investment, owner->role, settlement->allowances, plan);
    OperatorResult *result = result_new(owner, settlement);
    result->allowances = investment_allowances(investment, owner->role, plan);
    result->builds = investment_builds(investment, owner->role, plan);
    Collection collection = {settlement, investment,
                             plan,       slot_setting(study, operators),
                             result,     g_new0(Violation, (gsize)study->slot_count)};
    collection.setting.with_readings = true;
    return collection;
}

static OperatorResult *collection_end(Collection *collection, const double *outputs, GError **error)
{
    if (add_slots(collection->result, outputs, error)) {
        add_outcomes(collection->result, collection->investment, collection->plan);
        find_worst_violation(collection);
    } else {
        g_clear_pointer(&collection->result, operator_result_destroy);
    }
    g_free(collection->setting.levers);
    g_free(collection->plan);
    g_free(collection->violations);
    investment_destroy(collection->investment);
    return collection->result;
}

OperatorResult *collect_result(const Operator *owner, const Settlement *settlement,
                               Workers *workers, GError **error)
{
    int count = owner->study->slot_count;
    Collection collection = collection_begin(owner, settlement);
    g_autofree double *outputs = numbers_new(count * OUTPUT_WIDTH);
    collection.result->threads = workers_threads(workers);
    workers_run_here(workers, count, collect_slot, &collection, outputs, OUTPUT_WIDTH);
    return collection_end(&collection, outputs, error);
}

OperatorResult *collect_solved(const Operator *owner, const Settlement *settlement, const Lp *lp,
                               const SolvedSlot *slots)
{
    int count = owner->study->slot_count;
    Collection collection = collection_begin(owner, settlement);
    g_autofree double *outputs = numbers_new(count * OUTPUT_WIDTH);
    for (int slot = 0; slot < count; slot++) {
        Operation *operation = slots[slot].operation;
        double *output = ROW(outputs, slot, OUTPUT_WIDTH);
        output[SOLVED] = 1;
        output[HOURLY_COST] = terms_value(terms_of(operation->cost), lp_values(lp));
        output[UNSERVED] = terms_value(terms_of(operation->unserved), lp_values(lp));
        read_values(operation->readings, lp);
        read_duals(operation->readings, lp, slots[slot].hours);
        keep_readings(&collection, slot, operation->readings);
    }
    return collection_end(&collection, outputs, NULL);
}

void operator_result_destroy(OperatorResult *result)
{
    if (!result)
        return;
    cells_destroy(result->cells);
    g_array_unref(result->builds);
    g_array_unref(result->outcomes);
    g_free(result->allowances);
    g_free(result->hourly_cost);
    g_free(result->offtake);
    g_free(result->multiplier);
    g_free(result);
}
