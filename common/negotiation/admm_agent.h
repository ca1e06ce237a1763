/* An operator's side of `method: admm`. Its answers hold its quantities and flags, and nothing
 * else. See docs/admm.md. */
#pragma once

#include "common/negotiation/agent_state.h"

typedef struct AdmmAgent AdmmAgent;

/* Borrows the state. */
AdmmAgent *admm_agent_new(AgentState *state);
void admm_agent_destroy(AdmmAgent *agent);

/* Answers STEP_ADMM, STEP_SETTLE and STEP_KEEP. */
Note *admm_agent_answer(AdmmAgent *agent, const Note *request, GError **error);

/* Its own objective in each round, without multipliers and penalties; an array of double. */
const GArray *admm_agent_round_costs(const AdmmAgent *agent);

void admm_agent_snapshot(AdmmAgent *agent, Snapshot *snapshot);
