/* Copies of a case in which the scenario tree is a single chain of periods. */
#pragma once

#include "cli/case.h"

enum { MEAN_FUTURE = -1 };

/* Whether all paths through the tree have periods of the same lengths, so that they have a mean. */
bool one_future_has_mean(const Study *study);

/* Writes the case of `folder` to `target` with only the periods of one path. For MEAN_FUTURE they
 * are the first path's, and every number in a table with a `period` column is its mean over the
 * periods of the same stage. */
bool one_future_write(const Case *whole, const char *folder, int path, const char *target,
                      GError **error);
