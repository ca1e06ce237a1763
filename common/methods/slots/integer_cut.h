/* Cuts on integer coupling variables for a slot whose relaxation is wrong there.
 *
 * The coupling variables that shape a slot's discrete choices form its pattern. A cut is proven for
 * the given pattern by an exact solve in which the other coupling variables are free, and is then
 * made to fade as soon as one coupling variable of the pattern differs. */
#pragma once

#include "common/methods/slots/slot_solver.h"

/* Raises the relaxation's cut in `answer`. The model holds the exact solution, of which `bound` is
 * the proven bound. */
void integer_cut_strengthen(SlotModel *model, const SlotTerms *terms, double bound,
                            SlotAnswer *answer);

/* Makes `answer` a cut that excludes the pattern, if the slot works with no other coupling
 * variables either. Otherwise the cut is empty. The elastic model must be set to measure the
 * coupling variables' distance. */
void integer_cut_exclude(SlotModel *elastic, const SlotTerms *terms, SlotAnswer *answer);
