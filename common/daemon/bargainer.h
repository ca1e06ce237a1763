/* An operator's side of the deal, from its answer to `finish` on: its consent, going alone, the
 * side payment and its publication. */
#pragma once

#include "common/daemon/mpi_agent.h"
#include "common/wire/certificate.h"

/* One for each run. It starts with the first two members set. */
typedef struct {
    const Daemon *daemon;
    Solver *solver;
    unsigned consent;           /* the flags of its answer to `finish` */
    uint8_t nonce[NONCE_BYTES]; /* and the nonce */
    uint8_t key[MASK_KEY_BYTES];
    Step last;              /* of the steps of the deal that it has answered, or `finish` */
    OperatorResult *result; /* under the agreement, once it has been needed */
} Bargainer;

void bargainer_clear(Bargainer *bargainer);

/* Adds to the answer to `finish` what the config consents to; or, in a replay, what it did in the
 * answer that was `given`. */
void bargainer_consent(Bargainer *bargainer, Note *answer, const Message *given);

/* Answers a step of the deal, as solver_answer does. */
Note *bargainer_answer(Bargainer *bargainer, const Message *request, GError **error);

/* As solver_result, but the bargainer keeps it. */
const OperatorResult *bargainer_result(Bargainer *bargainer, GError **error);

/* The deal's members of result.json. NULL if the outcome has terms that this operator's answers do
 * not bear out. */
json_t *bargainer_members(Bargainer *bargainer, const DealTerms *terms, int revision,
                          GError **error);

/* Once all three have signed: marks the results as agreed, and returns the last answer, which is a
 * publication or a receipt. `given` is the recorded one, or NULL. */
GBytes *bargainer_conclude(const Bargainer *bargainer, Message answer,
                           const Certificate *certificate, int revision, GBytes *given,
                           GError **error);
