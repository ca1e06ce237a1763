/* An operator's side of a negotiation. Its answers depend only on its data and on the requests so
 * far, so replaying those requests restores it exactly. A snapshot restores it without a solve, but
 * among equally good answers it may then give others. */
#pragma once

#include "common/methods/slots/workers.h"
#include "common/model/result.h"
#include "common/study/note.h"

typedef struct Agent Agent;

typedef struct {
    double gap; /* relative; the search passes over plans that cannot gain this much */
    /* Consent to joint-cost: MASK_KEY_BYTES that only the two operators know, and that no other run
     * uses. NULL refuses STEP_DISCLOSE. */
    const uint8_t *mask_key;
    int revision; /* of the protocol, which all three parties speak */
    bool admm;    /* the run is one of `method: admm` */
} AgentOptions;

/* Borrows the operator and the workers. */
Agent *agent_new(const Operator *owner, Workers *workers, const AgentOptions *options);
void agent_destroy(Agent *agent);

/* Answers a well-formed request. NULL on a failure, whose text must stay in this organisation.
 * NULL without an error if the workers' interrupt cut a solve short. The agent then discloses and
 * reports what it would have before that request, and answers nothing else. */
Note *agent_answer(Agent *agent, const Note *request, GError **error);

/* All that it has agreed, told and learnt. The mask key is not in it. */
GBytes *agent_save(Agent *agent);

/* For a new agent of the same operator and options. False if this release keeps other values; the
 * agent is then fit only to be destroyed. */
bool agent_load(Agent *agent, GBytes *saved);

/* The operation under the agreement; NULL with no error if there is none. Needs no other rank. */
OperatorResult *agent_result(Agent *agent, GError **error);

/* If a plan has missed its reliability standard, that in words, which the caller frees; else NULL.
 */
char *agent_missed_standard(const Agent *agent);

/* Under `method: admm`, its own cost in each round, as an array of double; else NULL. */
const GArray *agent_round_costs(const Agent *agent);
