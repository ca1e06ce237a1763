/* ADMM rounds: electricity answers the last delivery, gas answers the new offtake, and gas's
 * marginal prices become the multipliers. */
#pragma once

#include "coordinator/talks.h"

/* Sets every penalty to `firmness` times its usual start: the size of the prices over the size of
 * the quantities. */
void admm_reset_penalties(Talks *talks, double firmness);

/* Runs STEP_OPEN or STEP_CLOSE rounds from the talks' quantities, prices and penalties, until both
 * residuals are within `tolerance` or `most` rounds have passed. Returns whether they are. */
bool admm_run(Talks *talks, Step step, double tolerance, int most);

/* Sends the talks' prices and penalties, around `centre`. */
Note *admm_ask(Talks *talks, Role role, Step step, const double *centre);
