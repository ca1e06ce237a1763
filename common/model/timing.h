/* An operator's assets over time: when they wear out, and what may be spent on them when. */
#pragma once

#include "common/model/operator.h"

/* A limit on the capex of orders, not discounted. */
typedef struct {
    int period;        /* of the orders; -1: all periods of each path together */
    const char *table; /* or NULL for all */
    double limit;
} Budget;

struct Timing {
    GArray *budgets;     /* Budget */
    GHashTable *factors; /* Asset to its factor on capex in each period, where capex.csv has any */
};

extern const TableSpec capex_table;
extern const TableSpec budget_table;

/* Call once the operator has all of its assets. It keeps nothing of the two tables. */
void timing_prepare(Operator *owner, const Table *capex, const Table *budgets, Faults *faults);
void timing_destroy(Timing *timing);

/* What a unit costs if it is ordered in a period. */
double timing_capex(const Operator *owner, const Asset *asset, int period);

/* Whether a unit that has served since `start_year` wears out before a period ends. */
bool timing_wears_out(const Asset *asset, int start_year, const Period *period);
