/* What an operator's answers in this run have shown of its data. It stays in its own results. */
#pragma once

#include "common/json_cleanup.h"
#include "common/model/result.h"

/* The member "privacy_receipt" of result.json, from the transcript in `folder`. Tracing the curves
 * takes solves, which a stopped run does without. NULL on a failure. */
json_t *privacy_receipt(const OperatorResult *result, const char *folder, bool with_curves,
                        GError **error);
