/* A model loaded for repeated solves, with its squares and integers. Callers set bounds and costs,
 * add rows and read results through `lp`. */
#pragma once

#include "common/solver/lp.h"

/* Row tags up to this one belong to the program; callers use higher ones. */
enum { PROGRAM_TAG_TANGENT = 1, PROGRAM_LAST_TAG = 9 };

typedef struct Pins Pins;

typedef struct {
    Lp *lp;
    GArray *integers;  /* Var */
    GArray *squares;   /* Square */
    GArray *two_ways;  /* TwoWay */
    GHashTable *drawn; /* the tangents that the LP holds */
    /* An exact solution may be slightly off its squares, so a second search under bounds that were
     * taken from it can miss it. This makes the search wide enough to hold all that others accept.
     */
    bool lenient;
    double effort; /* the share of the usual solves that an exact search spends once it has a
                      solution */
    bool (*should_stop)(void *context); /* ends an exact search; may be NULL */
    void *context;
    Pins *pins; /* what program_solve_exact changed, or NULL */
} Program;

Program *program_new(const Model *model);

/* With lp_new_reduced. */
Program *program_new_reduced(const Model *model);
void program_destroy(Program *program);

/* Solves the convex relaxation: integers are continuous, and `exact` squares are not enforced from
 * above. Its duals give cuts that hold for every value of the bounds. */
LpStatus program_solve(Program *program);

/* Adds a square's tangent at a result of square_touch. False if the LP has it already. */
bool program_draw_tangent(Program *program, guint square, double point);

/* Call it after removing any tangents. */
void program_forget_tangents(Program *program);

/* Whether the relaxation is the model itself. */
bool program_is_convex(const Program *program);

/* Solves the model itself. On LP_OPTIMAL the LP is left solved with every discrete choice pinned,
 * so that its duals describe the neighbourhood of the solution, and `bound` is a proven lower bound
 * on the objective. Call program_release before changing any bound. */
LpStatus program_solve_exact(Program *program, double *bound);

/* Undoes the pins, if there are any. */
void program_release(Program *program);
