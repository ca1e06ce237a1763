/* Why a study has no plan: the balance or limit that cannot be met, with its place and amount. */
#pragma once

#include "common/methods/central.h"

/* Sentences for the user, or NULL if no cause is found, as when it lies in a security criterion or
 * between the slots of a large study. `slot` is one that could not be served, or -1. An operator
 * alone may trade any amount. `options` fix the plan, and may be NULL. The caller frees the text.
 */
char *infeasibility_cause(const Study *study, Operator *const operators[OPERATOR_COUNT], int slot,
                          const CentralOptions *options);
