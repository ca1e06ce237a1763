/* Reasons that come from solving the joint problem again. They use both operators' data, so they
 * belong in neither's own files. */
#pragma once

#include "common/methods/central.h"
#include "library/case/case.h"
#include "library/solve/monitor.h"

#include <jansson.h>

/* Adds to the `joint_reasons` of near_candidates.h. "builds": the loss without each of the `count`
 * dearest builds. "candidates": about the highest capex at which each of the `count` nearest is
 * built. What a stop or a failure leaves undone is told to the monitor. The case is changed
 * meanwhile, and put back. */
void explain_plan(const Case *whole, const CentralResult *best, const CentralOptions *options,
                  int count, Monitor *monitor, json_t *joint_reasons);
