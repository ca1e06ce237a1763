/* The restricted master: the build decisions, their rules and the CVaR rows, over a convex
 * combination of each period's columns so far. */
#pragma once

#include "common/methods/columns/pricing.h"

typedef struct Restricted Restricted;

/* `pricings` has one for each period. */
Restricted *restricted_new(const Problem *problem, const Goal *goal, Pricing *const *pricings);
void restricted_destroy(Restricted *master);

/* Takes the column. It counts from the next solve. */
void restricted_add(Restricted *master, PeriodColumn *column);

/* The duals to begin with: each period pays its share of what a unit costs. */
Duals restricted_first_duals(const Restricted *master);

/* Once every period has a column: finds the best duals near the centre, and the bound that they
 * would prove if there were no other columns. Returns false if the LP solver fails. */
bool restricted_solve(Restricted *master, Duals *duals, double *promise);

/* Makes these duals the centre, as they have proven the best bound so far. */
void restricted_centre(Restricted *master, const Duals *duals);

/* The decisions at the last solve, or NULL before the first. They may be fractional. */
const double *restricted_plan(const Restricted *master);
