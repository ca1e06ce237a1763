#include "common/negotiation/agent.h"

#include "common/methods/collect.h"
#include "common/negotiation/buyer.h"
#include "common/negotiation/proximal.h"
#include "common/negotiation/seller.h"

#include <sodium.h>

struct Agent {
    Party party;
    Buyer *buyer; /* one of these two is NULL */
    Seller *seller;
    bool consents;
    uint8_t mask_key[MASK_KEY_BYTES];
    uint64_t disclosures;
};

Agent *agent_new(const Operator *owner, Workers *workers, const AgentOptions *options)
{
    Agent *agent = g_new0(Agent, 1);
    agent->party = party_new(owner, workers, options->gap);
    if (owner->role == ROLE_ELECTRICITY)
        agent->buyer = buyer_new(&agent->party);
    else
        agent->seller = seller_new(&agent->party);
    agent->consents = options->mask_key != NULL;
    if (options->mask_key)
        memcpy(agent->mask_key, options->mask_key, MASK_KEY_BYTES);
    return agent;
}

void agent_destroy(Agent *agent)
{
    if (!agent)
        return;
    buyer_destroy(agent->buyer);
    seller_destroy(agent->seller);
    party_clear(&agent->party);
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
    const Deal *agreed = &agent->party.agreed;
    Amounts amounts = {agreed->plan ? agreed->cost : INFINITY,
                       agent->buyer ? buyer_bound(agent->buyer) : seller_bound(agent->seller)};
    Note *answer = note_new(STEP_DISCLOSE, 0);
    masking_put(answer, agent->party.owner->role, agent->mask_key, agent->disclosures++, amounts);
    return answer;
}

Note *agent_answer(Agent *agent, const Note *request, GError **error)
{
    Party *party = &agent->party;
    Step step = request->step;
    if (step == STEP_OPEN || step == STEP_CLOSE)
        return proximal_answer(party, request, error);
    if (step != STEP_COMMIT)
        g_clear_pointer(&party->proximal, problem_destroy);
    if (step == STEP_DISCLOSE)
        return disclose(agent, error);
    if (step == STEP_FINISH)
        return note_new(STEP_FINISH, 0);
    return agent->buyer ? buyer_answer(agent->buyer, request, error)
                        : seller_answer(agent->seller, request, error);
}

OperatorResult *agent_result(Agent *agent, GError **error)
{
    const Party *party = &agent->party;
    const Deal *agreed = &party->agreed;
    if (!agreed->plan)
        return NULL;
    g_autoptr(GArray) builds =
        investment_builds(party->investment, party->owner->role, agreed->plan);
    g_autofree double *allowances =
        investment_allowances(party->investment, party->owner->role, agreed->plan);
    Settlement settlement = {builds, allowances, agreed->offtake, agreed->price, agreed->emphasis};
    return collect_result(party->owner, &settlement, party->workers, error);
}
