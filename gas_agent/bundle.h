/* Parallel pipes that are modelled as one: their constants add up, and they share the flow in
 * proportion. A bundle has a build for each choice of its candidates' copies. */
#pragma once

#include "gas_agent/arc.h"

enum { BUNDLE_MOST_BUILDS = 8 };

/* An existing pipe, or one copy of a candidate. */
typedef struct {
    const Arc *arc;
    int copy;
    int sign; /* 1 if it points the way of its corridor, else -1 */
    int bit;  /* its bit in the number of a build; 0 if it exists */
} Strand;

typedef struct {
    GArray *strands; /* Strand */
    int build_count;
} Bundle;

/* Splits the corridor's pipes that are not out into bundles: Bundle. The caller frees the array. */
GArray *bundles_of(const SteadyState *steady, const Corridor *corridor);

bool strand_is_in(const Strand *strand, int build);

/* The K of a build; 0 if it has no pipe. */
double bundle_constant(const Bundle *bundle, int build);

/* The flow along the corridor that a build can carry within each pipe's limits. */
Range bundle_flow_range(const Bundle *bundle, int build);

/* Whether a build has a one-way pipe that forbids a fall in pressure in the direction `sign`. */
bool bundle_blocks(const Bundle *bundle, int build, int sign);
