/* An operator's half of an ADMM round: its own cost, plus the multiplier and the penalty. */
#pragma once

#include "common/negotiation/agent_state.h"

/* Answers STEP_OPEN and STEP_CLOSE. */
Note *proximal_answer(AgentState *agent, const Note *request, GError **error);

/* The best plan in whole units under a request's terms. */
Solution proximal_commit(AgentState *agent, const Note *request);

/* As agent_solve. The penalty ends at a thousand times its reach, so that is widened if it makes
 * the problem infeasible. */
Solution proximal_solve(AgentState *agent, Problem *problem, const Goal *goal);
