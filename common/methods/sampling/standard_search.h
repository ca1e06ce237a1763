/* A central search for a plan that meets the reliability standards. */
#pragma once

#include "common/methods/benders/goal.h"
#include "common/methods/sampling/standard.h"

typedef struct {
    double gap;
    bool given;                         /* there is nothing to choose */
    bool measures;                      /* a plan that is given is measured all the same */
    bool (*should_stop)(void *context); /* may be NULL */
    void *context;
} StandardOptions;

typedef struct {
    Case whole;
    StandardOptions options;
    StandardReview review; /* of the solution's plan; or, if there is none, of the last one */
    GArray *misses[OPERATOR_COUNT];
} StandardSearch;

StandardSearch standard_search_new(Case whole, StandardOptions options);
void standard_search_clear(StandardSearch *search);

/* Solves the problem under its present rules. `start` is a plan, or NULL. */
typedef Solution SolveTo(Problem *problem, double gap, const double *start, void *context);

/* Sets the solution. While its plan misses a standard, adds adequacy cuts to the problem and solves
 * again. False if the solver fails. */
bool standard_search_run(StandardSearch *search, Problem *problem, SolveTo *solve, void *context,
                         Solution *solution, GError **error);

/* Adds the hours to a result, and sets its status if a standard is not met. */
void standard_search_report(StandardSearch *search, const Solution *solution,
                            OperatorResult *const results[OPERATOR_COUNT], Summary *summary);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StandardSearch, standard_search_clear)
