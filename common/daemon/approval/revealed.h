/* What an answer tells the other parties that an operator's earlier answers have not. */
#pragma once

#include "common/daemon/daemon.h"

/* Appends a line for each finding, or one that says that there is none. The earlier answers are
 * those of the daemon's transcript. */
bool revealed_describe(GString *text, const Daemon *daemon, const Note *request, const Note *answer,
                       GError **error);
