/* Electricity's search for its best order of gas, with integer builds, under one plan of gas's.
 * Each order is quoted, and the next one is made from what the quote showed. */
#pragma once

#include "common/negotiation/learning.h"

typedef struct {
    AgentState *agent;
    Learning *learning;
    Evaluation *open; /* the order that is being quoted, or NULL */
    bool searched;    /* no other whole units do better under the quotes that it was made for */
    Evaluation *confirmed; /* the best order with these whole units that a quote has borne out */
    int polishes;
    int doubts;       /* how often the quotes behind it were put to the test */
    Evaluation *best; /* the same over all whole units; its `upper` is its true cost */
    GPtrArray *tried; /* plans whose whole units are done with */
    int quotes;
    bool spent; /* the agent has spent its effort, so the first order that is borne out is final */
    double floor; /* a bound on all orders that is known beforehand, or -INFINITY */
    double room;  /* an order that is this near it needs no search */
    double bound; /* on all orders, if the quotes hold everywhere */
} Ordering;

Ordering ordering_new(AgentState *agent, Learning *learning, double floor, double room);
void ordering_clear(Ordering *ordering);

/* Reads the quote for the open order, if there is one, and makes the next. Afterwards either `open`
 * is to be quoted; or else `best` is the final order; or else the solution says why there is none.
 * `quote` is NULL for the first order. */
Solution ordering_step(Ordering *ordering, Goal goal, const Note *quote);

void ordering_snapshot(Ordering *ordering, Snapshot *snapshot);
