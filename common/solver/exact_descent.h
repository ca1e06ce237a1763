/* The penalty convex-concave procedure. Each square is charged for its height
 * above the tangent at the last point, which is 0 only on the curve. The two squares of a TwoWay
 * share one tangent, at their net argument, so a flow can turn round without any branching. Where
 * progress stalls, the charges on the squares at fault go up. */
#pragma once

#include "common/solver/exact_search.h"

typedef struct {
    Search *search;
    Lp *lp;
    double *costs;   /* the true ones */
    double *charges; /* for each square */
    double *touches; /* for each square: its last tangent */
    int *twins;      /* for each square: the other of its TwoWay, or -1 */
    Var *ways;       /* for each square: its TwoWay's switch */
    bool *is_way;    /* for each variable */
} Descent;

Descent descent_begin(Search *search);
void descent_clear(Descent *descent);

/* Call it before the first step. */
void descent_reset_charges(Descent *descent);

/* Raises the charges of the squares that break their law, and blames their switches. */
void descent_raise_charges(Descent *descent);

/* Charges the squares at the LP's last solution, and solves again. */
LpStatus descent_step(Descent *descent);

/* Takes steps, raising the charges at each stall, and returns the excess that is left when that no
 * longer helps; INFINITY if the point is of no use. */
double descent_run(Descent *descent, long last_solve);

/* The true cost of the LP's solution. */
double descent_cost(const Descent *descent);

/* Takes the charges out of the LP. */
void descent_restore_costs(const Descent *descent);

/* Pins every TwoWay's switch to the way of its net argument. */
void descent_orient(const Descent *descent);
