/* Build decisions: what can be ordered when, when it serves, and what it costs on each path. */
#pragma once

#include "common/model/result.h"

/* How much of a coupling variable has been ordered by a period, its ancestors' orders included. For
 * a retirable asset, an order is one to close it. */
typedef struct {
    const Operator *owner;
    const CouplingVar *coupling;
    int period;
    bool integer;
    int earlier;       /* the same in the parent period, which this may not fall below; or -1 */
    int previous_copy; /* the copy before this one, which this may not exceed; or -1 */
    int flags; /* -1 for an order; or this is 1 if that decision is above 0, and serves nothing */
    int slot;  /* if its coupling variable is a limit share: the first slot that it is for */
} Decision;

/* A coupling variable's amount in service: `existing`, plus one decision, less another. -1 stands
 * for none. */
typedef struct {
    double existing;
    int added;
    int removed;
} Service;

/* Σ terms ≤ limit, over decisions: a budget, an upgrade, a choice between types, a yearly limit. */
typedef struct {
    const Operator *owner;
    char *name; /* for an export */
    char *text; /* what a plan that breaks it does */
    GArray *terms;
    double limit;
} Rule;

typedef struct {
    const Study *study;
    Decision *decisions; /* electricity's orders, gas's, then limit shares and flags */
    int count;
    int coupling_count; /* electricity's coupling variables, then gas's */
    int first_coupling[OPERATOR_COUNT];
    int *ordered;        /* [period * coupling_count + coupling]: that period's decision, or -1 */
    Service *in_service; /* [period * coupling_count + coupling] */
    int *first_part;     /* for each coupling variable: a limit share's first decision, or -1 */
    double *costs[OPERATOR_COUNT]; /* [path * count + decision]: discounted cost per unit */
    GArray *rules;                 /* Rule; building nothing meets them all */
    GPtrArray *flag_couplings;     /* CouplingVar */
} Investment;

/* Either operator may be NULL. */
Investment *investment_new(const Study *study, const Operator *const operators[OPERATOR_COUNT]);
void investment_destroy(Investment *investment);

/* The decision that holds an operator's orders of a coupling variable by a period. -1 if no order
 * of that period could ever serve, or `period` is -1. */
int investment_ordered(const Investment *investment, Role role, int coupling, int period);

/* The same for the orders that have taken effect by a period, worn out or not. */
int investment_delivered(const Investment *investment, const Operator *owner, int coupling,
                         int period);

/* For each coupling variable, what is in service in a period; for a limit share, nothing. */
const Service *investment_in_service(const Investment *investment, int period);

/* A coupling variable's amount in a slot, be it a limit share or not. */
Service investment_service(const Investment *investment, int slot, int coupling);
double service_amount(Service service, const double *plan);

/* For each decision, what a unit costs an operator on a path. */
const double *investment_costs(const Investment *investment, Role role, int path);

/* Narrows bounds on the decisions to the plan's whole units. */
void investment_fix_whole_units(const Investment *investment, const double *plan, double *lower,
                                double *upper);

bool rule_holds(const Rule *rule, const double *plan);
bool investment_allows(const Investment *investment, const double *plan);

/* The orders (Build) that values of the decisions mean for one operator. */
GArray *investment_builds(const Investment *investment, Role role, const double *plan);

/* The reverse: sets one operator's decisions in `plan`. */
void investment_set_builds(const Investment *investment, Role role, const GArray *builds,
                           double *plan);

/* The values of one operator's limit shares, which its builds leave open. The caller frees them. */
double *investment_limit_shares(const Investment *investment, Role role, const double *plan);
void investment_set_limit_shares(const Investment *investment, Role role,
                                 const double *limit_shares, double *plan);
