/* A table's rows as they are in one future: a path through the scenario tree, or the mean of all.
 */
#pragma once

#include "common/study/study.h"

enum { MEAN_FUTURE = -1 };

/* Leaves out the rows for periods off the path. For MEAN_FUTURE the periods are the first path's,
 * and each number is its mean over the periods of the same stage. The rows borrow their texts from
 * the table and the study. */
GArray *future_rows(const TableSpec *spec, const Table *table, const Study *study, int path);
