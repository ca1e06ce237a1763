/* A linear program that stays loaded in Clp and re-solves from its last basis. It minimises.
 * Everything here is in the caller's units; scaling is hidden. Separate Lps may run in threads. */
#pragma once

#include "common/solver/model.h"

typedef struct Lp Lp;

typedef enum { LP_OPTIMAL, LP_INFEASIBLE, LP_FAILED } LpStatus;

/* Loads a model's variables and rows, under the same indices, with no costs. Integrality and
 * squares are left out. NULL gives an empty program. */
Lp *lp_new(const Model *model);

/* The same, but it uses the kinds of the variables and rows to give Clp a far smaller program. The
 * model's own rows cannot be removed. */
Lp *lp_new_reduced(const Model *model);
void lp_destroy(Lp *lp);

/* `unit` is about a hundredth of the variable's typical size. */
Var lp_add_var(Lp *lp, double lower, double upper, double cost, double unit);

/* The model's rows have tag 0. */
Row lp_add_row(Lp *lp, double lower, double upper, Terms terms, int tag);

/* Removes the rows whose `drop` is set, or that have this tag. Later rows move up. */
void lp_remove_rows(Lp *lp, const bool *drop);
void lp_remove_tagged(Lp *lp, int tag);

int lp_var_count(const Lp *lp);
int lp_row_count(const Lp *lp);
int lp_row_tag(const Lp *lp, Row row);
double lp_lower(const Lp *lp, Var var);
double lp_upper(const Lp *lp, Var var);
double lp_cost(const Lp *lp, Var var);
double lp_unit(const Lp *lp, Var var);

void lp_set_bounds(Lp *lp, Var var, double lower, double upper);
void lp_set_row_bounds(Lp *lp, Row row, double lower, double upper);
/* Moves a row's bounds apart, around their middle. */
void lp_widen_row(Lp *lp, Row row, double factor);
void lp_clear_costs(Lp *lp);
void lp_add_cost(Lp *lp, Var var, double cost);

LpStatus lp_solve(Lp *lp);

/* A first solve of a large program from lp_new, by an interior point method and then the simplex
 * method. LP_FAILED unless it is optimal; see interior/interior.h. */
LpStatus lp_solve_from_interior(Lp *lp, bool (*should_stop)(void *context), void *context);

/* Hasty solves fail at the first difficulty. They are for answers that the caller can do without.
 */
void lp_set_hasty(Lp *lp, bool hasty);

/* The results of the last solve, if it was optimal. */
double lp_objective(const Lp *lp);
const double *lp_values(const Lp *lp);
double lp_reduced_cost(const Lp *lp, Var var);
double lp_dual(const Lp *lp, Row row);

/* Whether the row's slack is basic, so that removing the row keeps the basis. */
bool lp_row_is_slack(const Lp *lp, Row row);

/* Where a solve ended, for later ones to start from. Rows that were added to the model's are
 * matched by their order, so they may have changed in between. */
typedef struct LpBasis LpBasis;
LpBasis *lp_save_basis(const Lp *lp);
void lp_restore_basis(Lp *lp, const LpBasis *basis);
void lp_basis_destroy(LpBasis *basis);

/* A deterministic measure of the effort of all solves so far, roughly in microseconds. */
double lp_work(const Lp *lp);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lp, lp_destroy)
