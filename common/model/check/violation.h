/* What the check of a result found. */
#pragma once

#include "common/study/study.h"

typedef enum {
    CHECK_BALANCES,
    CHECK_LIMITS,
    CHECK_FLOW_LAWS,
    CHECK_OUT_OF_SERVICE,
    CHECK_POLICIES,
    CHECK_PLAN,
    CHECK_OBJECTIVE,
    CHECK_COSTS, /* of the slots */
    CHECK_KIND_COUNT
} CheckKind;

/* How far a result is from one rule at one place. Its texts belong to the operator. */
typedef struct {
    CheckKind kind;
    const char *rule;  /* NULL if the size is 0 */
    const char *id;    /* the asset, site or link; or NULL */
    const char *block; /* or NULL */
    int slot;          /* or -1 */
    double amount;     /* in `unit` */
    const char *unit;
    double size;      /* the amount, as a share of what the rule is about */
    double tolerance; /* the greatest size that passes */
} Violation;

typedef struct {
    long count[CHECK_KIND_COUNT];      /* of the rules that were checked, at each place and time */
    Violation worst[CHECK_KIND_COUNT]; /* the largest */
    Violation failure[CHECK_KIND_COUNT]; /* the farthest beyond its tolerance, if any is */
} CheckReport;

/* Rounding in the solver stays well below this share, and a tenth of it in costs. */
static const double CHECK_TOLERANCE = 1e-5;

/* "balances", "limits", "flow laws" and so on. */
const char *check_kind_name(CheckKind kind);

/* Counts a rule that is missed by the violation's amount, in a quantity of about `scale`. It is met
 * if the amount is 0 or less. Without a tolerance it has CHECK_TOLERANCE. */
void check_report_add(CheckReport *report, Violation violation, double scale);

/* The largest violation of any kind. */
Violation check_report_worst(const CheckReport *report);

/* The first kind's failure, or NULL if all pass. */
const Violation *check_report_failure(const CheckReport *report);

/* "balance at 207 is missed by 60 MW in block h of period p1, day d, state normal". The caller
 * frees it. */
char *violation_text(const Violation *violation, const Study *study);
