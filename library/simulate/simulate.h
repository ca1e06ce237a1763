/* A study run by the three daemons, as separate processes on this machine. */
#pragma once

#include "common/exit_status.h"
#include "library/simulate/options.h"

/* Does all that `coplan simulate` does, and prints as it does. SIGINT ends the run with its best
 * plan, and SIGTERM ends it at a checkpoint. */
ExitStatus simulate(const SimulateOptions *options);
