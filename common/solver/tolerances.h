/* The numerical tolerances: how far two numbers may differ and still count as equal. What only
 * tunes a method, such as a step length or a gap at which a stage ends, stands with that method. */
#pragma once

/* A value this near a whole number is one. It is ten times the LP's tolerance, so that a search
 * never branches on the solver's own error. */
static const double INTEGRALITY_TOLERANCE = 1e-6;

/* Clp's own tolerance on scaled values and reduced costs. What Clp does not see, such as rows
 * outside the working set and the rules of investment, is held to the same. */
static const double LP_TOLERANCE = 1e-7;

/* A slot may miss a coupling variable by this share of its range, or its offtake by this share of
 * the largest. Both come from another LP, which kept only to its own tolerance. */
static const double SLOT_FEASIBILITY_TOLERANCE = 1e-6;

/* A number this far below the largest that went into it is what rounding left of a zero. */
static const double ROUNDING_NOISE = 1e-12;

/* Below this ratio of the smallest pivot to the largest, equations count as singular: fewer than
 * six digits of their solution would be right. */
static const double SINGULAR_PIVOT_RATIO = 1e-10;

/* Smaller entries of a ray that proves infeasibility count as 0, as an infinite bound would else
 * void the proof. */
static const double RAY_NOISE = 1e-9;

/* A tangent is added if it is violated by more than this share of the square's greatest height. */
static const double TANGENT_TOLERANCE = 1e-9;

/* Bounds and costs from different solves may cross by this share of the objective's terms, so a gap
 * counts as met within it. */
static const double OBJECTIVE_TOLERANCE = 1e-7;

/* A gain below this share of an objective is not worth another solve, nor a difference between a
 * relaxation and its exact value. */
static const double GAIN_TOLERANCE = 1e-8;

/* No Benders bound is pursued to nearer than this share of the objective's size. Scaling puts the
 * LP's tolerance near 1e-9 of it. */
static const double BOUND_PRECISION = 2e-9;

/* The same for one plan's cost. It is finer, so that an evaluation's error cannot keep the bound
 * open. */
static const double EVALUATION_PRECISION = 1e-10;

/* The master fetches a cut that would add this share of the objective. Hundreds of cut groups may
 * each leave so much, and the sum must stay near BOUND_PRECISION. */
static const double OPTIMALITY_CUT_VIOLATION = 1e-11;

/* It fetches a feasibility cut that is violated by this much: far less than makes a slot refuse the
 * plan, so that it never returns to a plan that was refused. */
static const double FEASIBILITY_CUT_VIOLATION = 1e-8;

/* Cuts whose numbers agree to this share are one cut. Keeping both would make the LP degenerate. */
static const double SAME_CUT = 1e-10;

/* The same for the facets of a supply curve, and for a cut before and after it is strengthened. */
static const double SAME_FACET = 1e-9;

/* A coefficient this far below a cut's largest number, or below the objective, is left out. It
 * could change no result, and would spoil the LP's scaling. */
static const double COEFFICIENT_NOISE = 1e-13;

/* A solution of Cbc's may miss a scaled row or bound by this share of its terms. It is a hundred
 * times the LP's tolerance, since Cbc scales the rows once more. */
static const double MILP_FEASIBILITY_TOLERANCE = 1e-5;
