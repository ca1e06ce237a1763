/* Chooses how to split a part of the search. */
#pragma once

#include "common/solver/exact_search.h"

typedef struct {
    Bounds bounds;
    double bound;    /* on the objective; INFINITY if the side is empty */
    int integer;     /* its place among the program's integers, or -1 */
    double distance; /* from the relaxed value; negative downwards */
} Side;

/* What moving each integer has cost so far. */
typedef struct History History;

History *history_new(const Search *search);
void history_destroy(History *history);
void history_record(History *history, const Side *side, double gain);

/* Splits on an integer that is more than `integral` from a whole number in `values`, the more
 * promising side first. False if there is none. It may leave the LP solved elsewhere. */
bool branch_on_integer(Search *search, History *history, const double *values, double objective,
                       double integral, Side sides[2]);

/* The same for the argument of an exact square that breaks its law. */
bool branch_on_square(const Search *search, const double *values, double objective, Side sides[2]);
