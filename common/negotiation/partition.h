/* The part of its choices to which an operator keeps, and the parts that wait: a depth-first branch
 * and bound of which the others learn only that it has branched. */
#pragma once

#include "common/methods/benders/solve.h"
#include "common/negotiation/snapshot.h"

typedef struct Partition Partition;

Partition *partition_new(const Investment *investment);
void partition_destroy(Partition *partition);

/* Sets a goal's bounds, which hold until the part changes. */
void partition_restrict(const Partition *partition, Goal *goal);

bool partition_is_divided(const Partition *partition);

/* Divides this part on the dearest fraction in `relaxed`, and keeps to the side of `favoured`.
 * False if there is no fraction. */
bool partition_split(Partition *partition, const double *relaxed, const double *favoured);

/* Goes on to the part that was set aside last. False if there is none. */
bool partition_next(Partition *partition);

void partition_snapshot(Partition *partition, Snapshot *snapshot);
