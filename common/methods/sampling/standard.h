/* The reliability standard, `loss_of_load_hours`. Hours of lost load are not convex in the plan, so
 * a plan that a search has found is measured, and one that misses gives adequacy cuts. */
#pragma once

#include "common/methods/sampling/adequacy_cut.h"

typedef enum {
    STANDARD_MET,
    STANDARD_MISSED,
    STANDARD_OUT_OF_REACH, /* also with every candidate built */
    STANDARD_UNMEASURED,   /* an interrupt came first */
} StandardStatus;

/* The period in which a standard is missed most. */
typedef struct {
    Role role;
    int period;
    double hours;  /* that must be within the standard */
    bool with_all; /* of the plan with every candidate built */
} StandardMiss;

typedef struct {
    StandardStatus status;
    double *hours[OPERATOR_COUNT]; /* see OperatorResult; NULL without a standard */
    bool missed[OPERATOR_COUNT];
    StandardMiss miss;
    GPtrArray *cuts;        /* that hold under any quotes */
    GPtrArray *quoted_cuts; /* that hold under the plan's quotes alone */
    bool bold; /* the cuts may exclude plans that meet the standard, so no bound holds with them */
    bool under_quotes; /* it is out of reach under those, and may not be under others */
    GArray *starved;   /* then the slots (int) that need more gas; else NULL */
} StandardReview;

/* After so many plans in a row that miss, a search gives up. */
enum { STANDARD_MOST_ROUNDS = 40 };

bool standard_is_set(const Operator *owner);

/* Whether an operator that measures its plan alone meets only the few outages of the other's that
 * the study's strata hold. Its intervals then leave out that uncertainty. */
bool standard_rests_on_strata(const Operator *owner);

/* If so, every cut is bold. */
bool standard_is_dear_to_measure(const Case *whole);

/* Measures the plan. `round` counts the plans that have missed before it; with -1 it makes no
 * cuts. False if the solver fails. */
bool standard_review(SampledPlan sampled, int round, StandardReview *review, GError **error);
void standard_review_clear(StandardReview *review);

/* Why no plan was found, for a Summary. The caller frees it. */
char *standard_miss_text(const Operator *owner, StandardMiss miss);

/* Appends a plan that missed to `misses`, an array of double. */
void standard_note_miss(GArray *misses, const Study *study, const double *hours, double cost);

/* The cost of each hour a year that a plan saves on the nearest one that missed. 0 without any, and
 * NAN if none of them was cheaper and lost more. */
double standard_last_hour_cost(const GArray *misses, const Operator *owner, const double *hours,
                               double cost);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StandardReview, standard_review_clear)
