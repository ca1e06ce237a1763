/* The part of its choices to which an operator keeps, and the parts that wait: a depth-first branch
 * and bound of which the others learn only that it has branched. */
#pragma once

#include "common/methods/benders/solve.h"

typedef struct Choices Choices;

Choices *choices_new(const Investment *investment);
void choices_destroy(Choices *choices);

/* Sets a goal's bounds, which hold until the part changes. */
void choices_restrict(const Choices *choices, Goal *goal);

bool choices_are_divided(const Choices *choices);

/* Divides this part on the dearest fraction in `relaxed`, and keeps to the side of `favoured`.
 * False if there is no fraction. */
bool choices_split(Choices *choices, const double *relaxed, const double *favoured);

/* Goes on to the part that was set aside last. False if there is none. */
bool choices_next(Choices *choices);
