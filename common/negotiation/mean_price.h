/* Mean prices: what a move between two quantity vectors is worth, as a multiplier along the way.
 * The sender and the receiver each keep a CostPath, and so agree to the last bit on what was said.
 */
#pragma once

#include "common/negotiation/snapshot.h"

typedef struct {
    double *quantity; /* where the last move ended; NULL before the first */
    double level;     /* the worth of all moves so far */
} CostPath;

void cost_path_clear(CostPath *cost_path);

/* Moves on to `quantity`, and returns mean prices that take the cost path's level to `level`. The
 * first move only sets the start. */
double *cost_path_tell(CostPath *cost_path, const Study *study, const double *quantity,
                       double level);

/* Moves on to `quantity` at these mean prices. */
void cost_path_follow(CostPath *cost_path, const Study *study, const double *quantity,
                      const double *prices);

/* The same for one slot's hourly cost. Each argument is the slot's part of a vector. */
void mean_price_of_slot(int links, const double *from, const double *to, double worth,
                        double *prices);
double worth_in_slot(int links, const double *from, const double *to, const double *prices);

/* Σ weight · price · quantity. */
double worth_of(const Study *study, const double *prices, const double *quantity);

void cost_path_snapshot(CostPath *cost_path, const Study *study, Snapshot *snapshot);
