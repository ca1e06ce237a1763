/* The operators' security criteria as a source of feasibility cuts. This is all that a method sees
 * of them. The cuts hold under any terms of trade, so one set serves many problems. */
#pragma once

#include "common/methods/benders/cuts.h"
#include "common/methods/slots/slot_solver.h"
#include "common/model/investment.h"

typedef struct SecurityCuts SecurityCuts;

/* NULL if no operator has a criterion. Every function here takes that for a set without cuts. */
SecurityCuts *security_cuts_new(const Operator *const operators[OPERATOR_COUNT]);
SecurityCuts *security_cuts_ref(SecurityCuts *security);
void security_cuts_unref(SecurityCuts *security);

/* Adds the cuts found so far to a pool. */
void security_cuts_recall(const SecurityCuts *security, const Investment *investment,
                          CutPool *pool);

typedef struct {
    const Investment *investment;
    const double *plan;
    /* It may be accepted, so if its units are whole it passes only with a proof. Other plans are
     * mostly just held against the known contingencies. */
    bool is_candidate;
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} SeparationQuery;

typedef struct {
    SlotStatus status; /* SLOT_INFEASIBLE after a breach; SLOT_FAILED if a proof did not finish */
    int slot;          /* with either, where */
    const Contingency *breach; /* one that breaks the plan, or NULL; it lasts as long as the set */
} Separation;

/* Appends cuts that exclude the plan to `cuts`, if it breaks a criterion. */
Separation security_cuts_separate(SecurityCuts *security, SeparationQuery query, GPtrArray *cuts);
