/* The Benders master: an LP over the builds, in which cuts stand for the slots. It holds only the
 * cuts that were binding of late, and each solve adds those from the pool that are violated. */
#pragma once

#include "common/methods/benders/evaluation.h"

typedef struct Master Master;

/* One at a time for a problem, and only while its objective stays the same. */
Master *master_new(Problem *problem);
void master_destroy(Master *master);

/* Moves an evaluation's cuts to the pool. */
void master_pool_cuts(Master *master, Evaluation *evaluation);

/* Solves within bounds on the decisions. It may stop fetching cuts once it reaches `cutoff`. */
LpStatus master_solve(Master *master, const double *lower, const double *upper, double cutoff);

/* The same within bounds on the decisions and then on their totals. Cuts that would raise the bound
 * by less than `precision` wait for the next solve. */
LpStatus master_solve_node(Master *master, const double *lower, const double *upper, double cutoff,
                           double precision);

/* As master_solve, just after a solve, but it fails rather than take long; see lp_set_hasty.
 * The rules leave room for `reserves` on top of the decisions. */
LpStatus master_try(Master *master, const double *lower, const double *upper,
                    const double *reserves, double cutoff);

/* The rest read the last solution. */
double master_bound(const Master *master);
const double *master_plan(const Master *master); /* followed by the totals */
double master_reduced_cost(const Master *master, int decision);

/* The multipliers of the whole relaxed problem, for each slot and link: those of the cuts, combined
 * by the duals. Unlike an evaluation's, they also make the builds optimal. */
double *master_prices(const Master *master);

/* For electricity alone: the bound that it has on gas's cost is at least this, plus the offtake at
 * those multipliers. -INFINITY if that is not known. */
double master_intercept(const Master *master);

/* For each decision: `markup` times what the rules that it is in make a unit of it cost. */
double *master_rule_prices(const Master *master, double markup);

/* For each decision: what a unit of it saves in the objective, its own cost aside. For a limit
 * share that is the limit's price. A slot that just meets its peak, or just keeps to its share, has
 * many sets of prices. These are from the set under which the sizes and shares are optimal too. */
double *master_shadow_prices(const Master *master);
