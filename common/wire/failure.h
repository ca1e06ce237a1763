/* Errors that say with which status the program should exit. */
#pragma once

#include "common/exit_status.h"

#include <glib.h>
#include <stdbool.h>

/* Sets `error` and returns false. */
bool failure_set(GError **error, ExitStatus status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same for a system call on `path` that failed with errno: "PATH: cannot VERB: cause". */
bool failure_errno(GError **error, ExitStatus status, const char *path, const char *verb);

/* EXIT_RUN_FAILED for an error of any other origin. */
ExitStatus failure_status(const GError *error);
