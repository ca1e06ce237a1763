/* What a guard watches, and remembers from plan to plan; see guard.h. */
#pragma once

#include "common/methods/benders/cuts.h"
#include "common/model/security/stress.h"

/* One operator's criterion on one day of one period. */
typedef struct {
    Stress *threats;
    GPtrArray *known;  /* Ordeal */
    GPtrArray *proofs; /* double *: the latest levers that were proven secure */
    CutPool *cuts;     /* feasibility cuts whose terms are the owner's levers */
} Watch;

typedef struct Guard {
    GArray *watches; /* Watch; late periods, whose demand tends to be highest, come first */
    bool scouting;   /* searches at fractional plans still find new cases */
    const Stress *breach;
} Guard;

/* NULL, which every function of a guard accepts, if no operator has a criterion. */
Guard *guard_new(const Operator *const operators[OPERATOR_COUNT]);
Guard *guard_ref(Guard *guard);
void guard_unref(Guard *guard);
