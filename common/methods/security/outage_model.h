/* A network with some assets out, kept loaded while demands move. It also finds spare assets: those
 * that carry nothing in an operation for every demand tried so far. That operation stays possible
 * whichever of them fail. */
#pragma once

#include "common/methods/security/contingency_slot.h"

typedef struct OutageModel OutageModel;

/* Takes the outages of `contingency`. With `exact` it keeps to the slot's integers and exact
 * squares. */
OutageModel *outage_model_new(const Contingency *contingency, const double *couplings, bool exact);
void outage_model_destroy(OutageModel *outage);

/* Starts afresh on finding out which of these assets are spare. */
void outage_model_suspect(OutageModel *outage, const GPtrArray *assets);
bool outage_model_is_spare(const OutageModel *outage, const Asset *asset);

/* Whether the demands of `contingency` can be served. */
bool outage_model_serves(OutageModel *outage, const Contingency *contingency);

/* The demands of `contingency`, which must be servable, stay so under t times one more move.
 * Returns 1/t for the greatest such t, or INFINITY where the network is not convex. */
double outage_model_load(OutageModel *outage, const Contingency *contingency, Move move);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OutageModel, outage_model_destroy)
