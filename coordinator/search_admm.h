/* The ADMM rounds that open and close the default search; for `method: admm`, see admm_method.h.
 * Electricity answers the last delivery, gas answers the new offtake, and the multipliers move to
 * gas's marginal prices, or half way if they oscillate. */
#pragma once

#include "coordinator/negotiation_state.h"

/* Sets every penalty to `penalty_factor` times its usual start: the size of the prices over the
 * size of the quantities. */
void admm_reset_penalties(Negotiation *negotiation, double penalty_factor);

/* The first round: electricity answers the tariff alone, and gas that offtake under penalties of
 * this factor. */
void admm_open(Negotiation *negotiation, double penalty_factor);

/* Runs rounds with the agreed builds from the negotiation's quantities, prices and penalties, until
 * both residuals are within `tolerance` or `most` rounds have passed. Returns whether they are. */
bool admm_close(Negotiation *negotiation, double tolerance, int most);

/* Sends the negotiation's prices and penalties, around `centre`. */
Note *admm_ask(Negotiation *negotiation, Role role, Step step, const double *centre);
