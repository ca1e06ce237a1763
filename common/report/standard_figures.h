/* How a plan stands against its operator's reliability standard, in a result and in words. */
#pragma once

#include "common/model/result.h"
#include "common/report/json.h"

/* Adds `reliability_standard` to an operator's figures, if it has a standard. */
void standard_figures_set(json_t *figures, const OperatorResult *result);

/* One or two sentences on those figures, with no text of the user's in them; NULL without a
 * standard. The caller frees them. */
char *standard_figures_text(const json_t *figures);
