/* The best mixture of a plan's schedules, bundle by bundle, and the emphasis at which to look for a
 * better one: a Dantzig-Wolfe master, solved in its dual form so that it grows by rows. */
#pragma once

#include "common/methods/benders/pass.h"

typedef struct Mixing Mixing;

/* Borrows each schedule. */
Mixing *mixing_new(Problem *problem, const double *plan, const Schedule *first);
void mixing_destroy(Mixing *mixing);
void mixing_add(Mixing *mixing, const Schedule *schedule);

/* Returns the mixture and fills in the emphasis. NULL if the solver fails. */
Schedule *mixing_solve(Mixing *mixing, double *emphasis);
