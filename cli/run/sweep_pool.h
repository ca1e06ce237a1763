/* A sweep's runs, as processes of this program. */
#pragma once

#include "library/studies/sweep/sweep.h"

/* Runs the variants that are not finished, each as a process. SIGINT and SIGTERM stop them at a
 * checkpoint. Returns EXIT_RUN_FAILED if any failed, which it prints, or EXIT_LIMIT if stopped. */
ExitStatus sweep_run(const Sweep *sweep, bool quiet);
