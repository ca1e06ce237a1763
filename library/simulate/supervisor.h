/* Starts a simulation's three daemons and sees them to their end. */
#pragma once

#include "library/simulate/options.h"

/* Gives the status that all three ended with. Fails, naming the daemon, if one of them does. No
 * process is left either way. */
bool supervise(const SimulateOptions *options, ExitStatus *status, GError **error);
