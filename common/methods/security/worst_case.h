/* Searches one slot for cases that a plan does not withstand. It is a branch and bound over
 * outages, and within each set of outages one over demands. If it finds none, there is none. */
#pragma once

#include "common/methods/security/contingency_slot.h"

typedef struct {
    const Contingency *uncertainty_set;
    const double *couplings; /* the owner's */
    bool exact;
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} WorstCaseQuery;

typedef struct {
    /* SLOT_SOLVED if the plan is secure; SLOT_FAILED if the search was stopped or a solve failed */
    SlotStatus status;
    long sets;    /* the sets of outages that it loaded */
    long demands; /* the programs that it solved on them, for demands and their bounds */
} WorstCaseOutcome;

/* Appends a few broken cases to `breaches`: ContingencySlot, each with its cut. */
WorstCaseOutcome worst_case_search(const WorstCaseQuery *query, GPtrArray *breaches);
