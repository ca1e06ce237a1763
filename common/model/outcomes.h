/* Outcomes: what each slot counts for in the cost of a path through the tree, an event and a state.
 */
#pragma once

#include "common/model/result.h"

/* Outcomes are ordered by path, event and state. */
int outcome_count(const Study *study);

/* Its path, event, state and probability. */
Outcome outcome_at(const Study *study, int index);

/* The discounted hours for which each slot's hourly cost counts in an outcome: Terms whose `var` is
 * the slot. */
GArray *outcome_hours(const Study *study, Outcome outcome);

/* Spreads `mass` over the largest values first, no entry taking more than its cap, and returns the
 * value at which it runs out. With caps of probability / (1 - confidence) these are the CVaR tail's
 * shares and the value at risk. */
double tail_shares(int count, const double *values, const double *caps, double mass,
                   double *shares);
