/* The coordinator's side of `method: admm`, the method of Khaligh and Oloomi Buygi: it relays
 * quantities, sets price += penalty · (offtake − delivery), and decides when the builds are fixed.
 * See docs/admm.md. */
#pragma once

#include "coordinator/negotiation_state.h"

/* Runs the rounds, and settles on quantities that both operators can keep to exactly. Returns
 * whether both residuals converged and there is an agreement. */
bool admm_method_run(Negotiation *negotiation);
