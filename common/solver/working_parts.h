/* What the parts of a working set share: its rows (working_set.c), its columns (working_columns.c),
 * loading it into Clp (working_load.c), and saving it (basis.c). */
#pragma once

#include "common/solver/simplex.h"
#include "common/solver/tolerances.h"
#include "common/solver/working_set.h"

/* A column may leave once it has stayed at a bound for this many solves. */
enum { COLUMN_PATIENCE = 2 };

typedef struct {
    double lower; /* its own bounds, narrowed by those that parameters set */
    double upper;
    Row lower_row; /* the row that sets the bound, or -1 */
    Row upper_row;
    int place; /* among Clp's columns, or -1 */
    unsigned char status;
    unsigned char idle; /* solves for which it has stayed at one bound */
    unsigned char rank; /* the binary order of magnitude of its reduced cost, from 0 */
    bool in;            /* for a dependent variable: its bounds are a constraint */
} WorkingColumn;

/* One of Clp's rows: a row of the program, or the bounds of a dependent variable. */
typedef struct {
    Row row; /* or -1 */
    Var var;
    GArray *substituted; /* Term; NULL if the row's own terms hold no dependent variable */
    double constant;     /* of the substitution */
    double factor;
    unsigned char status;
    int idle; /* solves for which it has been slack */
} Constraint;

struct WorkingSet {
    Clp_Simplex *clp;
    bool sifts;
    bool unlinked;       /* the linking columns are held out, whatever their price */
    bool stale;          /* Clp holds another set */
    GArray *columns;     /* WorkingColumn, for each variable */
    GArray *constraints; /* Constraint, in Clp's order */
    GArray *places;      /* int, for each row: its place among the constraints, or -1 */
    double cost_factor;
    int reach; /* the highest rank that is in the working set */
};

static inline WorkingColumn *working_column(const WorkingSet *working, Var var)
{
    return &g_array_index(working->columns, WorkingColumn, var);
}

static inline Constraint *working_constraint(const WorkingSet *working, guint place)
{
    return &g_array_index(working->constraints, Constraint, place);
}

static inline Terms constraint_terms(const Lp *lp, const Constraint *constraint)
{
    return constraint->substituted ? terms_of(constraint->substituted)
                                   : lp_row_terms(lp, constraint->row);
}

/* Takes in the columns and rows that are new since the last solve. */
void working_catch_up(Lp *lp);

void constraint_clear(Constraint *constraint);

/* Makes a row, or for -1 a dependent variable's bounds, a constraint. */
void working_admit(Lp *lp, Row row, Var var);

/* Returns false if some variable's bounds cross. */
bool working_narrow_bounds(Lp *lp);

/* Puts each nonbasic column at a bound. */
void working_place_columns(Lp *lp);

void working_rank_columns(Lp *lp);

/* Leaves out the columns that are fixed, or idle and far from entering the basis. */
void working_sift_columns(Lp *lp);

/* Lets in the columns that would lower the cost. Returns whether there are any. */
bool working_admit_priced(Lp *lp);

/* Lets in half of the columns that are out, the nearest first. False if none was. */
bool working_widen(Lp *lp);

/* Whether the program is large, and has a linking column that could be held out. */
bool working_pays_to_unlink(const Lp *lp);

/* Lets in the linking columns that were held out. */
void working_link(Lp *lp);

/* A bound that a parameter sets passes its reduced cost on to that row. */
void working_price_bounding_rows(Lp *lp);

/* Gives Clp the working set, scaled, with its basis. Columns outside it stay at their values. */
void working_load(Lp *lp);

/* Reads the basis back. */
void working_read_basis(Lp *lp);

/* Reads an optimal solution, and extends it to the whole program but for the bounds' duals. */
void working_read_solution(Lp *lp);
