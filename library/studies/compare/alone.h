/* What the operators do without an agreement. */
#pragma once

#include "common/methods/central.h"
#include "library/case/case.h"

/* Plays both parts of going_alone.h. The case must have both operators.
 *
 * Writes the results to `folder`. `rounds` is 0, or the round at which an operator left a
 * negotiation. */
bool alone_write(const Case *whole, const CentralOptions *options, int rounds, const char *folder,
                 Status *status, GError **error);
