/* Gas's side of the search. It puts its plans on trial one at a time, most promising first, and it
 * alone judges which settlement is best. */
#pragma once

#include "common/negotiation/agent_state.h"

typedef struct Seller Seller;

Seller *seller_new(AgentState *agent);
void seller_destroy(Seller *seller);

/* Answers STEP_COMMIT, STEP_PROPOSE, STEP_QUOTE and STEP_JUDGE. */
Note *seller_answer(Seller *seller, const Note *request, GError **error);

/* Its half of the joint bound. */
double seller_bound(const Seller *seller);

/* Whether no plan can beat the agreement by more than its part of the gap. */
bool seller_is_within_gap(const Seller *seller);

void seller_snapshot(Seller *seller, Snapshot *snapshot);
