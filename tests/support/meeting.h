/* A negotiating table in one process: both agents and the coordinator, with no wire between them.
 */
#pragma once

#include "common/negotiation/agent.h"
#include "coordinator/negotiation.h"
#include "library/case/case.h"
#include "tests/support/support.h"

typedef struct {
    Case *integer;
    Workers *workers;
    Agent *agents[OPERATOR_COUNT];
    GChecksum *said; /* of every answer */
    int asked[STEP_COUNT];
    bool admm;
    bool restarts;  /* after each answer, a new agent goes on from a snapshot */
    int max_rounds; /* 0: no limit */
    Agreement agreement;
} Meeting;

/* Each lives until the test ends. */
Case *case_for_test(const char *folder);
Meeting *meeting_new(const char *folder, int threads);
Meeting *meeting_new_admm(const char *folder, int threads);

/* Negotiates under joint-cost or by `method: admm`, and fails on any message that is not well
 * formed. */
const Summary *meeting_run(Meeting *meeting, NegotiationOptions options);

/* The joint cost of the agreement, worked out again from both operators' results. */
double meeting_cost(const Meeting *meeting);
