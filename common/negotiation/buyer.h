/* Electricity's side of the search: it bids at prices, and orders against gas's quotes. */
#pragma once

#include "common/negotiation/agent_state.h"

typedef struct Buyer Buyer;

/* With `may_be_loose`, gas knows FLAG_UNPROVEN. */
Buyer *buyer_new(AgentState *agent, bool may_be_loose);
void buyer_destroy(Buyer *buyer);

/* Answers STEP_BID, STEP_REQUEST, STEP_ORDER, STEP_CAP, STEP_KEEP and STEP_DIVIDE. */
Note *buyer_answer(Buyer *buyer, const Note *request, GError **error);

/* Its half of the joint bound: the cost from which its mean prices count, less all that its solves
 * left unproven. */
double buyer_bound(const Buyer *buyer);

/* Whether that is no more than its part of the gap. */
bool buyer_is_within_gap(const Buyer *buyer);

void buyer_snapshot(Buyer *buyer, Snapshot *snapshot);
