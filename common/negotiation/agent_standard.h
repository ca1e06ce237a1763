/* An operator's reliability standard during a negotiation. It measures a plan before it offers or
 * accepts it, and one that misses gives cuts on its own builds. Cuts only raise its costs, so what
 * it has told of them stays a true bound, and the search goes on with the usual messages. */
#pragma once

#include "common/methods/sampling/standard.h"
#include "common/negotiation/snapshot.h"
#include "common/study/note.h"

typedef struct {
    const Operator *owner;
    Investment *investment; /* whose rules all of the operator's problems share */
    Workers *workers;
    guint stated_rules;
    GPtrArray *cuts;
    GPtrArray *quoted_cuts; /* for the plan of gas's that is on trial */
    GArray *misses;         /* whose costs can be compared; see standard_note_miss */
    StandardMiss miss;      /* the last; its hours are 0 if there was none */
    bool out_of_reach;
    bool ever_met;
    bool bold;             /* see StandardReview */
    double last_hour_cost; /* as last found for `cuts` */
    Note *refusal; /* of electricity's order, after STANDARD_OUT_OF_REACH; the caller takes it */
} AgentStandard;

/* What an operator has measured of a plan; see OperatorResult. */
typedef struct {
    double *hours; /* NULL if nothing */
    double last_hour_cost;
} Measured;

/* NULL if the operator has no standard. Every function here accepts that, and finds it met. */
AgentStandard *agent_standard_new(const Operator *owner, Investment *investment, Workers *workers);
void agent_standard_destroy(AgentStandard *standard);

/* Imposes the cuts that hold for a request. Returns a refusal if no plan can meet the standard, or
 * if a cap, which is not measured, could take the place of an agreement. */
Note *agent_standard_prepare(AgentStandard *standard, const Note *request, bool has_agreement);

typedef struct {
    const double *plan;
    double cost;              /* the joint one, up to a constant */
    const Curves *quotes;     /* for electricity */
    const double *deliveries; /* for gas */
    bool has_agreement;
} Offer;

/* After STANDARD_MISSED the new cuts are imposed. STANDARD_UNMEASURED also stands for a failure,
 * which sets the error. `measured` is set if it is met. */
StandardStatus agent_standard_review(AgentStandard *standard, Offer offer, Measured *measured,
                                     GError **error);

/* Whether the operator's bounds still hold for every plan that meets its standard. */
bool agent_standard_keeps_bounds(const AgentStandard *standard);

/* Tells it that no order keeps to its cuts. */
void agent_standard_note_refusal(AgentStandard *standard, bool has_agreement);

/* Why there is no plan, or NULL if this standard is not the cause. The caller frees it. */
char *agent_standard_cause(const AgentStandard *standard);

void agent_standard_snapshot(AgentStandard *standard, Snapshot *snapshot);
