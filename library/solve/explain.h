/* Reasons that come from solving the joint problem again. They use both operators' data, so they
 * belong in neither's own files. */
#pragma once

#include "common/methods/central.h"
#include "library/case/case.h"
#include "library/solve/monitor.h"

#include <jansson.h>

/* "builds": what the plan costs more without each of its `count` dearest builds. "candidates": a
 * capex at which each of the `count` nearest candidates is built. What a stop or a failure leaves
 * undone is left out, and told to the monitor. The case is changed meanwhile, and put back. */
json_t *explain_plan(const Case *whole, const CentralResult *best, const CentralOptions *options,
                     int count, Monitor *monitor);
