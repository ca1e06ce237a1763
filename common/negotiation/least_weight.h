/* A slot of no weight must be served, but no price could move its offtake. So both operators
 * negotiate as if such slots had a trace of weight. Results are costed without it. */
#pragma once

#include "common/model/operator.h"

typedef struct LeastWeight LeastWeight;

/* NULL if no scenario has a probability of 0, and no outage lasts 0 hours. */
LeastWeight *least_weight_new(const Operator *owner);
void least_weight_destroy(LeastWeight *view);

/* The operator, in a study with those weights. */
const Operator *least_weight_operator(const LeastWeight *view);
