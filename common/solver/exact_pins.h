/* Bounds that can be undone, and solutions that are held in place by them. */
#pragma once

#include "common/solver/exact_search.h"

/* From here on, program_release undoes all that the search does to the LP. */
void pins_begin(Search *search);

/* Narrows a variable's bounds until pins_undo or program_release. */
void pins_narrow(Search *search, Bounds bounds);

/* A state to go back to. */
guint pins_mark(const Search *search);
void pins_undo(Search *search, guint mark);

/* Pins a variable at the better of the whole numbers next to it, as `solve` judges them, and leaves
 * the LP solved there. False if neither works. */
bool pins_round(Search *search, Var var, LpStatus (*solve)(Search *search));

/* Takes the LP's solution, whose integers are whole and whose squares keep to their law, and
 * improves it nearby. Keeps it if it is the best so far. Returns its objective, or INFINITY if it
 * does not hold up. */
double pins_offer(Search *search);

/* Pins the integers of a solution from elsewhere, and keeps it if it is the best so far. */
void pins_try(Search *search, const double *values);

/* Leaves the LP solved at the best solution, with nothing else of the search in it. */
LpStatus pins_restore_best(Search *search);
