/* What the security cuts check, and remember from plan to plan; see security_cuts.h. */
#pragma once

#include "common/methods/benders/cuts.h"
#include "common/model/security/contingency.h"

/* One operator's criterion on one day of one period. */
typedef struct {
    Contingency *uncertainty_set;
    GPtrArray *known;  /* ContingencySlot */
    GPtrArray *proofs; /* double *: the latest coupling variables that were proven secure */
    CutPool *cuts;     /* feasibility cuts whose terms are the owner's coupling variables */
} SecurityCheck;

typedef struct SecurityCuts {
    GArray *checks; /* SecurityCheck; late periods, whose demand tends to be highest, come first */
    bool scouting;  /* searches at fractional plans still find new cases */
    const Contingency *breach;
} SecurityCuts;

/* NULL, which every function of SecurityCuts accepts, if no operator has a criterion. */
SecurityCuts *security_cuts_new(const Operator *const operators[OPERATOR_COUNT]);
SecurityCuts *security_cuts_ref(SecurityCuts *security);
void security_cuts_unref(SecurityCuts *security);
