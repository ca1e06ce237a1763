/* What the parts of the exact search share. */
#pragma once

#include "common/solver/exact_options.h"
#include "common/solver/program.h"
#include "common/solver/tolerances.h"

enum { TAG_FINE_TANGENT = PROGRAM_TAG_TANGENT + 1, TAG_CHORD, TAG_NEWTON, TAG_PIN };

#define WHOLE INTEGRALITY_TOLERANCE

typedef struct {
    Var var;
    double lower;
    double upper;
} Bounds;

typedef struct {
    Program *program;
    Lp *lp;
    const ExactOptions *options;
    int var_count;
    bool curved;    /* some square is exact */
    double floor;   /* the lowest bound of all that is left to search */
    double size;    /* of the objective's terms */
    long solves;    /* LPs so far */
    double *blame;  /* for each variable: its share in what made recent repairs fail, up to 1 */
    GArray *chords; /* Bounds: where each row tagged TAG_CHORD holds, in the rows' order */

    /* The best solution so far: the optimum of the program when it is pinned around `centre`. */
    double objective; /* INFINITY if there is none */
    double *centre;
    bool lenient;
    bool pinned; /* the LP is pinned; between offers, only ever at the best solution */
} Search;

static inline Var search_integer(const Search *search, guint index)
{
    return g_array_index(search->program->integers, Var, index);
}

static inline const Square *search_square(const Search *search, guint index)
{
    return &g_array_index(search->program->squares, Square, index);
}

static inline double fraction_of(double value)
{
    return fabs(value - round(value));
}

/* The objective that a part of the search must stay below to be of interest. */
static inline double search_cutoff(const Search *search)
{
    if (isinf(search->objective))
        return INFINITY;
    return search->objective - search->options->gap * fabs(search->objective) - 1e-9 * search->size;
}

static inline bool search_is_over(const Search *search)
{
    const ExactOptions *options = search->options;
    return search->solves >= (isinf(search->objective) ? options->most_solves : options->solves) ||
           (options->should_stop && options->should_stop(options->context));
}
