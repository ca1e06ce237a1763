/* What the product promises of a run, checked against a known optimum. `label` names the case in a
 * failure, and `options` are further arguments such as "--set gas.flow=relaxed". */
#pragma once

#include "tests/support/support.h"

typedef struct {
    const char *label;
    const char *folder;
    const char *options;
    double optimum;
    double precision; /* relative: how well the optimum is known */
} Known;

/* Fails unless `cost` lies between the optimum and `excess` above it. */
void assert_cost(const Known *known, const char *what, double cost, double excess);

/* `evaluate` on the plan in a folder of results costs no more than they report. */
void assert_plan_costs_no_more(const Known *known, const char *out);

/* `central` finds the optimum, with a true bound, and `evaluate` agrees on its plan. */
void assert_central_solves(const Known *known);

/* `central`, `simulate` and cbc on the export all find an optimum that was worked out by hand.
 * Returns the folder of `simulate`'s results. */
const char *assert_all_solve(const char *folder, double optimum);

/* `simulate` ends within `excess` of the optimum, any bound that it gives is true, and `evaluate`
 * on its plan costs no more than it reported. */
void assert_simulate_solves(const Known *known, const char *disclosure, double excess);
