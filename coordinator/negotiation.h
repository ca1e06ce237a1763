/* The coordinator's side of a negotiation. Its requests depend only on its options, the answers so
 * far and the replies of should_stop, so replaying those restores it exactly. */
#pragma once

#include "coordinator/negotiation_types.h"

extern const NegotiationOptions negotiation_defaults;

/* Runs a study to its end, STEP_FINISH included. Returns false if a party fails. */
bool negotiate(const Study *study, const NegotiationOptions *options, const Channel *channel,
               Agreement *agreement, GError **error);
void agreement_clear(Agreement *agreement);
