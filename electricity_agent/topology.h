/* The shape of the network in one slot: its islands, a spanning tree of each, and how far apart
 * the angles at a candidate line's ends can be. */
#pragma once

#include "electricity_agent/line.h"

typedef struct {
    int island; /* the bus at its tree's root */
    int parent; /* the next bus towards the root, or -1 */
    int branch; /* the branch that leads there, or -1 */
    int depth;
} TreeBus;

typedef struct {
    const Line *line;
    bool in_tree;
    double flow_min; /* MW that no solution passes; finite if the slot has a candidate */
    double flow_max;
    double angle_span; /* a candidate's: its ends' angles need never differ by more */
} Branch;

/* Only existing lines join buses into islands. */
typedef struct {
    TreeBus *buses;
    int bus_count;
    Branch *branches;
    int branch_count;
} Topology;

/* `withdrawal` is the most MW that all buses together draw. */
Topology topology_of(const Line *const *lines, int line_count, int bus_count, double withdrawal);

/* Widens the candidates' limits, so that they also hold with an existing branch out. */
void topology_allow_outage(Topology *topology, int branch, double withdrawal);
void topology_clear(Topology *topology);

/* Whether a branch's ends lie in different islands. */
bool topology_joins_islands(const Topology *topology, const Branch *branch);
