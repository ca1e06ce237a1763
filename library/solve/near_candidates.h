/* The sure figures of an ordinary run: see common/methods/break_even.h. They use both operators'
 * data, so they belong in neither's own files. */
#pragma once

#include "common/methods/central.h"
#include "library/case/case.h"

#include <jansson.h>

/* Each returns the member "joint_reasons" of result.json, or NULL without a plan. */

/* After central_solve. `kept` is the problem that it left, or NULL; it is destroyed. */
json_t *near_candidates_of_central(const Case *whole, const CentralResult *best,
                                   struct Problem *kept, const CentralOptions *options);

/* After a negotiation to the options' gap, from the parties' results in `folder`. */
json_t *near_candidates_of_negotiation(const Case *whole, const char *folder, bool admm,
                                       const CentralOptions *options);

/* The asset that a row of a result names by "table" and "id", or NULL. */
Asset *near_candidates_asset(const Operator *owner, const json_t *row);
