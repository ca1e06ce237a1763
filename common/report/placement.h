/* Where to draw a network's sites. */
#pragma once

#include "common/model/operator.h"

typedef struct {
    double x;
    double y; /* upwards */
} Point;

/* A point for each site: the case's coordinates if every site has them, else Graphviz's layout,
 * else, where Graphviz is not installed, a ring. The caller frees the array. */
Point *placement_of(const Operator *owner);
