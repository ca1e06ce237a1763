/* The search over whole units. Gas puts one plan at a time on trial; the coordinator relays quotes,
 * requests, bids and orders, and learns only which settlement gas judges best. */
#pragma once

#include "coordinator/negotiation_state.h"

/* Runs the trial of the plan that gas has committed to, and more for as long as it proposes them.
 */
void search_run(Negotiation *negotiation);

/* Settles in one round on the plan that is on trial: electricity takes no more than gas can deliver
 * of its last request. If that leads to no agreement, gas first picks a plan that delivers a bid.
 */
void search_settle(Negotiation *negotiation);
