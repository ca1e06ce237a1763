/* The inside of an Lp, for the files that solve it. All numbers are in the caller's units. */
#pragma once

#include "common/solver/lp.h"

typedef struct Elimination Elimination;
typedef struct WorkingSet WorkingSet;

typedef struct {
    double lower;
    double upper;
    double cost;
    double unit;
    double reduced_cost;
    VarKind kind;
} LpColumn;

typedef struct {
    double lower;
    double upper;
    double dual;
    int first; /* its terms in the Lp's list */
    int count;
    int tag;
    RowKind kind;
} LpRow;

struct Lp {
    GArray *columns;          /* LpColumn */
    GArray *rows;             /* LpRow */
    GArray *terms;            /* Term, row by row; a variable stands once in a row */
    GArray *values;           /* double */
    GArray *places;           /* int: where each variable stands in the row being added, or -1 */
    Elimination *elimination; /* or NULL */
    WorkingSet *working;
    int model_rows;
    double objective;
    double work;
    bool hasty;
    bool only_costs_changed;
};

/* lp_var_count, for the inner loops. */
static inline Var column_count(const Lp *lp)
{
    return (Var)lp->columns->len;
}

static inline LpColumn *lp_column_at(const Lp *lp, Var var)
{
    return &g_array_index(lp->columns, LpColumn, var);
}

static inline LpRow *lp_row_at(const Lp *lp, Row row)
{
    return &g_array_index(lp->rows, LpRow, row);
}

static inline Terms lp_row_terms(const Lp *lp, Row row)
{
    const LpRow *at = lp_row_at(lp, row);
    return at->count > 0 ? (Terms){&g_array_index(lp->terms, Term, at->first), at->count}
                         : NO_TERMS;
}

/* Sets a row's dual, and takes that multiple of the row off the reduced costs. */
void lp_price_row(Lp *lp, Row row, double dual);

/* Adds up the terms of one variable among those from `first` on, and drops any that come to 0. */
void lp_merge_terms(Lp *lp, GArray *terms, guint first);
