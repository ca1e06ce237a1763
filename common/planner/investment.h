/* Build decisions: what can be ordered when, when it serves, and what it costs on each path. */
#pragma once

#include "common/planner/result.h"

/* How much of a lever has been ordered by a period, its ancestors' orders included. */
typedef struct {
    const Operator *owner;
    const Lever *lever;
    int period;
    bool whole;
    int earlier; /* the same lever in the parent period, which this may not fall below; or -1 */
    int previous_copy; /* the copy before this one, which this may not exceed; or -1 */
} Decision;

typedef struct {
    const Study *study;
    Decision *decisions; /* electricity's, then gas's */
    int count;
    int lever_count; /* electricity's levers, then gas's */
    int first_lever[OPERATOR_COUNT];
    int *in_service; /* [period * lever_count + lever]: the decision that serves then, or -1 */
    double *costs[OPERATOR_COUNT]; /* [path * count + decision]: discounted cost per unit */
} Investment;

/* Either operator may be NULL. */
Investment *investment_new(const Study *study, const Operator *const operators[OPERATOR_COUNT]);
void investment_destroy(Investment *investment);

/* For each lever, the decision that is in service in a period, or -1 if nothing can be. */
const int *investment_in_service(const Investment *investment, int period);

/* For each decision, what a unit costs an operator on a path. */
const double *investment_costs(const Investment *investment, Role role, int path);

/* The orders (Build) that values of the decisions mean for one operator. */
GArray *investment_builds(const Investment *investment, Role role, const double *plan);

/* The reverse: sets one operator's decisions in `plan`. */
void investment_set_builds(const Investment *investment, Role role, const GArray *builds,
                           double *plan);
