/* Copies of a case in which the scenario tree is a single chain of periods. */
#pragma once

#include "library/case/case.h"
#include "library/studies/value/future_rows.h"

/* Whether all paths through the tree have periods of the same lengths, so that they have a mean. */
bool one_future_has_mean(const Study *study);

/* Writes the case of `folder` to `target` with only the periods of one path, or of MEAN_FUTURE. */
bool one_future_write(const Case *whole, const char *folder, int path, const char *target,
                      GError **error);
