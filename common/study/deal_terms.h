/* What a run adds to its plan: the comparison with going alone, a side payment, and how much of its
 * builds an operator publishes. */
#pragma once

#include "common/study/study.h"

typedef enum {
    COMPARISON_UNASKED,
    COMPARISON_MADE,
    COMPARISON_STOPPED,    /* the run was stopped first */
    COMPARISON_INFEASIBLE, /* going alone cannot serve the demand */
} ComparisonEnd;

typedef enum {
    PAYMENT_UNASKED,
    PAYMENT_NONE, /* none leaves both operators better off */
    PAYMENT_FOUND,
} PaymentFinding;

typedef struct {
    ComparisonEnd comparison;
    PaymentFinding finding;
    double payment; /* from electricity to gas, discounted; below 0 if gas pays */
} DealTerms;

typedef enum { PUBLISH_NOTHING, PUBLISH_TOTALS, PUBLISH_PLAN } Extent;

/* Ends with NULL. */
extern const char *const extent_names[];

/* What the side payment takes from an operator; below 0 if it receives it. */
double deal_paid_by(const DealTerms *terms, Role role);
