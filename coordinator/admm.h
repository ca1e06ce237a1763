/* ADMM rounds: electricity answers the last delivery, gas answers the new offtake, and gas's
 * marginal prices become the multipliers. */
#pragma once

#include "coordinator/talks.h"

/* Sets every penalty to `firmness` times its usual start: the size of the prices over the size of
 * the quantities. */
void admm_reset_penalties(Talks *talks, double firmness);

/* The first round: electricity answers the tariff alone, and gas that offtake under penalties of
 * this firmness. */
void admm_open(Talks *talks, double firmness);

/* Runs rounds with the agreed builds from the talks' quantities, prices and penalties, until both
 * residuals are within `tolerance` or `most` rounds have passed. Returns whether they are. */
bool admm_close(Talks *talks, double tolerance, int most);

/* Sends the talks' prices and penalties, around `centre`. */
Note *admm_ask(Talks *talks, Role role, Step step, const double *centre);
