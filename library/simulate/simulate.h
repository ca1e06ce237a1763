/* A study run by the three daemons, as separate processes on this machine. */
#pragma once

#include "library/simulate/options.h"

/* Negotiates, and writes the results. `whole` is the case that the options name; it is freed.
 * A stop ends the run with its best plan, and an abort ends it at a checkpoint.
 */
bool simulate(const SimulateOptions *options, Case *whole, Faults *warnings, RunEnd *end,
              GError **error);
