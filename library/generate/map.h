/* A random network in the unit square: a tree of short edges, then short edges that close loops. */
#pragma once

#include <glib.h>

typedef struct {
    double x;
    double y;
} Point;

typedef struct {
    int from;
    int to;
    double length; /* about 1 between neighbours */
} Edge;

typedef struct {
    Point *points;
    int point_count;
    Edge *edges; /* edge i < point_count - 1 leads from an earlier point to point i + 1 */
    int edge_count;
} Map;

/* It has fewer than `loops` extra edges if it has no room for them. */
Map map_draw(GRand *random, int point_count, int loops);
void map_clear(Map *map);

int map_nearest(const Map *map, Point point);
