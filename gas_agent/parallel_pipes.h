/* Parallel pipes that are modelled as one: their constants add up, and they share the flow in
 * proportion. They have a build for each choice of their candidates' copies. */
#pragma once

#include "gas_agent/arc.h"

enum { PARALLEL_MOST_BUILDS = 8 };

/* An existing pipe, or one copy of a candidate. */
typedef struct {
    const Arc *arc;
    int copy;
    int sign; /* 1 if it points the way of its corridor, else -1 */
    int bit;  /* its bit in the number of a build; 0 if it exists */
} PipeCopy;

typedef struct {
    GArray *pipes; /* PipeCopy */
    int build_count;
} ParallelPipes;

/* Splits the corridor's pipes that are not out into sets: ParallelPipes. The
 * caller frees the array. */
GArray *parallel_pipes_of(const SteadyState *steady, const Corridor *corridor);

bool pipe_copy_is_in(const PipeCopy *pipe, int build);

/* The K of a build; 0 if it has no pipe. */
double parallel_constant(const ParallelPipes *parallel, int build);

/* The flow along the corridor that a build can carry within each pipe's limits. */
Range parallel_flow_range(const ParallelPipes *parallel, int build);

/* Whether a build has a one-way pipe that forbids a fall in pressure in the direction `sign`. */
bool parallel_blocks(const ParallelPipes *parallel, int build, int sign);
