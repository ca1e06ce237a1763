#include "library/generate/map.h"

#include <math.h>
#include <stdbool.h>

enum { TRIES = 4 };

static double distance(Point a, Point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

int map_nearest(const Map *map, Point point)
{
    int nearest = 0;
    for (int i = 1; i < map->point_count; i++)
        if (distance(map->points[i], point) < distance(map->points[nearest], point))
            nearest = i;
    return nearest;
}

/* The best of a few tries keeps points apart, so that the network can be drawn. */
static Point free_place(const Map *map, GRand *random)
{
    Point best = {0};
    double widest = -1;
    for (int i = 0; i < TRIES; i++) {
        Point point = {.x = g_rand_double(random)};
        point.y = g_rand_double(random);
        double room = map->point_count ? distance(point, map->points[map_nearest(map, point)]) : 0;
        if (room > widest) {
            widest = room;
            best = point;
        }
    }
    return best;
}

/* The nearest point that has no edge to `point` yet, or -1. */
static int nearest_stranger(const Map *map, int point)
{
    g_autofree bool *joined = g_new0(bool, (guint)map->point_count);
    joined[point] = true;
    for (int i = 0; i < map->edge_count; i++)
        if (map->edges[i].from == point || map->edges[i].to == point)
            joined[map->edges[i].from] = joined[map->edges[i].to] = true;
    int nearest = -1;
    Point here = map->points[point];
    for (int i = 0; i < map->point_count; i++)
        if (!joined[i] &&
            (nearest < 0 || distance(map->points[i], here) < distance(map->points[nearest], here)))
            nearest = i;
    return nearest;
}

Map map_draw(GRand *random, int point_count, int loops)
{
    Map map = {.points = g_new0(Point, (guint)point_count),
               .edges = g_new0(Edge, (guint)(point_count + loops))};
    while (map.point_count < point_count) {
        Point point = free_place(&map, random);
        if (map.point_count > 0)
            map.edges[map.edge_count++] = (Edge){map_nearest(&map, point), map.point_count, 0};
        map.points[map.point_count++] = point;
    }
    /* The latest points are the likeliest to be dead ends. */
    for (int i = 0; i < loops; i++) {
        int point = point_count - 1 - i % point_count;
        int other = nearest_stranger(&map, point);
        if (other >= 0)
            map.edges[map.edge_count++] = (Edge){MIN(point, other), MAX(point, other), 0};
    }
    for (Edge *edge = map.edges; edge < map.edges + map.edge_count; edge++)
        edge->length = distance(map.points[edge->from], map.points[edge->to]) * sqrt(point_count);
    return map;
}

void map_clear(Map *map)
{
    g_free(map->points);
    g_free(map->edges);
}
