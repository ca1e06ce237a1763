/* The end of a run: all three parties sign its outcome, and each receives all three signatures. */
#pragma once

#include "coordinator/hub.h"

/* `outcome` gives the round and the body; the hashes of the exchanges are filled in here. Writes
 * agreement.json, and adds to the results that they are agreed, and what the operators publish. */
bool signing_run(Daemon *daemon, Hub *hub, const Message *outcome, GError **error);
