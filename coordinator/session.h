/* A run from the invitations to the signatures, with the negotiation in between. */
#pragma once

#include "common/daemon/daemon.h"
#include "common/study/summary.h"

/* Opens the party's folder, carries on from what it holds, and writes the results there. */
bool session_run(Daemon *daemon, Status *status, GError **error);
