/* Squares in the exact search: how far a point is from their curves, and the lines that hold it to
 * them. A `point` is an argument for one unit. */
#pragma once

#include "common/solver/exact_search.h"

double curve_units(const Square *square, const double *values);

/* How far the result lies above the curve. */
double curve_excess(const Square *square, const double *values);

/* How far it may lie from the curve at a point. */
double curve_tolerance(const Search *search, const Square *square, double point);

/* The excess over the tolerance, so that a size above 1 breaks the law. 0 unless it is exact. */
double curve_miss(const Search *search, const Square *square, const double *values);

/* Where to draw the tangent that stands for the curve near a point: on the relaxation's grid if
 * that is accurate enough, so that both agree. */
double curve_touch(const Search *search, const Square *square, double point);

/* Adds: low ≤ result − the tangent at `point` ≤ high. */
void curve_add_line(Search *search, const Square *square, double point, double low, double high,
                    int tag);

/* Adds the tangent at a result of curve_touch. False if the LP has it already. */
bool curve_draw(Search *search, guint index, double touch);

typedef enum {
    DRAW_ROUGHLY, /* tangents that are far violated, for a few rounds */
    DRAW_GRID,    /* all on the grid */
    DRAW_FINELY,  /* all that the tolerance needs */
} Drawing;

/* Solves the relaxation within the present bounds. It is infeasible if it reaches `cutoff`. */
LpStatus curves_relax(Search *search, Drawing drawing, double cutoff);

/* Removes the chords that do not hold within the present bounds. */
void curves_drop_chords(Search *search);

/* The exact square that lies farthest above its curve, or -1 if all keep to their law. */
int curves_worst(const Search *search, const double *values);

/* Draws the tangent of the grid that is nearest to the LP's solution. */
void curve_draw_near(Search *search, guint index);

void curves_drop_tangents(Search *search);
