/* A slot with each pipe held to one direction; see common/methods/directions.h. */
#pragma once

#include "common/methods/slots/slot_model.h"

/* Holds the pipes, if the setting says so, until slot_model_constrain. The bounds and costs must be
 * set. New directions are those of an exact solve, and later solves turn the idle pipes that would
 * rather flow the other way. Returns whether any pipe is held. */
bool orientation_apply(SlotModel *model);
