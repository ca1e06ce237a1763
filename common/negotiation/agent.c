#include "common/negotiation/agent.h"

#include "common/methods/collect.h"
#include "common/negotiation/admm_agent.h"
#include "common/negotiation/buyer.h"
#include "common/negotiation/least_weight.h"
#include "common/negotiation/proximal.h"
#include "common/negotiation/seller.h"
#include "common/study/numbers.h"

#include <sodium.h>

enum { LEAST_WEIGHT_REVISION = 3 };

struct Agent {
    const Operator *owner;
    LeastWeight *least_weight; /* or NULL; else the state's owner is its operator */
    AgentState state;
    AdmmAgent *admm; /* only one of these three is not NULL */
    Buyer *buyer;
    Seller *seller;
    /* As they stood after the last full answer, since an abandoned request leaves the rest in a
     * state that no replay could make again. */
    SettlementPart agreed;
    double bound;
    bool consents;
    uint8_t mask_key[MASK_KEY_BYTES];
    uint64_t disclosures;
};

Agent *agent_new(const Operator *owner, Workers *workers, const AgentOptions *options)
{
    Agent *agent = g_new0(Agent, 1);
    agent->owner = owner;
    /* Both operators must weigh the slots alike. */
    if (!options->admm && options->revision >= LEAST_WEIGHT_REVISION)
        agent->least_weight = least_weight_new(owner);
    if (agent->least_weight)
        owner = least_weight_operator(agent->least_weight);
    agent->state = agent_state_new(owner, workers, options->gap);
    if (options->admm)
        agent->admm = admm_agent_new(&agent->state);
    else if (owner->role == ROLE_ELECTRICITY)
        agent->buyer = buyer_new(&agent->state, options->revision >= UNPROVEN_REVISION);
    else
        agent->seller = seller_new(&agent->state);
    agent->bound = -INFINITY;
    agent->consents = options->mask_key != NULL;
    if (options->mask_key)
        memcpy(agent->mask_key, options->mask_key, MASK_KEY_BYTES);
    return agent;
}

void agent_destroy(Agent *agent)
{
    if (!agent)
        return;
    admm_agent_destroy(agent->admm);
    buyer_destroy(agent->buyer);
    seller_destroy(agent->seller);
    settlement_part_clear(&agent->agreed);
    agent_state_clear(&agent->state);
    least_weight_destroy(agent->least_weight);
    sodium_memzero(agent->mask_key, sizeof agent->mask_key);
    g_free(agent);
}

static Note *disclose(Agent *agent, GError **error)
{
    if (!agent->consents) {
        g_set_error(
            error, PLANNER_ERROR, 0,
            "the coordinator asked for the masked cost, but this operator has not agreed to "
            "joint-cost disclosure");
        return NULL;
    }
    Amounts amounts = {agent->agreed.plan ? agent->agreed.cost : INFINITY, agent->bound};
    /* The search counts a prohibitive price for less than it is. */
    if (agent->agreed.plan && isfinite(agent->state.owner->price_ceiling)) {
        OperatorResult *result = agent_result(agent, error);
        if (!result)
            return NULL;
        amounts.cost = operator_result_is_repaired(result) ? result->objective : amounts.cost;
        operator_result_destroy(result);
    }
    Note *answer = note_new(STEP_DISCLOSE, 0);
    masking_put(answer, agent->state.owner->role, agent->mask_key, agent->disclosures++, amounts);
    return answer;
}

static Note *close_round(Agent *agent, const Note *request, GError **error)
{
    Note *answer = proximal_answer(&agent->state, request, error);
    bool proven =
        agent->buyer ? buyer_is_within_gap(agent->buyer) : seller_is_within_gap(agent->seller);
    if (answer && !(proven && agent_standard_keeps_bounds(agent->state.standard)))
        answer->flags |= FLAG_LIMIT;
    return answer;
}

static Note *work_out(Agent *agent, const Note *request, GError **error)
{
    AgentState *state = &agent->state;
    if (agent->admm && state->standard) {
        g_set_error(error, PLANNER_ERROR, 0,
                    "'method: admm' cannot keep to loss_of_load_hours; use the default method");
        return NULL;
    }
    if (agent->admm)
        return admm_agent_answer(agent->admm, request, error);
    Note *refusal = agent_standard_prepare(state->standard, request, state->agreed.plan != NULL);
    if (refusal)
        return refusal;
    if (request->step == STEP_OPEN)
        return proximal_answer(state, request, error);
    if (request->step == STEP_CLOSE)
        return close_round(agent, request, error);
    if (request->step != STEP_COMMIT)
        g_clear_pointer(&state->proximal, problem_destroy);
    return agent->buyer ? buyer_answer(agent->buyer, request, error)
                        : seller_answer(agent->seller, request, error);
}

static void keep_standing(Agent *agent)
{
    const AgentState *state = &agent->state;
    const SettlementPart *part = &state->agreed;
    int entries = study_entry_count(state->study);
    settlement_part_clear(&agent->agreed);
    agent->agreed = (SettlementPart){
        numbers_copy(part->plan, state->investment->count),
        numbers_copy(part->offtake, entries),
        numbers_copy(part->price, entries),
        numbers_copy(part->risk_weights, state->study->slot_count),
        numbers_copy(part->shadow_prices, state->investment->count),
        part->cost,
        {numbers_copy(part->measured.hours, HOURS_WIDTH * state->study->period_count),
         part->measured.last_hour_cost}};
    if (!agent_standard_keeps_bounds(state->standard))
        agent->bound = -INFINITY;
    else if (!agent->admm)
        agent->bound = agent->buyer ? buyer_bound(agent->buyer) : seller_bound(agent->seller);
}

Note *agent_answer(Agent *agent, const Note *request, GError **error)
{
    AgentState *state = &agent->state;
    if (request->step == STEP_DISCLOSE)
        return disclose(agent, error);
    if (request->step == STEP_FINISH) {
        g_clear_pointer(&state->proximal, problem_destroy);
        return note_new(STEP_FINISH, 0);
    }
    if (workers_were_cut_short(state->workers))
        return NULL;
    g_autoptr(Note) answer = work_out(agent, request, error);
    if (workers_were_cut_short(state->workers)) {
        g_clear_error(error);
        return NULL;
    }
    keep_standing(agent);
    return g_steal_pointer(&answer);
}

static void agent_snapshot(Agent *agent, Snapshot *snapshot)
{
    agent_state_snapshot(&agent->state, snapshot);
    settlement_part_snapshot(&agent->agreed, &agent->state, snapshot);
    SNAPSHOT_MEMBER(snapshot, agent, bound);
    SNAPSHOT_MEMBER(snapshot, agent, disclosures);
    if (agent->admm)
        admm_agent_snapshot(agent->admm, snapshot);
    else if (agent->buyer)
        buyer_snapshot(agent->buyer, snapshot);
    else
        seller_snapshot(agent->seller, snapshot);
}

GBytes *agent_save(Agent *agent)
{
    Snapshot snapshot = {.saved = g_byte_array_new()};
    agent_snapshot(agent, &snapshot);
    return g_byte_array_free_to_bytes(snapshot.saved);
}

bool agent_load(Agent *agent, GBytes *saved)
{
    Snapshot snapshot = {.next = g_bytes_get_data(saved, NULL), .left = g_bytes_get_size(saved)};
    agent_snapshot(agent, &snapshot);
    return !snapshot.failed && snapshot.left == 0;
}

OperatorResult *agent_result(Agent *agent, GError **error)
{
    const AgentState *state = &agent->state;
    const SettlementPart *agreed = &agent->agreed;
    if (!agreed->plan)
        return NULL;
    g_autoptr(GArray) builds =
        investment_builds(state->investment, state->owner->role, agreed->plan);
    g_autofree double *limit_shares =
        investment_limit_shares(state->investment, state->owner->role, agreed->plan);
    Settlement settlement = {
        builds, limit_shares,         agreed->offtake, agreed->price, agreed->risk_weights,
        NULL,   agreed->shadow_prices};
    OperatorResult *result = collect_result(agent->owner, &settlement, state->workers, error);
    if (result) {
        result->loss_of_load =
            numbers_copy(agreed->measured.hours, HOURS_WIDTH * state->study->period_count);
        result->last_hour_cost = agreed->measured.last_hour_cost;
        result->own_draws_only = result->loss_of_load && standard_rests_on_strata(agent->owner);
    }
    return result;
}

char *agent_missed_standard(const Agent *agent)
{
    return agent_standard_cause(agent->state.standard);
}

const GArray *agent_round_costs(const Agent *agent)
{
    return agent->admm ? admm_agent_round_costs(agent->admm) : NULL;
}
