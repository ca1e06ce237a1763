/* A study goes on after an upgrade, although its exchanges can no longer be replayed. Either way
 * the daemon's handover then says where the search starts. */
#pragma once

#include "coordinator/hub.h"

#define UPGRADE_CAUSE "An earlier release began this study, and its exchanges cannot be replayed"

/* Keeps the transcript, and begins a new run from its last quantities and prices. `cause` tells the
 * user why. An operator of revision 1 can join it only with a new folder. */
bool upgrade_to_new_run(Daemon *daemon, Hub *hub, const char *cause, GError **error);

/* Goes on within an outdated run, whose operators keep all that they have learnt. It first delivers
 * what the earlier search still owed them. */
bool upgrade_within_run(Daemon *daemon, Hub *hub, GError **error);
