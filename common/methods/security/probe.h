/* A network with some assets out, kept loaded while demands move. It also finds spare assets: those
 * that carry nothing in an operation for every demand tried so far. That operation stays possible
 * whichever of them fail. */
#pragma once

#include "common/methods/security/ordeal.h"

typedef struct Probe Probe;

/* Takes the outages of `stress`. With `exact` it keeps to the slot's integers and exact squares. */
Probe *probe_new(const Stress *stress, const double *levers, bool exact);
void probe_destroy(Probe *probe);

/* Starts afresh on finding out which of these assets are spare. */
void probe_suspect(Probe *probe, const GPtrArray *assets);
bool probe_is_spare(const Probe *probe, const Asset *asset);

/* Whether the demands of `stress` can be served. */
bool probe_serves(Probe *probe, const Stress *stress);

/* The demands of `stress`, which must be servable, stay so under t times one more move. Returns
 * 1/t for the greatest such t, or INFINITY where the network is not convex. */
double probe_load(Probe *probe, const Stress *stress, Move move);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Probe, probe_destroy)
