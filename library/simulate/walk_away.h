/* A simulated negotiation that an operator leaves. */
#pragma once

#include "library/case/case.h"
#include "library/simulate/options.h"

/* The round at which the first operator leaves, or 0. */
int walk_away_round(const Case *whole);

/* The options, with the negotiation ending at `round` at the latest. */
SimulateOptions walk_away_options(const SimulateOptions *options, int round);

/* If the negotiation was cut short at `round`, replaces its results by those of going alone. */
bool walk_away_conclude(const SimulateOptions *options, int round, ExitStatus *status,
                        GError **error);
