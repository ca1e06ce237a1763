/* Ways in which an operator does not play straight, for rehearsing a negotiation. */
#pragma once

#include "common/model/operator.h"

/* Applies the operator's veto and withholding to an asset. */
void behaviour_restrict(const Operator *owner, Asset *asset);

/* The factor on its other capacities, such as that in reverse: below 1 if it is partly withheld. */
double behaviour_share_left(const Operator *owner, const Asset *asset);

/* Reports ids in the keys of `file` that name no asset to which they could apply. */
void behaviour_check(const Operator *owner, const char *file, Faults *faults);

bool behaviour_is_straight(const Operator *owner);

/* From here on, the operator's models show its costs with the mark-up. */
void behaviour_pretend(Operator *owner);
